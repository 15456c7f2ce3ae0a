// A program written against the release's library. It prints what it got, as JSON.
import { createRequire } from 'node:module';
import { createSolver, InputError } from 'mirrorfield';

const scene = {
  frequency: '10 GHz',
  units: 'mm',
  mirror: { focalLength: 22, width: 36, height: '3 cm', offset: 4 },
  feeds: [{ position: [-2, 0, 1] }, { position: [7, 2, -1], voltage: 0.5, phase: 60 }],
};
const refusal = (error) => ({ isInputError: error instanceof InputError, name: error.name, key: error.key });

const solver = createSolver({ threads: 1 });
let progress;
const options = { signal: new AbortController().signal, onProgress: (latest) => (progress = latest) };
const antenna = await solver.solve(scene, options);
const grid = { plane: { axis: 'z', position: 5 }, window: [-20, 10, 25, 45], width: 3, height: 2 };
const layers = async (more) => {
  const values = await antenna.map({ ...grid, ...more });
  return { type: values.constructor.name, pixels: [...values] };
};

console.log(
  JSON.stringify({
    estimate: solver.estimate('paper'),
    antenna,
    progress,
    preset: (await solver.solve('dipole')).feeds,
    radiation: await antenna.radiation(options),
    probes: await antenna.probe(
      [
        [5, 40, 2],
        [0, -22, 15],
      ],
      options,
    ),
    mirrorProbes: await antenna.probe([[5, 40, 2]], { part: 'mirror' }),
    pattern: await antenna.pattern([{ theta: 80, phi: 70 }], options),
    map: await layers(options),
    layers: await layers({ channels: ['Ez', 'E'], part: 'mirror' }),
    flow: await layers({ channels: ['Sy'] }),
    badScene: await solver.solve({ feeds: [{ gap: -1 }] }).catch(refusal),
    badPoint: await antenna.probe([[0, NaN, 0]]).catch(refusal),
    aborted: await solver.solve('plate', { signal: AbortSignal.abort('enough') }).catch((reason) => reason),
    schemaType: createRequire(`${process.cwd()}/`)('mirrorfield/scene.schema.json').type,
  }),
);
await solver.close();
