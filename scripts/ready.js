// Makes the checkout ready to run: installs what is missing, and builds if a source is newer than the last build.
// It needs only Node. Its tools talk on standard error, which leaves standard output to the command that follows.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = ['server', 'shared', 'client', 'scripts'];
const STAMP = 'dist/.built';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

function run(message, command) {
  console.error(message);
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === locked[`node_modules/${name}`]?.version,
  );
}

/** Folders count too: deleting a file changes only its folder. */
function isBuilt() {
  const built = existsSync(STAMP) ? readJson(STAMP) : 0;
  const settings = readdirSync('.').filter((name) => /^(package|tsconfig|vite\.config)\b/.test(name));
  const sources = SOURCES.flatMap((folder) =>
    ['.', ...readdirSync(folder, { recursive: true })].map((path) => join(folder, path)),
  );
  return [...settings, ...sources].every((path) => statSync(path).mtimeMs < built);
}

if (!isInstalled())
  run('Installing dependencies', 'npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund');
if (!isBuilt()) {
  const started = Date.now();
  run('Building', 'node scripts/build.js');
  writeFileSync(STAMP, String(started));
}
