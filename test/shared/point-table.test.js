import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvText } from '../../shared/text/csv.ts';
import { decodeText } from '../../shared/text/decode-text.ts';
import { parsePointTable } from '../../shared/text/point-table.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { probeTable } from '../../shared/results/tables.ts';
import { damaged, savers, unlessRefused } from './saved-text.js';

const scene = parseScene({ units: 'cm', feeds: [{}] });
const positions = (text) => parsePointTable(text, scene).map(({ position }) => position);

describe('point tables', () => {
  it.each([
    'x,y,z\n-1.5,2,0.25\n3,4,5',
    '-1.5,2,0.25\n\n,,\n3,4,5\n',
    '−1,5;2;0,25\r\n3;4;5',
    '-1,5\t2\t0,25\n3\t4\t5',
    '  -1,5   2  0,25\n   3     4  5',
    'Scan of 2024-01-02, run 3\n\n-1.5 2 0.25\n3 4 5',
    'Points x y z\nZ;X;Y\n0,25;-1,5;2\n5;3;4',
    'x (mm),y [m],z_cm\n-15,0.02,0.25\n30,0.04,5',
    'x (mm) y (mm) z (mm)\n-15 20 2.5\n30 40 50',
    'x;y;z\nmm;mm;mm\n-15;20;2,5\n30;40;50',
    'sep=;\nid;x;y;z;remark\n1;-1,5;2;0,25;"a; b"\n2;3;4;5',
    '# z y x\n0.25,2,-1.5\n5,4,3',
    '# the x y z of two points\n-1.5 2 0.25\n# skip\n3 4 5',
    'x,y,z\n"-1,5","2","0,25"\n3,4,5',
    '| x | y | z |\n|---|---|---|\n| -1.5 | 2 | 0.25 |\n| 3 | 4 | 5 |',
    '(-1.5, 2, 0.25)\n[3, 4, 50 mm],',
    'x;y;z\n-1,500;2,000;0,250\n3,000;4,000;5,000',
  ])('reads %j', (text) => {
    expect(positions(text)).toEqual([
      [-1.5, 2, 0.25],
      [3, 4, 5],
    ]);
  });

  it('keeps names', () => {
    expect(parsePointTable('edge\t1\t2\t3', scene)).toEqual([{ position: [1, 2, 3], name: 'edge' }]);
    expect(parsePointTable('x,y,z,Name\n1,2,3,"two\nlines"', scene)[0].name).toBe('two\nlines');
  });

  it.each([
    ['x,y,z\n1,2,3\n1,5,2,5,3,5', /^Line 3: .*has 6; decimal commas/],
    ['x,y,z\n\n1,2,abc', /^Line 3: "abc" is not a length/],
    ['x,y,z\n1,,3', /^Line 2: y is empty/],
    ['x,y,z\n#N/A,2,3', /^Line 2: "#N\/A"/],
    ['x y z w\n1 2 3', /^Line 2: the header has 4 columns/],
    ['1,2,3,4', /^Line 1: .*must be three numbers/],
    ['l.5,2,3\n4,5,6', /^Line 1: .*must be three numbers/],
    ['not yet measured here,2,3\n4,5,6', /^Line 1: .*must be three numbers/],
    ['1,2,3\n-,-,-', /^Line 2: /],
    ['1,5 200,5 300', /^Line 1: .*ambiguous/],
    ['x\ty\tz\n1,250\t2\t3', /^Line 2: "1,250" is ambiguous/],
    ['x;y;z\n1.250;2,5;3', /^Line 2: "1.250" is ambiguous/],
    ['x (yd),y (yd),z (yd)\n1,2,3', /^Line 1: the unit in "x \(yd\)"/],
    ['x (mm),y,z\n1,2,3', /^Line 1: only some columns are in mm/],
    ['Points in mm\nx,y,z\n1,2,3', /^Line 1: the text speaks of mm/],
    ['x,y,z,x\n1,2,3,4', /^Line 1: the header has 2 columns for x/],
    ['r,theta,phi\n1,2,3', /^Line 1: .*must name the columns x, y and z/],
    ['1,2,3,4\nx,y,z,w\n5,6,7,8', /^Line 1: .*above the header/],
    ['x,y,z\n"1,2,3', /^Line 2: a quote is never closed/],
    ['1e300,0,0', /^Line 1: .*within 1e\+9 λ/],
    ['x,y,z\n', /no points/],
  ])('refuses %j', (text, message) => expect(() => positions(text)).toThrow(message));

  it('refuses too many points, and endless lines', () => {
    expect(() => positions('1,2,3\n'.repeat(260_000))).toThrow(/limit is 250,000/);
    expect(() => positions('1,'.repeat(1e6))).toThrow(/^Line 1: longer than/);
  });
});

describe('properties', () => {
  const coordinate = fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 100);
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1, maxLength: 6 });
  const styles = fc.record({
    marks: fc.constantFrom([',', '.'], [', ', '.'], [';', ','], [';', '.'], ['\t', ','], ['\t', '.'], ['  ', '.']),
    order: fc.option(fc.shuffledSubarray([0, 1, 2], { minLength: 3 })),
    letters: fc.constantFrom('xyz', 'XYZ'),
    unit: fc.constantFrom('', ' (cm)', ' [cm]'),
    minus: fc.constantFrom('-', '−'),
    title: fc.constantFrom('', 'Near-field scan\n', '# note\n\n'),
    between: fc.constantFrom('\n', '\n\n'),
  });

  function write(list, { marks: [delimiter, decimal], order, letters, unit, minus, title, between }) {
    const row = (cell) => (order ?? [0, 1, 2]).map(cell).join(delimiter);
    const rows = list.map((point) => row((i) => String(point[i]).replace('.', decimal).replace('-', minus)));
    return title + [...(order ? [row((i) => letters[i] + unit)] : []), ...rows].join(between);
  }

  it('reads the same points in every style', () => {
    const property = fc.property(points, styles, savers, (list, style, save) => {
      expect(positions(decodeText(save(write(list, style))))).toEqual(list);
    });
    fc.assert(property, { seed: 4, numRuns: 1500 });
  });

  it('never drops a row with a spoilt cell', () => {
    const spoilt = fc.constantFrom('oops', 'NaN', '1..2', '#REF!', '?', '1O');
    const property = fc.property(points, styles, fc.nat(), fc.nat(2), spoilt, (list, style, row, column, cell) => {
      const text = write(list.with(row % list.length, list[row % list.length].with(column, cell)), style);
      expect(() => positions(text)).toThrow(/^Line \d+: /);
    });
    fc.assert(property, { seed: 5, numRuns: 1500 });
  });

  it('turns damaged text into finite points or a one-line refusal', () => {
    const property = fc.property(damaged('Scan\nname;x (mm);y (mm);z (mm)\n"a";1,5;-2;3e1\nb;4;5;6\n'), (text) => {
      expect((unlessRefused(() => positions(text)) ?? []).flat().every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, { seed: 6, numRuns: 1500 });
  });

  it('reads back a table of probes, with their names unchanged', () => {
    const pieces = [...`'=-+@";,\t\n #a1`, ' x y z ', 'Unit: ft', ' in m'];
    const names = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...pieces) }));
    const property = fc.property(points, names, (list, name) => {
      const probes = list.map((position) => ({
        position,
        E: null,
        H: null,
        magnitude: null,
        error: null,
        distance: 0,
      }));
      const text = csvText(probeTable({ ...scene, name }, probes, { names: list.map(() => name) }));
      expect(parsePointTable(text, scene)).toEqual(list.map((position) => ({ position, name: name || undefined })));
    });
    const examples = ['a;-b', "'=a", "'a'", ' a ', '"a"', '\t-1', 'the x y z point'].map((name) => [[[1, 2, 3]], name]);
    fc.assert(property, { seed: 7, numRuns: 2000, examples });
  });
});
