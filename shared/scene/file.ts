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
import { parseWritten } from './written.ts';
import { oneLine, quote } from '../text/wording.ts';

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

function syntaxFault({ code, message, pos }: YAMLError, text: string, lines: LineCounter): InputError {
  const { line } = lines.linePos(pos[0]);
  const source = text.split('\n')[line - 1].trim();
  const causes: Partial<Record<typeof code, string>> = {
    DUPLICATE_KEY: 'a key is given twice',
    MULTIPLE_DOCS: 'a second document starts, but a file holds one scene',
    TAB_AS_INDENT: 'YAML must be indented with spaces, not tabs',
  };
  const cause = causes[code] ?? `not valid JSON or YAML (${oneLine(message).slice(0, 120)})`;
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
  } catch (error) {
    throw new InputError(`The scene is not valid YAML (${oneLine((error as Error).message).slice(0, 120)}).`);
  }
}

/** Reads JSON or YAML. An InputError's message starts with the line at fault, where there is one. */
export function parseSceneText(original: string): Scene {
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
