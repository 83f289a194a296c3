import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, relative } from 'node:path';
import { compileFunction } from 'node:vm';
import { transformSync } from 'esbuild';
import type { Fields } from '../base/objects';
import { messageOf, OperatorError } from '../base/operator-error';
import { describeBuildFailure, importMetaOf } from './esbuild';

/** Stands for any import: it can be called, constructed, spread and read from, and gives itself back. */
const INERT: object = new Proxy(function () {}, {
  get(_, key) {
    if (key === Symbol.iterator) return () => [].values();
    if (key === Symbol.toPrimitive) return () => '';
    return key === 'defineConfig' ? (config: unknown) => config : INERT;
  },
  apply: () => INERT,
  construct: () => INERT,
  getPrototypeOf: () => INERT,
});

/**
 * Runs a config file with nothing behind its imports but Node's own modules, to learn the paths in it. The real imports
 * may need the code that is yet to be generated at those paths, packages that are not installed, or settings.
 */
export function readLiteralConfig(file: string): Fields {
  const module: { exports: { default?: unknown } } = { exports: {} };
  const load = (name: string): unknown => (isBuiltin(name) ? createRequire(file)(name) : INERT);
  try {
    const source = readFileSync(file, 'utf8');
    const options = { loader: 'ts', format: 'cjs', sourcefile: relative('.', file), logLevel: 'silent' } as const;
    const { code } = transformSync(source, { ...options, define: importMetaOf(file) });
    const run = compileFunction(code, ['module', 'exports', 'require', '__filename', '__dirname']);
    Reflect.apply(run, undefined, [module, module.exports, load, file, dirname(file)]);
  } catch (error) {
    throw new OperatorError(describeBuildFailure(error) ?? `${relative('.', file)}: ${messageOf(error)}`);
  }
  return Object(module.exports.default ?? module.exports) as Fields;
}

/** One of the paths in such a config. */
export function literalPath(value: unknown, name: string, file: string): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  throw new OperatorError(
    `${relative('.', file)}: "${name}" is read before any import. Write the path out, in quotes.`,
  );
}
