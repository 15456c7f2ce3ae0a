import { Option, type Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { type Limit, limitDensity, limitText } from '../../shared/results/exposure.ts';
import {
  CHANNELS,
  PLANE_AXES,
  type Channel,
  type FieldPart,
  type Plane,
  type Window,
} from '../../shared/results/grid.ts';
import { findPreset } from '../../shared/scene/presets.ts';
import {
  parseLength,
  parseLengths,
  parseNumber,
  plainText,
  splitList,
  unitSymbol,
} from '../../shared/text/quantities.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { quote, roundedApart } from '../../shared/text/wording.ts';
import { mapFile } from '../formats/map-file.ts';
import {
  checkMapRequest,
  holdsFullField,
  isPicture,
  MAP_FORMATS,
  type MapRequest,
  showsExposure,
} from '../formats/map-request.ts';
import { checkWritable, writeWhole } from '../formats/whole-file.ts';
import { defaultWindow } from './default-window.ts';
import {
  commandOnScene,
  dutyOption,
  examples,
  formatOf,
  from,
  limitOption,
  parseSize,
  partOption,
  type CommonOptions,
} from './options.ts';
import type { Report } from './output.ts';
import { runCommand, type Job } from './run.ts';

interface MapOptions extends CommonOptions {
  out: string;
  plane?: string;
  window?: string;
  size?: string;
  volume?: string;
  quantity?: Channel;
  part: FieldPart;
  scale?: MapRequest['scale'];
  range?: string;
  outline: boolean;
  limit?: Limit;
  duty?: number;
  background?: MapRequest['background'];
}

const LONGER_SIDE = 800;

function readPlane(text: string, scene: Scene): Plane {
  const match = /^([xyz])(?: ?=(.*))?$/.exec(plainText(text).toLowerCase());
  if (!match) throw new InputError(`${quote(text)} must be x=…, y=… or z=…, as in z=0`);
  return { axis: match[1] as Plane['axis'], position: parseLength(match.at(2) ?? '0', scene) };
}

function readWindow(text: string, scene: Scene): Window {
  const [u0, u1, v0, v1] = from('--window', () => parseLengths(text, ['U0', 'U1', 'V0', 'V1'], scene));
  return [u0, u1, v0, v1];
}

function readRange(text: string): [number, number] {
  const [low, high] = from('--range', () => splitList(text, ['LOW', 'HIGH']).map(parseNumber));
  return [low, high];
}

function readSize({ size, volume }: MapOptions, [u0, u1, v0, v1]: Window): number[] {
  if (volume !== undefined) return parseSize(size ?? '64x64x64', 3);
  if (size !== undefined) return parseSize(size, 2);
  return [u1 - u0, v1 - v0].map((side, _, sides) => Math.max(1, Math.round((LONGER_SIDE * side) / Math.max(...sides))));
}

function refuseIdleOptions(request: MapRequest): void {
  const { format, quantity, scale, range, outline, limit, duty, background } = request;
  if (quantity && quantity !== 'density' && holdsFullField(format)) {
    throw new InputError(
      `--quantity is for .npy, .png and .svg; a .${format} holds all of E and H, and can add only density.`,
    );
  }
  if (!isPicture(format) && (limit ?? background)) {
    throw new InputError(`--limit and --background are for .png and .svg, not for .${format}.`);
  }
  if (duty !== undefined && !showsExposure(request)) {
    throw new InputError('--duty scales the power density: give --quantity density, or a --limit.');
  }
  if (!isPicture(format) && (scale ?? range ?? !outline)) {
    throw new InputError(`--scale, --range and --no-outline are for .png and .svg, not for .${format}.`);
  }
}

function readRequest(scene: Scene, argument: string, options: MapOptions): MapRequest {
  const preset = findPreset(argument);
  const { plane: planeText, volume, range, part, scale, outline, limit, duty, background } = options;
  const quantity = options.quantity ?? (limit === undefined ? undefined : 'density');
  const plane = from('--plane', () =>
    planeText === undefined && preset ? preset.plane : readPlane(planeText ?? 'z', scene),
  );
  const suggested = preset?.plane.axis === plane.axis ? preset.window : defaultWindow(scene, plane.axis);
  const window = options.window === undefined ? suggested : readWindow(options.window, scene);
  const [width, height, depth] = readSize(options, window);
  const format = formatOf(options.out, MAP_FORMATS);
  const request: MapRequest = {
    format,
    plane,
    window,
    width,
    height,
    part,
    quantity,
    scale,
    outline,
    limit,
    duty,
    background,
  };
  if (volume !== undefined) {
    const [low, high] = from('--volume', () => parseLengths(volume, ['W0', 'W1'], scene));
    request.volume = { from: low, to: high, depth };
  }
  if (range !== undefined) request.range = readRange(range);
  refuseIdleOptions(request);
  checkMapRequest(request, scene);
  return request;
}

function extentText({ plane, window, volume, width, height }: MapRequest, { units }: Scene): string {
  const [u, v] = PLANE_AXES[plane.axis];
  const [[u0, u1], [v0, v1]] = [0, 2].map((i) => roundedApart(window[i], window[i + 1], 10));
  const across = volume ? `from ${volume.from} to ${volume.to}` : `= ${plane.position}`;
  const size = [width, height, ...(volume ? [volume.depth] : [])].join('x');
  return `${size} samples; ${u} from ${u0} to ${u1}, ${v} from ${v0} to ${v1}, ${plane.axis} ${across} ${unitSymbol(units)}`;
}

async function map(
  { engine, scene, solve, work, addWarnings }: Job,
  argument: string,
  options: MapOptions,
): Promise<Report> {
  const request = readRequest(scene, argument, options);
  checkWritable(options.out, [argument]);
  let colours: { legend: string; range: number[]; isZero: boolean } | undefined;
  const file = mapFile(engine, await solve(), request, { ...work, onColours: (chosen) => (colours = chosen) });
  await writeWhole(options.out, file);
  const { format, plane, window, width, height, volume, part, limit, duty = 1 } = request;
  if (colours?.isZero) {
    addWarnings([`${options.quantity ?? 'E'} is zero on this plane, to within round-off, so the picture is blank.`]);
  }
  const key = colours && !colours.isZero ? `\nColours: ${colours.legend}, from ${colours.range.join(' to ')}` : '';
  const contour = limit === undefined ? '' : `\nContour: ${limitText(limit, scene.frequency)}`;
  const exposure = showsExposure(request) && { duty, limit: limit && limitDensity(limit, scene.frequency) };
  return {
    json: {
      file: options.out,
      format,
      units: scene.units,
      plane,
      window,
      width,
      height,
      volume,
      part,
      colours,
      ...exposure,
    },
    text: () =>
      `Wrote ${options.out}: ${extentText(request, scene)}${key}${contour}${exposure ? `\n${EXPOSURE_CAVEAT}` : ''}`,
  };
}

export const mapCommand = (): Command =>
  commandOnScene('map', 'the field on a plane or in a volume, to a file')
    .requiredOption(
      '--out <file>',
      `its ending picks the format: ${MAP_FORMATS.map((ending) => `.${ending}`).join(' ')}`,
    )
    .option(
      '--plane <axis=position>',
      'the axes u, v are x, y for z=; x, z for y=; y, z for x= (default: z=0, or the preset’s)',
    )
    .option('--window <u0,u1,v0,v1>', 'in the scene’s units (default: all the metal, with room around it)')
    .option('--size <WxH>', `samples, at pixel centres (default: ${LONGER_SIDE} on the longer side)`)
    .option('--volume <w0,w1>', 'fill this span of the plane’s axis; the size is then WxHxD (default: 64x64x64)')
    .addOption(
      new Option(
        '--quantity <name>',
        'for .npy and pictures; any format takes density (default: E, its magnitude)',
      ).choices(CHANNELS),
    )
    .addOption(partOption())
    .addOption(
      new Option(
        '--scale <scale>',
        'of a picture’s colours (default: db; linear for a plane wave with no --range)',
      ).choices(['db', 'linear']),
    )
    .option('--range <low,high>', 'of a picture’s colours, on that scale (default: automatic)')
    .option('--no-outline', 'do not draw the metal on a picture')
    .addOption(limitOption('draw its contour on a picture, by default of the density'))
    .addOption(dutyOption())
    .addOption(
      new Option('--background <colour>', 'of a picture; light is for print (default: dark)').choices([
        'dark',
        'light',
      ]),
    )
    .addHelpText(
      'after',
      examples(
        'map paper --plane z=0 --window -6,6,-5,7 --size 1024x1024 --out field.npy',
        'map line-feed --out figure.svg',
        'map antenna.yaml --limit fcc-public --duty 50% --background light --out zone.svg',
        'map paper --window -4,4,-4,4 --volume -3,3 --size 64x64x48 --out volume.vti',
      ),
    )
    .action((argument: string, options: MapOptions) =>
      runCommand(argument, options, (job) => map(job, argument, options)),
    );
