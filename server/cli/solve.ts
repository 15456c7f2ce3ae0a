import type { Command } from 'commander';
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import { checkReference, REFERENCE_IMPEDANCE, standingWaveRatio } from '../../shared/results/network.ts';
import { formatFrequency, parseResistance } from '../../shared/text/quantities.ts';
import type { Radiation, SolveResult } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { counted, oneLine } from '../../shared/text/wording.ts';
import { radiationInReach } from '../pool/radiation-in-reach.ts';
import { commandOnScene, examples, from, type CommonOptions } from './options.ts';
import { aligned, figure, fixed, polar, rectangular } from './output.ts';
import { notePattern } from './progress.ts';
import { runCommand } from './run.ts';

interface SolveOptions extends CommonOptions {
  reference: number;
}

/** Each figure with its definition. One that does not exist is a dash. */
function figureTable({ peak, beam }: Radiation, reference: number): string {
  const amount = (value: number | null | undefined, decimals: number, unit: string): string =>
    value === null || value === undefined ? '-' : `${fixed(value, decimals)}${unit}`;
  const levels =
    peak.gainDbi === undefined
      ? [['RCS', amount(peak.rcsDbsm, 2, ' dBsm'), DEFINITIONS.rcs]]
      : [
          ['Gain', amount(peak.gainDbi, 2, ' dBi'), DEFINITIONS.gain],
          [`Realized gain (${reference} Ω)`, amount(peak.realizedGainDbi, 2, ' dBi'), DEFINITIONS.realizedGain],
        ];
  const efficiency = beam.apertureEfficiency && 100 * beam.apertureEfficiency;
  const rows = [
    ...levels,
    ['Beamwidth along θ', amount(beam.widthTheta, 2, '°'), DEFINITIONS.widthTheta],
    ['Beamwidth along φ', amount(beam.widthPhi, 2, '°'), DEFINITIONS.widthPhi],
    ['Side lobe', amount(beam.sideLobeDb, 1, ' dB'), DEFINITIONS.sideLobe],
    ['Front-to-back', amount(beam.frontToBackDb, 1, ' dB'), DEFINITIONS.frontToBack],
    ['Aperture efficiency', amount(efficiency, 1, ' %'), DEFINITIONS.apertureEfficiency],
  ];
  return aligned(rows, [0, 1, 2]);
}

function radiationFacts({ radiatedPower, peak }: Radiation): string[][] {
  const [level, unit] = peak.gainDbi === undefined ? ['Peak RCS', 'dBsm'] : ['Peak gain', 'dBi'];
  return [
    ['Radiated power', `${figure(radiatedPower)} W`],
    [level, `${fixed(levelOf(peak), 2)} ${unit} at θ = ${fixed(peak.theta, 1)}°, φ = ${fixed(peak.phi, 1)}°`],
  ];
}

function summary(scene: Scene, result: SolveResult, radiation: Radiation | null, reference: number): string {
  const facts = [
    ...(scene.name ? [['Scene', oneLine(scene.name)]] : []),
    ['Frequency', formatFrequency(scene.frequency)],
    ['Solver', `${scene.solver.method}, ${scene.solver.accuracy}, ${counted(result.unknowns)} unknowns`],
    ...(scene.feeds.length > 0 ? [['Accepted power', `${figure(result.acceptedPower)} W`]] : []),
    ...(result.hornPower === undefined ? [] : [['Power of the horns', `${figure(result.hornPower)} W`]]),
    ...(radiation ? radiationFacts(radiation) : [['Pattern', 'out of reach']]),
  ];
  const feeds = result.feeds.map(({ impedance, voltage, current }, i) => [
    `feeds[${i}]`,
    scene.feeds[i].voltage === 0 ? 'shorted' : rectangular(impedance),
    fixed(standingWaveRatio(impedance, reference), 2),
    ...[voltage, current].map(polar),
  ]);
  const header = ['', 'Impedance (Ω)', `VSWR (${reference} Ω)`, 'Peak voltage (V)', 'Peak current (A)'];
  return [
    aligned(facts, [0, 1]),
    ...(radiation ? [figureTable(radiation, reference)] : []),
    ...(feeds.length > 0 ? [aligned([header, ...feeds], [0])] : []),
  ].join('\n\n');
}

export const solveCommand = (): Command =>
  commandOnScene('solve', 'impedance, power, gain and the beam’s figures')
    .option(
      '--reference <ohms>',
      'for the realized gain and VSWR',
      (text) => from('--reference', () => checkReference(parseResistance(text))),
      REFERENCE_IMPEDANCE,
    )
    .addHelpText('after', examples('solve paper', 'solve cassegrain', 'solve antenna.yaml --accuracy fine --json'))
    .action((argument: string, options: SolveOptions) =>
      runCommand(argument, options, async ({ engine, scene, solve, progress, work, addWarnings }) => {
        const { reference } = options;
        const solution = await solve();
        notePattern(progress, engine.estimateRadiation(scene));
        const { radiation, warnings } = await radiationInReach(engine, solution, { ...work, reference });
        addWarnings(warnings);
        return {
          json: { ...solution.result, ...(radiation ?? { radiatedPower: null, peak: null, beam: null }), reference },
          text: () => summary(scene, solution.result, radiation, reference),
        };
      }),
    );
