import { Command, runCommand } from '@ncflow/command';
import { VERSION } from '@ncflow/flowgraph/internal';

const commands: Record<string, () => Promise<Command>> = {
  run: async () => (await import('./commands/run.js')).runFileCommand,
  sweep: async () => (await import('./commands/sweep.js')).sweepCommand,
  analyze: async () => (await import('./commands/analyze.js')).analyzeCommand,
  report: async () => (await import('./commands/report.js')).reportCommand,
  compare: async () => (await import('./commands/compare.js')).compareCommand,
  design: async () => (await import('./commands/design.js')).designCommand,
  export: async () => (await import('./commands/export.js')).exportCommand,
  measure: async () => (await import('./commands/measure.js')).measureCommand,
  smooth: async () => (await import('./commands/smooth.js')).smoothCommand,
  studio: async () => (await import('./commands/studio.js')).studioCommand,
  reproduce: async () => (await import('./commands/reproduce.js')).reproduceCommand,
  complexity: async () => (await import('./commands/complexity.js')).complexityCommand,
  worker: async () => (await import('./commands/worker.js')).workerCommand,
  check: async () => (await import('./commands/check.js')).checkCommand,
  blocks: async () => (await import('./commands/blocks.js')).blocksCommand,
  presets: async () => (await import('./commands/presets.js')).presetsCommand,
  schema: async () => (await import('./commands/schema.js')).schemaCommand,
};

const program = new Command('ncflow')
  .description('Shape OFDM spectra with flowgraphs of stream blocks.')
  .version(VERSION);
// A command loads alone, so that it pays for no other. Help and spelling advice need them all.
const [, , name] = process.argv;
const wanted = Object.hasOwn(commands, name) ? [commands[name]] : Object.values(commands);

async function start(): Promise<void> {
  if (name !== '--version') for (const load of wanted) program.addCommand(await load());
  await runCommand(program);
}

// The standalone build is CommonJS, which cannot await here.
void start();
