// Loads a server of its own on loopback, checks what its clients end with, and exits with 1 if anything is wrong.
import { parseArgs } from 'node:util';
import { createEngine } from '../dist/server/pool/engine.js';
import { pixelCentre, pointOnPlane } from '../dist/shared/results/grid.js';
import { parseScene } from '../dist/shared/scene/schema.js';
import { addressKey, TILE_SIZE, viewTiles } from '../dist/shared/wire/tiles.js';
import { health, LiveClient, PAPER_VIEW, spawnServer } from './bench/live-client.js';

/** Scene changes. The caches take about 800 to fill. */
const FULL_RUN = 1500;
const { values: flags } = parseArgs({
  options: { viewers: { type: 'string', default: '1000' }, changes: { type: 'string', default: String(FULL_RUN) } },
});
const [VIEWERS, CHANGES] = [Number(flags.viewers), Number(flags.changes)];
const TOKEN = 'load';
const DEADLINE_MINUTES = 20;
/** During the changes: how many watch, and after how many changes each thing happens. */
const WATCHERS = 10;
const EVERY = { swapWatcher: 5, fullMap: 10, newMirror: 100 };
const VIEW = { ...PAPER_VIEW, window: [-32 / 3, 32 / 3, -5, 7], width: 1920, height: 1080 };
const TILES = viewTiles({ ...VIEW, channels: ['E'] }).map(addressKey);
/** The pixels of each tile that are kept and checked, as [column, row]. */
const PIXELS = [
  [0, 0],
  [101, 173],
  [255, 255],
];

const mebibytes = (bytes) => Math.round(bytes / 2 ** 20);
const secondsSince = (start) => ((performance.now() - start) / 1000).toFixed(1);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function check(passed, text) {
  console.log(`  ${passed ? 'ok    ' : 'FAILED'} ${text}`);
  if (!passed) process.exitCode = 1;
}

const sceneAt = (step) =>
  parseScene({
    mirror: { shape: 'parabolic', focalLength: 3 + Math.floor(step / EVERY.newMirror) / 50, width: 5, height: 5 },
    feeds: [{ position: [0.8 * Math.sin(step / 17), 0.5 * Math.cos(step / 29), 0] }],
  });

/** A client that keeps a few pixels of each tile of the scene on show, as a page would keep them all. */
async function joinViewer(url, { view = VIEW, token } = {}) {
  const viewer = { pixels: new Map(), bytes: 0, stale: 0, errors: 0 };
  const listener = ({ type, sceneId, address, window, values }) => {
    if (type === 'error') viewer.errors++;
    if (type === 'complete') viewer.completed = sceneId;
    if (type === 'state' && sceneId !== viewer.sceneId) Object.assign(viewer, { sceneId, pixels: new Map() });
    if (values && sceneId !== viewer.sceneId) viewer.stale++;
    if (type !== 'tile') return;
    viewer.bytes += values.byteLength;
    viewer.pixels.set(addressKey(address), { window, found: PIXELS.map(([i, j]) => values[j * TILE_SIZE + i]) });
  };
  viewer.client = await LiveClient.connect(url, { listener, token });
  if (view) viewer.client.post({ type: 'view', view });
  return viewer;
}

const finished = (viewer, sceneId) =>
  viewer.completed === sceneId ||
  viewer.client.next((message) => message.type === 'complete' && message.sceneId === sceneId);

/** Compares every viewer's pixels with probes from a separate engine. */
async function checkPictures(viewers, scene) {
  const whole = viewers.filter(({ pixels }) => pixels.size === TILES.length && TILES.every((key) => pixels.has(key)));
  check(whole.length === viewers.length, `${whole.length} of ${viewers.length} hold all ${TILES.length} tiles`);
  if (whole.length === 0) return;

  const points = TILES.flatMap((key) => {
    const [u0, u1, v0, v1] = whole[0].pixels.get(key).window;
    return PIXELS.map(([i, j]) =>
      pointOnPlane(VIEW.plane, pixelCentre(u0, u1, TILE_SIZE, i), pixelCentre(v0, v1, TILE_SIZE, j)),
    );
  });
  const engine = createEngine({});
  const probes = await engine.probe(await engine.solve(scene), points);
  await engine.close();
  const errorOf = ({ pixels }) =>
    Math.max(
      ...TILES.flatMap((key) => pixels.get(key).found).map((value, i) => Math.abs(value / probes[i].magnitude - 1)),
    );
  const worst = Math.max(...whole.map(errorOf));
  check(worst < 1e-3, `${points.length} pixels of each are within ${worst.toExponential(1)} of separate probes`);
}

function checkConduct(viewers, { eventLoopDelayMs: { p99, max } }) {
  const faults = viewers.reduce((sum, { stale, errors }) => sum + stale + errors, 0);
  check(faults === 0, `${faults} stale frames or errors among ${viewers.length} clients`);
  console.log(`         event-loop delay: ${p99} ms at the 99th percentile, ${max} ms at most`);
}

/** The caches are full before the last two fifths of a full run, so nothing should grow then. */
function checkMemory(reports) {
  const fifths = (read) =>
    [0, 1, 2, 3, 4].map((i) => mean(reports.slice((i * reports.length) / 5, ((i + 1) * reports.length) / 5).map(read)));
  const resident = fifths(({ memory }) => memory.rss);
  const cached = fifths(
    ({ tiles, covers, engine }) => tiles.bytes + covers.bytes + engine.factorBytes + engine.solutionBytes,
  );
  const growth = resident[4] / resident[3] - 1;
  const change = `resident memory changes by ${(100 * growth).toFixed(1)} % from the fourth fifth of the run to the last`;
  if (CHANGES >= FULL_RUN) check(growth < 0.05, change);
  else console.log(`         ${change}; not judged, since so short a run does not fill the caches`);
  console.log(`         mean MiB in each fifth: ${resident.map(mebibytes).join(', ')}`);
  console.log(`         of which in caches: ${cached.map(mebibytes).join(', ')}`);
}

async function crowd({ url }) {
  console.log(`${VIEWERS} viewers without control in one room`);
  const viewers = [];
  for (let count = 0; count < VIEWERS; count++) viewers.push(await joinViewer(url, { view: null }));
  const extra = await LiveClient.connect(url).catch((refusal) => refusal);
  check(extra.code === 'limit', 'one more viewer is refused');
  const presenter = await LiveClient.connect(url, { token: TOKEN });
  await health(url, { reset: true });

  const start = performance.now();
  const { sceneId } = await presenter.request({ type: 'present', scene: sceneAt(0) }, 'state');
  for (const { client } of viewers) client.post({ type: 'view', view: VIEW });
  await Promise.all(viewers.map((viewer) => finished(viewer, sceneId)));
  const took = secondsSince(start);
  const report = await health(url);

  await checkPictures(viewers, sceneAt(0));
  check(report.tiles.started === TILES.length, `${report.tiles.started} tiles were computed`);
  checkConduct(viewers, report);
  const sent = mebibytes(viewers.reduce((sum, { bytes }) => sum + bytes, 0));
  console.log(`         ${sent} MiB sent in ${took} s; the server holds ${mebibytes(report.memory.rss)} MiB`);
}

async function churn({ url }) {
  console.log(`${CHANGES} scene changes, with clients joining and leaving`);
  const presenter = await joinViewer(url, { token: TOKEN });
  const everyone = [presenter];
  const watching = [];
  const reports = [];
  await health(url, { reset: true });

  const start = performance.now();
  for (let step = 1; step <= CHANGES; step++) {
    const { coarse, complete } = presenter.client.show({ scene: sceneAt(step) });
    if (step % EVERY.swapWatcher === 0) {
      watching.push(await joinViewer(url));
      everyone.push(watching.at(-1));
      if (watching.length > WATCHERS) await watching.shift().client.close();
    }
    await (step % EVERY.fullMap === 0 ? complete : coarse);
    if (step % EVERY.swapWatcher === 0) reports.push(await health(url));
  }
  const present = [presenter, ...watching];
  await Promise.all(present.map((viewer) => finished(viewer, presenter.sceneId)));
  const took = secondsSince(start);
  const report = await health(url);

  await checkPictures(present, sceneAt(CHANGES));
  checkConduct(everyone, report);
  checkMemory(reports);
  console.log(`         ${took} s in all`);
}

if (!(Number.isInteger(VIEWERS) && VIEWERS >= 1 && VIEWERS <= 5000 && CHANGES >= 25 && CHANGES <= 10_000)) {
  console.error('--viewers must be from 1 to 5000, and --changes from 25 to 10000.');
  process.exit(2);
}
setTimeout(() => {
  console.error(`Stopped: the run took more than ${DEADLINE_MINUTES} minutes.`);
  process.exit(1);
}, 60_000 * DEADLINE_MINUTES).unref();

for (const [part, ...limits] of [[crowd, '--max-viewers', String(VIEWERS)], [churn]]) {
  const server = await spawnServer('--token', TOKEN, ...limits);
  await part(server);
  await server.stop();
}
