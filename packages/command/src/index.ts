export { tableToText } from '@ncflow/report/internal';
export { Command } from 'commander';
export { type DemoFlags, demoCommand, numbersOption, showReport } from './demo.js';
export { printLine, printWarning, withProgress } from './progress.js';
export { runCommand } from './run-command.js';
export { interruptSignal } from './signals.js';
export { parseNumber, parseValues } from './values.js';
