// The direction of imports, types included. docs/architecture.md gives the reasons.

/** Each layer may import those after it, and never one before. */
const LAYERS = [
  'server/(cli/|library)',
  'server/live/',
  'server/sweep/',
  'server/formats/',
  'server/pool/',
  'server/physics/',
  'server/kernels/',
  'shared/',
];
const PHYSICS = ['(near|far)/', 'solve/', 'model', 'sources/', 'bodies/', 'numerics/'].map(
  (room) => `server/physics/${room}`,
);

const oneWay = (layers) =>
  layers.slice(1).map((layer, i) => ({
    name: 'imports-point-one-way',
    from: { path: `^${layer}` },
    to: { path: `^(${layers.slice(0, i + 1).join('|')})` },
  }));

const rules = [
  { name: 'no-circles', from: {}, to: { circular: true } },
  ...oneWay(LAYERS),
  ...oneWay(PHYSICS),
  { name: 'pages-import-no-server', from: { path: '^(client|shared)/' }, to: { path: '^server/' } },
  { name: 'nothing-imports-the-pages', from: { path: '^(server|shared)/' }, to: { path: '^client/' } },
  { name: 'shared-needs-no-node', from: { path: '^shared/' }, to: { dependencyTypes: ['core'] } },
  {
    name: 'ask-a-body-not-its-kind',
    from: { pathNot: '^server/physics/bodies/' },
    to: { path: '^server/physics/bodies/(cylinder|dish)/' },
  },
  {
    name: 'ask-a-shape-not-its-kind',
    from: { pathNot: '^(shared/scene/shapes|server/physics/bodies)/' },
    to: { path: '^shared/scene/shapes/(cylinder|dish)' },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { tsPreCompilationDeps: true, exclude: { path: 'node_modules' } },
};
