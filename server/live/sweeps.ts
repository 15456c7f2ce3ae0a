// A client's sweep: what its request asks of the engine, and its samples in the order that the protocol promises.
import { InputError } from '../../shared/errors.ts';
import { REFERENCE_IMPEDANCE } from '../../shared/results/network.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { parseWritten } from '../../shared/scene/written.ts';
import { placeText, sampleCount, type Sweep } from '../../shared/sweep/grid.ts';
import { isRefused, type Sample } from '../../shared/sweep/sample.ts';
import { checkReach } from '../../shared/text/quantities.ts';
import { counted } from '../../shared/text/wording.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { RequestOf } from '../../shared/wire/requests.ts';
import type { Engine, WorkOptions } from '../pool/engine-api.ts';
import { sweepSamples } from '../pool/sweep.ts';

export interface FinishedSweep {
  sweep: Sweep;
  samples: Sample[];
}

function checkTotal(what: string, found: number, most: number): void {
  if (found <= most) return;
  throw new InputError(
    `The sweep has ${counted(found)} ${what}; a request takes ${counted(most)}, the command line more.`,
  );
}

/** The scene on show has its defaults filled in, so only those of a scene in the request follow the varied numbers. */
export function sweepAskedBy(request: RequestOf<'sweep'>, onShow: Scene): Sweep {
  const { scene: given = onShow, frequencies, vary = {}, points = [] } = request;
  const axes = Object.entries(vary).map(([key, values]) => ({ key, values }));
  if (axes.length === 0 && !frequencies) throw new InputError('A sweep needs frequencies, vary or both.');
  const { scene, written } = parseWritten(given);
  const sweep = { scene, written, vary: axes, frequencies, points, reference: REFERENCE_IMPEDANCE };
  checkTotal('samples', sampleCount(sweep), REQUEST_LIMITS.frequencies);
  checkTotal('points over all its samples', sampleCount(sweep) * points.length, REQUEST_LIMITS.points);
  checkReach(points.flat(), scene);
  return sweep;
}

/** A sample that is solved early waits for its turn. Where only the frequency changes, a refusal ends the sweep. */
export async function* samplesInOrder(engine: Engine, sweep: Sweep, work: WorkOptions): AsyncGenerator<Sample> {
  const solved: Sample[] = [];
  let next = 0;
  for await (const { index, sample } of sweepSamples(engine, sweep, work)) {
    if (isRefused(sample) && sweep.vary.length === 0) {
      throw new InputError(`At ${placeText(sweep, sample)}: ${sample.error}`);
    }
    solved[index] = sample;
    while (next in solved) yield solved[next++];
  }
}
