// The validator's findings about a message, as sentences. None repeats a wrong text, which might be the token.
import type * as z from 'zod';
import { listed, quote, suggestion } from '../text/wording.ts';

type Issue = z.core.$ZodRawIssue;

const KINDS: Partial<Record<string, string>> = {
  string: 'text',
  number: 'a finite number',
  int: 'a whole number',
  safeint: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

const choices = (values: readonly unknown[]): string => `It must be ${listed(values.map(quote))}`;

/** A zod 4 schema keeps what it was built from in `_zod.def`. */
const definitionOf = ({ inst }: Issue): { items?: unknown[]; shape?: object; format?: string } =>
  (inst?._zod.def ?? {}) as object;

function outOfBounds(issue: Extract<Issue, { code: 'too_big' | 'too_small' }>): string {
  const { input, inclusive } = issue;
  const [bound, closed, open] =
    issue.code === 'too_big' ? [issue.maximum, 'at most', 'under'] : [issue.minimum, 'at least', 'over'];
  if (typeof input !== 'string' && !Array.isArray(input)) {
    return `It is ${quote(input)}; it must be ${inclusive === false ? open : closed} ${String(bound)}`;
  }
  const size = `${input.length} ${typeof input === 'string' ? 'character' : 'item'}${input.length === 1 ? '' : 's'}`;
  return `It has ${size}; it must have ${definitionOf(issue).items?.length ?? `${closed} ${String(bound)}`}`;
}

function unknownField(issue: Extract<Issue, { code: 'unrecognized_keys' }>): string {
  const [key] = issue.keys;
  const known = Object.keys(definitionOf(issue).shape ?? {});
  return `Unknown field ${quote(key)}. ${suggestion(key, known)}It may have ${listed(known, 'and')}`;
}

/** A sentence without its full stop. */
export function describeIssue(issue: Issue): string {
  const missing = issue.input === undefined ? 'It is missing. ' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `${missing}It must be ${KINDS[definitionOf(issue).format ?? issue.expected] ?? 'given'}`;
    case 'invalid_value':
      return missing + choices(issue.values);
    case 'invalid_union':
      return choices(Array.isArray(issue.options) ? issue.options : []);
    case 'too_big':
    case 'too_small':
      return outOfBounds(issue);
    case 'unrecognized_keys':
      return unknownField(issue);
    default:
      return 'It is not valid';
  }
}
