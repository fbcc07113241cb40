export { Command } from 'commander';
export { type DemoFlags, demoCommand, findingsSection, inWords, listOf, numbersOption, showReport } from './demo.js';
export { addedSchemes } from './demo-schemes.js';
export { guardStandardOutput, print, toJson } from './output.js';
export { checkDestination, type Outcome, present, RESULTS_FILE } from './present.js';
export { printLine, printWarning, withProgress } from './progress.js';
export { runCommand } from './run-command.js';
export { interruptSignal } from './signals.js';
export { collect, parseNumber, parseRatio, parseValues, readBlock } from './values.js';
