import type { Answer } from '../../shared/wire/protocol.ts';
import { checkReach } from '../../shared/text/quantities.ts';
import type { RequestOf } from '../../shared/wire/requests.ts';
import type { Engine, Solution, WorkOptions } from '../pool/engine-api.ts';
import { unlessAborted } from './cancel.ts';
import { PRIORITY, type Context } from './context.ts';
import { digest, type Showing } from './showing.ts';

export type Query = RequestOf<'probe' | 'radiation' | 'pattern' | 'exposure' | 'currents'>;

/** Up to this many points are a hover or pinned probes, and go before everything else. */
const URGENT_POINTS = 16;

function priorityOf(query: Query): number {
  if (query.type === 'exposure') return PRIORITY.background;
  return query.type === 'probe' && query.points.length <= URGENT_POINTS ? PRIORITY.probe : PRIORITY.panel;
}

async function ask(engine: Engine, solution: Solution, query: Query, work: WorkOptions): Promise<Answer> {
  switch (query.type) {
    case 'probe':
      checkReach(query.points.flat(), solution.scene);
      return { type: 'probe', probes: await engine.probe(solution, query.points, { ...work, part: query.part }) };
    case 'radiation':
      return {
        type: 'radiation',
        radiation: await engine.radiation(solution, { ...work, reference: query.reference }),
      };
    case 'exposure':
      return { type: 'exposure', exposure: await engine.exposure(solution, query, work) };
    case 'currents':
      return {
        type: 'currents',
        currents: await engine.currents(solution, { columns: query.columns, rows: query.rows }, work),
      };
    case 'pattern': {
      const samples = query.monostatic
        ? await engine.monostatic(solution.scene, query.directions, work)
        : await engine.pattern(solution, query.directions, work);
      return { type: 'pattern', samples };
    }
  }
}

/** The reply's JSON. Clients that ask the same of the same scene share the work and the text. */
export async function answerQuery(
  query: Query,
  showing: Showing,
  context: Context,
  signal: AbortSignal,
): Promise<string> {
  const { sceneId, solution } = await unlessAborted(showing.solved, signal);
  const priority = priorityOf(query);
  const compute = async (work: WorkOptions): Promise<string> => {
    const answer = await ask(context.engine, solution, query, work);
    return JSON.stringify({ ...answer, sceneId });
  };
  const key = digest({ ...query, id: sceneId, slot: undefined, follow: undefined });
  const text = await context.answers.get(key, { signal, owner: showing.owner, priority }, compute);
  return `{"id":${query.id},${text.slice(1)}`;
}
