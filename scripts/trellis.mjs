import { make } from './lib/steps.mjs';

// The command runs in this same process, so that signals and its exit code need no passing on.
if (make(process.argv[2] === 'serve' ? 'server' : 'command')) await import('../dist/cli.js');
else process.exitCode = 1;
