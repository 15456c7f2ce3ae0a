// A scene file's text to a Scene. JSON is read as YAML, which gives both of them line numbers and refuses repeated keys.
import {
  isMap,
  isNode,
  isScalar,
  Lexer,
  LineCounter,
  parseDocument,
  Parser,
  type Document,
  type YAMLError,
} from 'yaml';
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import type { Scene } from './scene.ts';
import { parseWritten, type WrittenScene } from './written.ts';
import { quote } from '../text/wording.ts';

/** The first pass keeps its own stack. The second recurses, and deep nesting there can end the process. */
function checkNesting(text: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.filter((token) => 'items' in token).length > INPUT_LIMITS.sceneNesting) {
      throw new InputError(`The scene is nested too deeply; the limit is ${INPUT_LIMITS.sceneNesting} levels.`);
    }
  }
}

/** Undoes what pasting from a web page or a word processor does to the syntax. */
function plainSyntax(text: string): string {
  const spaced = text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^[ \u00a0]+|:\u00a0+/gm, (indent) => indent.replaceAll('\u00a0', ' '));
  const commented = spaced.replace(/^([ \t]*)(?:\/\/|```)/gm, '$1#');
  return /^[ \t]*\{/m.test(commented) && !commented.includes('"') ? commented.replace(/[“”„]/g, '"') : commented;
}

const CAUSES: Partial<Record<YAMLError['code'], string>> = {
  DUPLICATE_KEY: 'a key is given twice',
  MULTIPLE_DOCS: 'a second document starts, but a file holds one scene',
  TAB_AS_INDENT: 'YAML must be indented with spaces, not tabs',
};

/** The parser's codes are coarse, so each hint names all that can lead to its code. */
const HINTS: Partial<Record<YAMLError['code'], string>> = {
  MISSING_CHAR: 'a comma, a colon, a dash, or a closing quote or bracket is missing',
  BAD_INDENT: 'the indentation is uneven, or a bracket before it is not closed',
  BLOCK_AS_IMPLICIT_KEY: 'the next line is indented too far, or text with a colon needs quotes',
  MULTILINE_IMPLICIT_KEY: 'a key lacks the colon and space after it',
  BLOCK_IN_FLOW: 'inside brackets, items must be apart by commas',
  UNEXPECTED_TOKEN: 'there is a stray comma, bracket or word',
  BAD_DQ_ESCAPE: 'a backslash inside double quotes must be written twice',
  BAD_SCALAR_START: 'text that starts with this sign needs quotes',
  TAG_RESOLVE_FAILED: 'text that starts with ! needs quotes',
};

function syntaxFault({ code, pos }: YAMLError, text: string, lines: LineCounter): InputError {
  const { line } = lines.linePos(pos[0]);
  const source = text.split('\n')[line - 1].trim();
  const cause = CAUSES[code] ?? `not valid JSON or YAML${HINTS[code] ? ` (${HINTS[code]})` : ''}`;
  return new InputError(`Line ${line}: ${cause}${source ? `, at ${quote(source)}` : ''}.`);
}

/** Where a key is written, or else the nearest key above it. */
function offsetOfKey(document: Document, key: string): number | undefined {
  const path = key.split(/[.[\]]+/).filter(Boolean);
  for (; path.length > 0; path.pop()) {
    const parent = document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find((pair) => String(pair.key) === path.at(-1))?.key
      : document.getIn(path, true);
    if (isNode(node)) return node.range?.[0];
  }
  return undefined;
}

function plainValue(document: Document): unknown {
  // A name such as 1.10 or true stays as it was typed.
  const name = document.get('name', true);
  if (isScalar(name) && name.value !== null && typeof name.value !== 'string') name.value = name.source;
  try {
    return document.toJS({ maxAliasCount: 100 });
  } catch {
    throw new InputError(
      'The scene is not valid YAML: an alias (*name) or a merge (<<) has no fitting anchor (&name) before it, ' +
        'or aliases repeat too much. Text that starts with * needs quotes.',
    );
  }
}

/** Reads JSON or YAML. An InputError's message starts with the line at fault, where there is one. */
export function parseWrittenText(original: string): WrittenScene {
  if (original.length > INPUT_LIMITS.sceneFileBytes) {
    throw new InputError(`The scene is too long; the limit is ${INPUT_LIMITS.sceneFileBytes / 1024} KiB.`);
  }
  const text = plainSyntax(original);
  checkNesting(text);
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true, logLevel: 'error' });
  const fault = [...document.errors, ...document.warnings].at(0);
  if (fault) throw syntaxFault(fault, text, lines);
  if (document.contents === null) throw new InputError('The scene is empty; it must be JSON or YAML.');
  try {
    return parseWritten(plainValue(document));
  } catch (error) {
    if (!(error instanceof InputError) || error.key === undefined) throw error;
    const offset = offsetOfKey(document, error.key);
    throw offset === undefined
      ? error
      : new InputError(`Line ${lines.linePos(offset).line}: ${error.message}`, error.key);
  }
}

export const parseSceneText = (text: string): Scene => parseWrittenText(text).scene;
