import { resolve } from 'node:path';
import type { Report, Section } from '@ncflow/report';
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
    .addOption(numbersOption('--lengths <list>', 'lengths L of the N-continuous smoother', '144'))
    .option('--modulation <name>', 'bpsk, qpsk, 16qam, 64qam, 256qam or 1024qam', '16qam')
    .option('--symbols <n>', 'OFDM symbols for each curve or point', parseNumber, defaults.symbols)
    .option('--seed <n>', 'picks the random numbers', parseNumber, 1)
    .option('--scheme <type|json>', "a scheme to add, such as wola (repeatable; default: the plugins')", collect)
    .option('--plugin <file>', 'a .ts or .js file that exports blocks of your own (repeatable)', collect)
    .option('--out <dir>', 'where the report goes', `out/${name}`)
    .hook('preAction', (command) => checkDestination(command.opts(), [], []));
}

const FINDINGS = 'findings';

/** The section with which a demo ends. */
export const findingsSection = (sentences: readonly string[]): Section => ({
  name: FINDINGS,
  heading: 'What this shows',
  text: sentences.join('\n'),
});

/** A label for use in a sentence, where its commas would mislead. */
export const inWords = (label: string): string => label.replace(/, (.*)/, ' ($1)');

export const listOf = (items: readonly string[]): string =>
  [items.slice(0, -1).join(', '), ...items.slice(-1)].filter(Boolean).join(' and ');

/** Prints a report's tables and then its findings, writes it, and says where it is. */
export function showReport(report: Report, out: string): Promise<void> {
  const tables = report.sections.flatMap(({ heading, table }) =>
    table ? `\n${heading}\n\n${tableToText(table)}` : [],
  );
  const findings = report.sections
    .filter(({ name }) => name === FINDINGS)
    .map(({ heading, text }) => `\n${heading}\n\n${text}`);
  return present({ text: [...tables, ...findings].join('\n'), report: () => report }, { out }, (page) =>
    print(`\nReport: ${resolve(page)}`),
  );
}
