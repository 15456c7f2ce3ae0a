// @ts-check
// nec2c on the paper's antenna as a wire grid: its solve time, and its cost for each near-field point.
import { readFileSync, writeFileSync } from 'node:fs';
import { scratchFile, timeProcess } from './measure.js';

const SIDE = 100;
const DECK = readFileSync(new URL('paper.nec', import.meta.url), 'utf8');

/** @param {string} deck */
function timeDeck(deck) {
  writeFileSync(scratchFile('peer.nec'), deck);
  return timeProcess('nec2c', ['-i', scratchFile('peer.nec'), '-o', scratchFile('peer.out')]).seconds;
}

export const timePeerSolve = () => timeDeck(DECK);

/**
 * Seconds that a map would take, from the time for a smaller one.
 * @param {number} pixels
 */
export function timePeerMap(pixels) {
  const solve = timePeerSolve();
  // The NE card asks for E on a grid: counts, first point, steps. This is the benchmark's own window on z = 0.
  const withPoints = timeDeck(DECK.replace(/^XQ$/m, `NE 0 ${SIDE} ${SIDE} 1 -5.94 -4.94 0 0.12 0.12 0`));
  const table = readFileSync(scratchFile('peer.out'), 'utf8').split('NEAR ELECTRIC FIELDS')[1] ?? '';
  if (table.split('\n').length < SIDE ** 2) throw new Error('nec2c did not compute the near field.');
  return solve + ((withPoints - solve) * pixels) / SIDE ** 2;
}
