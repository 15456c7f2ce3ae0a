// A solution as tasks receive it, and the fields that a thread keeps for it.
import { LRUCache } from 'lru-cache';
import { solvedFields, type SolvedFields } from '../physics/near/solved-fields.ts';
import type { Solved } from '../physics/solve/solve.ts';
import { discardSolution } from './shared-garbage.ts';

/** The id lets a thread keep the sources that it has built for a solution. */
export interface SharedSolution {
  id: number;
  solved: Solved;
}

/** Throws once the task is cancelled. */
export type Checkpoint = () => void;

const recentFields = new LRUCache<number, SolvedFields>({ max: 4, dispose: ({ solved }) => discardSolution(solved) });

function fieldsOf({ id, solved }: SharedSolution): SolvedFields {
  const fields = recentFields.get(id) ?? solvedFields(solved);
  recentFields.set(id, fields);
  return fields;
}

/** A task that works on this thread's fields of a solution. */
export const onSolution =
  <Input, Output>(work: (fields: SolvedFields, input: Input, checkpoint: Checkpoint) => Output) =>
  (input: SharedSolution & Input, checkpoint: Checkpoint): Output =>
    work(fieldsOf(input), input, checkpoint);
