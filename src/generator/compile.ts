import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { OperatorError } from '../base/operator-error';
import { PACKAGE_ROOT } from '../base/package';
import { describeBuildFailure } from './esbuild';
import { writeFile } from './files';

function locate(name: string, folder: string): string | undefined {
  try {
    return realpathSync(createRequire(join(folder, 'package.json')).resolve(name));
  } catch {
    return undefined;
  }
}

/**
 * A schema cannot be built from two copies of graphql or Nexus. An installed Trellis shares them with the project as
 * peers. One that is linked, or run from elsewhere, does not, so the project is pointed at that one's copies.
 */
function sharedPackages(folder: string): Plugin {
  return {
    name: 'shared packages',
    setup(compiler) {
      compiler.onResolve({ filter: /^(trellis|graphql|nexus|zod)(\/|$)/ }, ({ path }) => {
        const [own, ours] = [locate(path, folder), locate(path, PACKAGE_ROOT)];
        // Any zod will do, and the project's own is the one that its validators were written for.
        const isUsable = own === ours || (own !== undefined && path.startsWith('zod'));
        return { path: isUsable || !ours ? path : ours, external: true };
      });
    },
  };
}

/** A monorepo's own packages often export TypeScript, which Node cannot load. They are compiled with the project. */
const sourcePackages: Plugin = {
  name: 'source packages',
  setup(compiler) {
    compiler.onResolve({ filter: /^[@\w]/ }, ({ path, resolveDir }) => {
      const file = locate(path, resolveDir);
      return file && /\.([cm]?ts|tsx)$/.test(file) ? { path: file } : undefined;
    });
  },
};

/** In the one file that a project becomes, `import.meta` and `__dirname` stand for trellis.config.ts and its folder. */
const PRELUDE = `__dirname = require('node:path').dirname(__dirname);
__filename = require('node:path').join(__dirname, 'trellis.config.ts');
const __importMeta = { url: require('node:url').pathToFileURL(__filename).href, filename: __filename, dirname: __dirname };`;

/** Compiles the project's own files into one, leaving packages where they are. Returns the files that went in. */
export async function compile(
  root: string,
  entry: Pick<BuildOptions, 'entryPoints' | 'stdin' | 'sourcemap'>,
  outfile: string,
): Promise<string[]> {
  const { metafile, outputFiles } = await build({
    ...entry,
    absWorkingDir: root,
    outfile,
    write: false,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    // With `import()`, a project could not be loaded under Jest.
    supported: { 'dynamic-import': false },
    banner: { js: `'use strict';\n${PRELUDE}` },
    define: { 'import.meta': '__importMeta' },
    sourcesContent: false,
    metafile: true,
    logLevel: 'silent',
    plugins: [sharedPackages(dirname(outfile)), sourcePackages],
  }).catch((error: unknown) => {
    const failure = describeBuildFailure(error);
    throw failure ? new OperatorError(failure) : error;
  });
  for (const { path, text } of outputFiles) writeFile(join(dirname(outfile), basename(path)), text);
  return Object.keys(metafile.inputs);
}
