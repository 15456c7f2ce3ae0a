// Which program computed a sample.
import { readFileSync } from 'node:fs';
import { lazy } from '../../shared/lazy.ts';

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), 'utf8');

/** As in `0.1.0+1f2e3d4c5b6a`. The build's digest of the sources tells two checkouts of one release apart. */
export const exactVersion = lazy(() => {
  const { version } = JSON.parse(read('../../../package.json')) as { version: string };
  return `${version}+${read('../sources.digest').trim()}`;
});
