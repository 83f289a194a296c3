import { make } from './lib/steps.mjs';

if (!make(process.argv[2])) process.exitCode = 1;
