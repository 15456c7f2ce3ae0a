import { range } from 'd3';
import { expect, it } from 'vitest';
import { matchedBand, resonances } from '../../shared/results/bandwidth.ts';

const F0 = 300e6;
const detuning = (frequency) => frequency / F0 - F0 / frequency;
const series = (R, Q) => (frequency) => [R, R * Q * detuning(frequency)];
const parallel = (R, Q) => (frequency) => {
  const b = Q * detuning(frequency);
  return [R / (1 + b * b), (-R * b) / (1 + b * b)];
};
const sampled = (circuit, from, to, count) =>
  range(count)
    .map((step) => from + ((to - from) * step) / (count - 1))
    .map((frequency) => ({ frequency, impedance: circuit(frequency) }));

/** An RLC circuit's VSWR is S where Q·(f/f₀ − f₀/f) = ±√((S·β − 1)(S − β)/S), for β = Z₀/R in series and R/Z₀ in parallel. */
function edges(beta, Q, S) {
  const half = Math.sqrt(((S * beta - 1) * (S - beta)) / S) / (2 * Q);
  return [-half, half].map((side) => F0 * (Math.hypot(1, half) + side));
}
const near = (value, share) => expect.toSatisfy((found) => Math.abs(found / value - 1) < share);

it.each([
  ['series', series(73, 8), 73, 50 / 73, 2],
  ['series', series(40, 8), 40, 50 / 40, 3],
  ['parallel', parallel(60, 8), 60, 60 / 50, 2],
])('finds the resonance and the band of a %s circuit', (kind, circuit, R, beta, limit) => {
  const samples = sampled(circuit, 241e6, 360e6, 201);
  expect(resonances(samples)).toEqual([{ frequency: near(F0, 1e-5), resistance: near(R, 3e-4), kind }]);
  const [from, to] = edges(beta, 8, limit);
  expect(matchedBand(samples, 50, limit)).toEqual({
    best: { frequency: near(F0, 1e-3), vswr: near(Math.max(beta, 1 / beta), 3e-4) },
    band: { from: near(from, 2e-5), to: near(to, 2e-5), open: false },
  });
});

it('finds a narrow band that lies between two samples', () => {
  const { best, band } = matchedBand(sampled(series(50, 400), 290.5e6, 310.5e6, 11));
  const [from, to] = edges(1, 400, 2);
  expect(best).toEqual({ frequency: near(F0, 2e-5), vswr: near(1, 1e-6) });
  expect(band.to - band.from).toEqual(near(to - from, 3e-3));
});

it('says when the band runs past the samples, when there is none, and when the feed takes no power', () => {
  const cut = matchedBand(sampled(series(50, 8), 295e6, 360e6, 131)).band;
  expect(cut).toEqual({ from: 295e6, to: near(edges(1, 8, 2)[1], 1e-5), open: true });
  expect(matchedBand(sampled(series(150, 8), 240e6, 360e6, 41))).toEqual({
    best: { frequency: F0, vswr: near(3, 1e-12) },
    band: null,
  });
  expect(resonances(sampled(series(50, 8), 310e6, 360e6, 5))).toEqual([]);
  expect([matchedBand(sampled(series(-5, 8), 240e6, 360e6, 5)), matchedBand([])]).toEqual([null, null]);
});
