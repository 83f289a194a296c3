// Compiling PGlite is most of what it costs to start an embedded database, and the tests start hundreds.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

/** V8 then optimises only the code that runs for long, and not all that a start passes through. */
export const QUICK_START = '--wasm-tiering-budget=1000000000';

// V8 shares a module's machine code with all threads while one copy is alive. This one outlives the test file.
const KEY = 'pglite.wasm';
if (!getEnvironmentData(KEY)) {
  setFlagsFromString(QUICK_START);
  const bytes = readFileSync(join(dirname(require.resolve('@electric-sql/pglite')), KEY));
  setEnvironmentData(KEY, new WebAssembly.Module(bytes));
}
