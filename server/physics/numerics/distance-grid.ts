// Interpolation of a kernel in a distance ρ: polynomials in ln ρ on panels, which follow both the singularity at 0
// and the oscillation far away.
import { WAVENUMBER } from '../constants.ts';
import { compositeRule, gaussLegendre, lagrangeAt, PANEL_ORDER, panelBreaks } from './quadrature.ts';

export interface DistanceGrid {
  /** In ln ρ. */
  breaks: number[];
  /** In ρ, PANEL_ORDER to a panel. */
  nodes: Float64Array;
}

/**
 * Well below `feature`, the kernel is nearly a polynomial in ln ρ, and panels widen.
 * `grading` refines the panels toward the singularity, and not those of the wave.
 */
export function distanceGrid(least: number, feature: number, most: number, refinement = 1, grading = 1): DistanceGrid {
  const breaks = panelBreaks(Math.log(least), Math.log(most), (log) => {
    const rho = Math.exp(log);
    return refinement * (grading * (rho < feature / 10 ? 0.2 : 0.55) + (WAVENUMBER * rho) / 6.5);
  });
  return { breaks, nodes: compositeRule(breaks).nodes.map(Math.exp) };
}

export function panelOf({ breaks }: DistanceGrid, log: number): number {
  let panel = breaks.length - 2;
  while (panel > 0 && log < breaks[panel]) panel--;
  return panel;
}

const gauss = gaussLegendre(PANEL_ORDER);

/** Writes the weights of the nodes of ρ's panel to `out` from `at`, and returns the index of the first node. */
export function interpolationAt(grid: DistanceGrid, rho: number, out: Float64Array, at = 0): number {
  const log = Math.max(Math.log(rho), grid.breaks[0]);
  const panel = panelOf(grid, log);
  const start = grid.breaks[panel];
  lagrangeAt(gauss, (2 * (log - start)) / (grid.breaks[panel + 1] - start) - 1, out, at);
  return panel * PANEL_ORDER;
}
