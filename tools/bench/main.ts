/** Measures ncflow beside its peers, and prints Markdown for docs/performance.md. */

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { printLine, runCommand } from '@ncflow/command';
import { InputError } from '@ncflow/core';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { describeMachine } from './machine.js';
import { COMMAND } from './ncflow.js';
import { gnuRadio, numPy } from './peers.js';
import type { Section } from './section.js';
import { bler } from './sections/bler.js';
import { blocks } from './sections/blocks.js';
import { chains } from './sections/chains.js';
import { curve } from './sections/curve.js';
import { doppler } from './sections/doppler.js';
import { exported } from './sections/exported.js';
import { ldpc } from './sections/ldpc.js';
import { memory } from './sections/memory.js';
import { queue } from './sections/queue.js';
import { scaling } from './sections/scaling.js';
import { startup } from './sections/startup.js';
import { waiting } from './sections/waiting.js';

const sections: Record<string, Section> = {
  chains,
  doppler,
  curve,
  ldpc,
  bler,
  exported,
  blocks,
  startup,
  waiting,
  memory,
  scaling,
  queue,
};

const print = (...paragraphs: string[]): void => console.log(`${paragraphs.join('\n\n')}\n`);

function checkout(folder: string): string {
  // npm runs the script in another folder than the one in which it was called.
  const path = resolve(process.env.INIT_CWD ?? '', folder);
  if (existsSync(join(path, COMMAND))) return path;
  throw new InvalidArgumentError(`${path} has no ${COMMAND}. Run "npm install" there, or give the full path.`);
}

async function bench(
  names: string[],
  { quick = false, rounds = quick ? 1 : 3, against }: { quick?: boolean; rounds?: number; against?: string },
): Promise<void> {
  if (!Number.isInteger(rounds) || rounds < 1) throw new InputError('--rounds takes a whole number, 1 or more.');
  const sized = (symbols: number): number => Math.ceil(quick ? symbols / 50 : symbols);
  print(
    `${describeMachine()} Medians of ${rounds} interleaved ${rounds === 1 ? 'round' : 'rounds'}.`,
    ...(quick ? ['**A quick run: start-up outweighs the work, so the ratios mean little.**'] : []),
    [gnuRadio, numPy].map(({ description }) => `- ${description}`).join('\n'),
  );
  for (const name of names.length > 0 ? names : Object.keys(sections)) {
    if (process.stderr.isTTY) printLine(`Measuring ${name}…`);
    print(`### ${sections[name].title}`, ...(await sections[name].run({ rounds, sized, isQuick: quick, against })));
  }
}

await runCommand(
  new Command('npm run bench --')
    .description('Measure ncflow beside GNU Radio, NumPy and IT++, and print Markdown.')
    .addArgument(new Argument('[sections...]', 'by default, all').choices(Object.keys(sections)))
    .option('--quick', 'one round at a fiftieth of the length, to see that it all works')
    .option('--rounds <n>', 'how often to measure each thing (default: 3)', Number)
    .option('--against <dir>', 'a built checkout of another version, for the section waiting', checkout)
    .action(bench),
);
