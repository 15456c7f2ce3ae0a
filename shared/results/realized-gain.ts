// Gain with the feeds' mismatch counted.
import { REFERENCE_IMPEDANCE } from './network.ts';
import type { Peak, SolveResult } from './results.ts';

type Ports = Pick<SolveResult, 'feeds' | 'acceptedPower' | 'hornPower'>;

/** Σ |V + Z₀I|²/(8Z₀) over the driven feeds, in watts. */
const incidentPower = ({ feeds }: Ports, reference: number): number =>
  feeds
    .filter(({ voltage }) => voltage.some(Boolean))
    .map(({ voltage, current }) => Math.hypot(voltage[0] + reference * current[0], voltage[1] + reference * current[1]))
    .reduce((sum, volts) => sum + volts ** 2 / (8 * reference), 0);

/** The same peak, with its realized gain for `reference` ohms. A horn is matched, and an echo has no gain. */
export function withRealizedGain(peak: Peak, ports: Ports, reference = REFERENCE_IMPEDANCE): Peak {
  const { gainDbi, theta, phi } = peak;
  if (gainDbi === undefined) return peak;
  const { acceptedPower, hornPower = 0 } = ports;
  const share = (acceptedPower + hornPower) / (incidentPower(ports, reference) + hornPower);
  return { gainDbi, realizedGainDbi: gainDbi + 10 * Math.log10(Math.max(share, 1e-30)), theta, phi };
}
