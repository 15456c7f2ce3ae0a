// The command line and the threads run from bundles, each with the bytecode that the build saved for it, and so start
// without compiling. Node 20 takes saved bytecode only through vm.Script, so the bundles are CommonJS.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

interface Module {
  exports: unknown;
}
type Bundle = (exports: unknown, require: (id: string) => unknown, module: Module, filename: string) => void;

const pathOf = (name: string): string => fileURLToPath(new URL(`../bundles/${name}`, import.meta.url));

/**
 * Bytecode suits only the Node that made it. Any other compiles the source, as does one with other V8 flags.
 * V8 knows a source only by its length, so a bundle that is edited by hand must lose its bytecode.
 */
export const bytecodePath = (name: string): string => pathOf(`${name}.${process.version}-${process.arch}.bytecode`);

export function compileBundle(name: string): Script {
  const [filename, saved] = [pathOf(name), bytecodePath(name)];
  const source = `(function (exports, require, module, __filename) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData: existsSync(saved) ? readFileSync(saved) : undefined });
}

const loaded = new Map<string, Module>();
const requirePackage = createRequire(import.meta.url);
const requireAny = (id: string): unknown => (id.startsWith('./') ? loadBundle(id.slice(2)) : requirePackage(id));

/** Runs a bundle once, and returns its exports. */
export function loadBundle(name: string): unknown {
  let module = loaded.get(name);
  if (!module) {
    loaded.set(name, (module = { exports: {} }));
    (compileBundle(name).runInThisContext() as Bundle)(module.exports, requireAny, module, pathOf(name));
  }
  return module.exports;
}
