import type { Logger } from 'pino';
import { InputError } from '../../shared/errors.ts';
import type { Failure } from '../../shared/wire/protocol.ts';

/** A sound request that this client may not make, or not now. */
export class Refusal extends Error {
  readonly code: 'forbidden' | 'limit';

  constructor(code: Refusal['code'], message: string) {
    super(message);
    this.code = code;
  }
}

/** The message for an error. One that is not the client's doing is logged as well. */
export function describeFailure(error: unknown, log: Logger): Failure {
  if (error instanceof InputError) return { type: 'error', code: 'input', message: error.message, key: error.key };
  if (error instanceof Refusal) return { type: 'error', code: error.code, message: error.message };
  log.error({ err: error }, 'work failed');
  const cause = error instanceof Error ? error.message : String(error);
  return { type: 'error', code: 'internal', message: `The server failed: ${cause}` };
}
