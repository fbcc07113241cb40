import { resolve } from 'node:path';
import type { Report } from '@ncflow/report';
import { tableToText } from '@ncflow/report/internal';
import { Command, Option } from 'commander';
import { print } from './output.js';
import { checkDestination, present } from './present.js';
import { collect, parseNumber, parseValues } from './values.js';

/** The options that both demos take. */
export interface DemoFlags {
  readonly orders: number[];
  readonly lengths: number[];
  readonly modulation: string;
  readonly symbols: number;
  readonly seed: number;
  readonly out: string;
  readonly scheme?: string[];
  readonly plugin?: string[];
}

export const numbersOption = (flags: string, description: string, fallback: string): Option =>
  new Option(flags, description)
    .argParser((text) => [...new Set(parseValues(text, parseNumber))])
    .default(parseValues(fallback, parseNumber), fallback);

export function demoCommand(name: string, description: string, defaults: { orders: string; symbols: number }): Command {
  return new Command(name)
    .description(description)
    .addOption(numbersOption('--orders <list>', 'orders N', defaults.orders))
    .addOption(numbersOption('--lengths <list>', 'lengths L of the low-interference smooth signal', '144'))
    .option('--modulation <name>', 'bpsk, qpsk, 16qam, 64qam, 256qam or 1024qam', '16qam')
    .option('--symbols <n>', 'OFDM symbols for each curve or point', parseNumber, defaults.symbols)
    .option('--seed <n>', 'picks the random numbers', parseNumber, 1)
    .option('--scheme <type|json>', "a scheme to add (repeatable; default: the plugins')", collect)
    .option('--plugin <file>', 'a .ts or .js file that exports blocks of your own (repeatable)', collect)
    .option('--out <dir>', 'where the report goes', `out/${name}`)
    .hook('preAction', (command) => checkDestination(command.opts(), [], []));
}

/** Prints a report's tables, writes it, and says where it is. */
export function showReport(report: Report, out: string): Promise<void> {
  const tables = report.sections.flatMap(({ heading, table }) =>
    table ? `\n${heading}\n\n${tableToText(table)}` : [],
  );
  return present({ text: tables.join('\n'), report: () => report }, { out }, (page) =>
    print(`\nReport: ${resolve(page)}`),
  );
}
