#!/usr/bin/env node
import { Command, runCommand } from '@ncflow/command';
import { VERSION } from '@ncflow/flowgraph/internal';

const commands: Record<string, () => Promise<Command>> = {
  run: async () => (await import('./run.js')).runFileCommand,
  sweep: async () => (await import('./sweep.js')).sweepCommand,
  analyze: async () => (await import('./analyze.js')).analyzeCommand,
  report: async () => (await import('./report.js')).reportCommand,
  compare: async () => (await import('./compare.js')).compareCommand,
  design: async () => (await import('./design.js')).designCommand,
  export: async () => (await import('./export.js')).exportCommand,
  measure: async () => (await import('./measure.js')).measureCommand,
  smooth: async () => (await import('./smooth.js')).smoothCommand,
  studio: async () => (await import('./studio.js')).studioCommand,
  reproduce: async () => (await import('./reproduce.js')).reproduceCommand,
  complexity: async () => (await import('./complexity.js')).complexityCommand,
  worker: async () => (await import('./worker.js')).workerCommand,
  check: async () => (await import('./check.js')).checkCommand,
  blocks: async () => (await import('./blocks.js')).blocksCommand,
  presets: async () => (await import('./presets.js')).presetsCommand,
  schema: async () => (await import('./schema.js')).schemaCommand,
};

const program = new Command('ncflow')
  .description('Shape OFDM spectra with flowgraphs of stream blocks.')
  .version(VERSION);
// A command loads alone, so that it pays for no other. Help and spelling advice need them all.
const [, , name] = process.argv;
const wanted = Object.hasOwn(commands, name) ? [commands[name]] : Object.values(commands);
for (const load of wanted) program.addCommand(await load());

await runCommand(program);
