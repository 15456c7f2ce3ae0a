// Point lists as other tools write them, and the units that they state.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parsePointTable } from '../../shared/text/point-table.ts';

const read = (text, units = 'mm') => parsePointTable(text, { units, frequency: 2.45e9 });
const first = (text, units) => read(text, units)[0].position;
const file = (name) => readFileSync(new URL(`point-lists/${name}`, import.meta.url), 'utf8');

describe('files of other tools', () => {
  it.each([
    ['hfss-mil.pts', [0.0254, 0.3048, 0], [0.0508, 0.3048, 0]],
    ['hfss-um.pts', [0.001, 0.012, 0], [0.002, 0.012, 0]],
    ...['hfss.fld', 'hfss.pts', 'paraview.csv', 'paraview-sheet.csv', 'r-table.txt', 'comsol.txt'].map((name) => [
      name,
      [10, 120, 0],
      [20, 120, 0],
    ]),
  ])('reads %s', (name, ...positions) => expect(read(file(name))).toEqual(positions.map((position) => ({ position }))));

  it('reads titles that have no-break spaces', () => {
    expect(first(file('hfss.fld').replace(/^.*/, (title) => title.replaceAll(' ', '\u00a0')))).toEqual([10, 120, 0]);
    expect(first('z\u00a0y\u00a0x\n0 120 10')).toEqual([10, 120, 0]);
  });

  it('refuses a spreadsheet’s row of totals, but not a point of that name', () => {
    expect(() => read('a,1,2,3\nb,4,5,6\nTotal,5,7,9')).toThrow(/^Line 3: this row is the sum of the others/);
    expect(read('a,1,2,3\nb,4,5,6\nTotal,5,7,0')).toHaveLength(3);
  });

  it('reads hfss.pts in a scene of metres', () => expect(first(file('hfss.pts'), 'm')).toEqual([0.01, 0.12, 0]));

  it.each([
    [file('scanner.txt'), 'P1'],
    ['Axes X Y Z homed\nProbe: open waveguide\nName,X,Y,Z\nP1,10,120,0', 'P1'],
    ['Name,X,Y,Z\nthe x y z point,10,120,0', 'the x y z point'],
    ['"x","y","z"\n"rim",10,120,0', 'rim'],
    ['10,120,0,m\n1,2,3,n', 'm'],
  ])('finds the header and the name in %j', (text, name) =>
    expect(read(text)[0]).toEqual({ position: [10, 120, 0], name }),
  );
});

describe('a grid from Ansys', () => {
  const grid = (rows, more = '') =>
    `Grid Output Min: [0mm 0mm 0mm] Max: [2000mm 0mm 0mm] Grid Size: [1000mm 1mm 1mm]${more}\n` +
    `X, Y, Z, Complex Vector data "E"\n${rows.map((x) => `${x} 0 0  1 2 3 4 5 Nan`).join('\n')}`;

  it.each([
    [[0, 1, 2], ''],
    [[0, 1000, 2000], ''],
    [[0, 1, 2], ' Unit: "mm"'],
    [[0, 1000, 2000], ' Unit: "mm"'],
  ])('takes the unit in which %j fills the bounds%s', (rows, more) =>
    expect(read(grid(rows, more), 'cm').map(({ position }) => position[0])).toEqual([0, 100, 200]),
  );

  it('reads rows cut from it, if only one unit fits', () => expect(first(grid([1000]))).toEqual([1000, 0, 0]));

  it.each([
    [grid([1]), /^Line 1: the rows fit these bounds in m and in mm/],
    [grid([5000]), /^Line 1: the rows are outside these bounds/],
    [grid([0]).replace('0mm 0mm]', '0deg 0mm]'), /^Line 1: the bounds of the grid must be x, y and z/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('a stated unit', () => {
  it.each([
    'Unit=cm\n1 12 0',
    '# units: centimetres\nx,y,z\n1,12,0',
    '"Units","cm",\nx,y,z\n1,12,0',
    'x,y,z\n# Units are cm.\n1,12,0',
    'Range 3 m; length unit: cm\n1 12 0\n# Unit=cm',
    'Frequency unit: GHz\nUnits: dB\nCoordinate units: [cm]\nx,y,z,range (m)\n1,12,0,3',
    '% Length unit: cm\n% x   y   z   normE (V/m) @ freq=2.45, h=1\n1 12 0 4',
    'x,y,z,unit\n1,12,0,cm',
    '1,12,0,cm',
    'x (µm),y [um],z_microns\n10000,120000,0',
    'x (см);y (см);z (см)\n1;12;0',
    'Scan at 3 m\n1 cm, 12 cm, 0 cm',
    'Scan at 3 m\nx (cm),y (cm),z (cm)\n1,12,0',
  ])('is honoured in %j', (text) => expect(read(text)).toEqual([{ position: [10, 120, 0] }]));

  it('may be feet or mils', () => expect(first('x (ft),y (mil),z (in)\n1,1000,2')).toEqual([304.8, 25.4, 50.8]));

  it.each([
    ['Unit=furlong\n1 2 3', /^Line 1: the unit "furlong" must be .*µm, in, mil or ft/],
    ['Units: 0.1 mm\n1 2 3', /^Line 1: the unit "0.1"/],
    ['x,y,z,unit\n1,2,3,km', /^Line 2: the unit "km"/],
    ['Points in feet\n1 2 3', /^Line 1: the text speaks of ft/],
    ['All sizes: km\n1 2 3', /^Line 1: the text speaks of km/],
    ['Step 5cm\n1 2 3', /^Line 1: the text speaks of cm/],
    ['# scan_m\n1 2 3', /^Line 1: the text speaks of m,/],
    ['x y z\n# m m m\n1 2 3', /^Line 2: the text speaks of m,/],
    ['x,y,z,[cm]\n1,2,3', /^Line 1: the text speaks of cm/],
    ['1 2 3\n# from here on in inches\n4 5 6', /^Line 2: the text speaks of in/],
    ['Unit=cm\n# z in metres\n1 2 3', /^Line 2: the text speaks of m, but line 1 says cm/],
    ['1 2 3\n# Unit=cm\n4 5 6', /^Line 2: the unit, cm, must be stated above/],
    ['Unit=cm\n1 2 3\n# Unit=m\n4 5 6', /^Line 3: the unit is m here, but cm on line 1/],
    ['Unit=cm\nx (m),y (m),z (m)\n1,2,3', /^Line 1: the unit is cm here, but m in the header/],
    ['x (m),y (m),z (m)\ncm,cm,cm\n1,2,3', /^Line 2: x is in cm here/],
    ['x (m),y (m),z (m),unit\n1,2,3,cm', /^Line 2: the unit is cm here, but m above/],
    ['1,2,3,cm\n4,5,6', /^Line 2: the unit is missing/],
    ['1 2 3 cm', /^Line 1: .*cm may be for z or for the whole point/],
  ])('is refused in %j', (text, message) => expect(() => read(text)).toThrow(message));

  it.each([
    'Unit under test: field meter, run 3 in the chamber',
    '# MIL-STD-461 scan by M. Ames, um 10 Uhr',
    'Dated as YYYY-MM-DD hh:mm',
    'Levels in V/m',
    'Near field scan',
    '# three test points',
    '# first, the points by the rim, then the rest',
  ])('is not seen in the title %j', (title) => expect(first(`${title}\n1 2 3`, 'cm')).toEqual([1, 2, 3]));
});

describe('a header that names other things', () => {
  it.each([
    [file('survey.csv'), 'Distance,Azimuth,Height'],
    [file('notpoints.csv'), 'Frequency,Magnitude,Phase'],
    ['Survey\nEntfernung;Winkel;Höhe\n1;2;3', 'Entfernung;Winkel;Höhe'],
    ['Weg,Winkel,Lage\nmm,Grad,mm\n1,2,3', 'Weg,Winkel,Lage'],
    ['Mark,Weg,Winkel,Lage\nP1,1,2,3', 'Mark,Weg,Winkel,Lage'],
    ['Weg Winkel Lage\n1 2 3', 'Weg Winkel Lage'],
    ['Slant range azimuth height\n1 2 3', 'Slant range azimuth height'],
    ['# freq re im\n1 2 3', '# freq re im'],
    ['# a,b,c\n1,2,3', '# a,b,c'],
    ['magnitude,Points:0,Points:1\n1,2,3', 'magnitude,Points:0,Points:1'],
    ['x,y,value\n1,2,3', 'x,y,value'],
  ])('is refused and quoted: %j', (text, header) =>
    expect(() => read(text)).toThrow(`the header "${header}" must name the columns x, y and z`),
  );

  it('is refused in a comment that reorders the axes', () =>
    expect(() => read('# columns are z y x\n1 2 3')).toThrow(/^Line 1: .*reorders x, y and z/));

  it('does not take an unnamed last column for R’s row names', () =>
    expect(() => read('x y z\n1 2 3 9\n2 2 3 9')).toThrow(/^Line 2: the header has 3 columns/));
});
