#!/usr/bin/env node
import { loadStandalone } from '@ncflow/io/standalone';

// Users' code must share ncflow's modules, RxJS and zod, which Node loads from hundreds of files. Code runs only if an
// argument names it, so any other command can start from the standalone build of the same program, which is quicker.
const namesCode = process.argv.slice(2).some((argument) => /^--plugin|\.[mc]?[jt]s$/.test(argument));

// A stack trace is of use only in the readable build.
if (namesCode || process.env.NCFLOW_DEBUG) await import('./program.js');
else loadStandalone('./program.cjs');
