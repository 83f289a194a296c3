import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

// V8 shares a WebAssembly module's machine code with all threads for as long as one copy is alive. Keeping a copy from
// one test file to the next spares each embedded database the compiling.
const KEY = 'pglite.wasm';
if (!getEnvironmentData(KEY)) {
  const bytes = readFileSync(join(dirname(require.resolve('@electric-sql/pglite')), KEY));
  setEnvironmentData(KEY, new WebAssembly.Module(bytes));
}
