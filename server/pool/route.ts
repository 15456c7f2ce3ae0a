// Whether a plan is solved directly or by iteration.
import { mirrorBody } from '../physics/bodies/kinds.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { couplingExpense, factorExpense } from './cost.ts';

export type Route = 'direct' | 'iterative';

/**
 * Factors are weighed as if they served this many `solves`, as they do when a feed is dragged. Systems up to the order
 * `small` are factored in a blink, and an iteration's many short steps would only slow them.
 */
const REUSED = { solves: 4, small: 1500 };
/** The same for a basis that changes with every move. */
const TAILORED = { solves: 1, small: 700 };

const useOf = ({ mirrors }: Plan) => (mirrors[0].tailored ? TAILORED : REUSED);

/** The same plan for the iterative solve. Between two mirrors it would run for every round trip, and is not offered. */
export function iterativePlan(plan: Plan): Plan | undefined {
  if (plan.mirrors.length !== 1) return undefined;
  const [mirror] = plan.mirrors;
  const { unformed } = mirrorBody(mirror.basis);
  return unformed && { ...plan, mirrors: [{ ...mirror, basis: unformed }] };
}

export const isIterative = ({ mirrors }: Plan): boolean =>
  mirrors.some(({ basis }) => mirrorBody(basis).productOperations);

function weigh(plan: Plan): { operations: number; bytes: number } {
  const [{ basis, reach }] = plan.mirrors;
  const [once, each] = [factorExpense(basis, mirrorBody(basis).blocks(reach)), couplingExpense(plan)];
  return {
    operations: once.shared + once.serial + useOf(plan).solves * (each.shared + each.serial),
    bytes: once.bytes + each.bytes,
  };
}

/** The cheaper of the two, or the smaller if one takes more than `bytes`. Neither caches nor threads have a say. */
export function routed(plan: Plan, bytes: number, forced?: Route): Plan {
  const other = iterativePlan(plan);
  if (!other || forced === 'direct') return plan;
  if (forced === 'iterative') return other;
  const [{ basis, reach }] = plan.mirrors;
  if (
    mirrorBody(basis)
      .unknowns(reach)
      .every((size) => size <= useOf(plan).small)
  )
    return plan;
  const [direct, iterative] = [plan, other].map(weigh);
  const measure = Math.max(direct.bytes, iterative.bytes) > bytes ? 'bytes' : 'operations';
  return iterative[measure] < direct[measure] ? other : plan;
}
