// What the fitted exponents mean. Theory is quoted as met only where the fit meets it.
import type { Units } from '../../shared/scene/scene.ts';
import { lengthText } from '../ui/format.ts';
import type { PowerLaw } from './edge-fit.ts';

/** A fit this close to a power counts as that power. */
const SLACK = 0.04;

/** The strongest singularities that a sheet allows, for E and for H. */
const THEORY = {
  edge: { place: 'an edge', E: { power: -0.5, text: '−1/2' }, H: { power: -0.5, text: '−1/2' } },
  corner: { place: 'a square corner', E: { power: -0.7034, text: '−0.7034' }, H: { power: -0.1853, text: '−0.1853' } },
};

function behaviour(field: 'E' | 'H', exponent: number, atCorner: boolean): string {
  const { place, [field]: law } = THEORY[atCorner ? 'corner' : 'edge'];
  const near = (power: number): boolean => Math.abs(exponent - power) <= SLACK;
  if (near(law.power)) return `grows without bound; at ${place}, theory gives ${law.text}`;
  if (near(0)) return `levels off: here too little ${field === 'E' ? 'charge' : 'current'} gathers at the rim to show`;
  if (exponent < 0) return 'still grows, but has settled on no power of the distance that theory gives';
  return field === 'E' && !atCorner && near(0.5)
    ? 'falls to zero as the power +1/2, since E runs along the edge here'
    : 'falls toward the rim';
}

export function edgeRemark(E: PowerLaw | null, H: PowerLaw | null, atCorner: boolean, units: Units): string {
  const fit = E ?? H;
  if (!fit) return 'The field is too weak beside its error estimate for a fit. A finer accuracy may give one.';
  const [electric, magnetic] = [E && behaviour('E', E.exponent, atCorner), H && behaviour('H', H.exponent, atCorner)];
  const sentences =
    electric === magnetic
      ? [`Each field ${electric ?? ''}.`]
      : [electric && `|E| ${electric}.`, magnetic && `|H| ${magnetic}.`];
  const [from, to] = [fit.from, fit.to].map((distance) => lengthText(distance, units, 2));
  return [...sentences, `Fitted from ${from} to ${to}, outward in the plane of the metal.`].filter(Boolean).join(' ');
}
