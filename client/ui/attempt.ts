import { InputError } from '../../shared/errors.ts';

/** Runs an action on what the user gave, and passes on the message of an InputError. Says whether it went well. */
export function attempt(action: () => void, report: (error: InputError) => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(error);
    return false;
  }
}
