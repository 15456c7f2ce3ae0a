import { csvParseRows, dsvFormat } from 'd3-dsv';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvText } from '../../shared/text/csv.ts';
import { fileNotes } from '../../shared/results/file-notes.ts';
import { parseScene } from '../../shared/scene/schema.ts';

it('quotes text, keeps numbers as numbers, and leaves no value empty', () => {
  const rows = [['say "hi", twice', -1.5, null, NaN, '=1+1']];
  expect(csvText({ notes: ['a\nb'], columns: ['c'], rows })).toBe('# a b\nc\n"say ""hi"", twice",-1.5,,,\'=1+1\n');
});

const names = fc.string({ unit: fc.constantFrom(...'=+-@",;\t\r\n a1'), minLength: 1, maxLength: 10 });

it('starts no cell with a formula, whichever separator a spreadsheet assumes', () => {
  const property = fc.property(names, fc.constantFrom(',', ';', '\t'), (name, separator) => {
    const notes = fileNotes(parseScene({ name, feeds: [{}] }), name.replaceAll('"', ''));
    const cells = dsvFormat(separator).parseRows(csvText({ notes, columns: ['a', 'b'], rows: [[name, name]] }));
    expect(cells.flat().filter((cell) => /^ *[-=+@]/.test(cell) && !/^-1+$/.test(cell))).toEqual([]);
  });
  fc.assert(property, { seed: 8, numRuns: 2000 });
});

it('keeps any text in its own cell, and the scene readable in the notes', () => {
  const property = fc.property(names, (name) => {
    const scene = parseScene({ name, feeds: [{ position: [-1, -2e-7, -3] }] });
    const text = csvText({ notes: fileNotes(scene, 'test'), columns: ['a', 'b'], rows: [[name, 1]] });
    expect(csvParseRows(text.split('\n').slice(3).join('\n'))[1].map((cell) => cell.replaceAll("'", ''))).toEqual([
      name,
      '1',
    ]);
    expect(JSON.parse(/^# Scene: (.*)$/m.exec(text)[1])).toEqual(scene);
  });
  fc.assert(property, { seed: 9, numRuns: 500 });
});
