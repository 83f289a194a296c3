import { ROOT } from './lib/run.mjs';
import { make } from './lib/steps.mjs';

// npm runs this before it packs the project, and when another project installs it from Git. It also runs it after a
// plain install in the checkout, which needs no build and may have left out the tools for one.
const { npm_command: command, INIT_CWD: startedIn = ROOT } = process.env;
const isPlainInstall = !['pack', 'publish'].includes(command) && startedIn.startsWith(ROOT);

if (!isPlainInstall && !make('package')) process.exitCode = 1;
