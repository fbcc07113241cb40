import { Command, runCommand } from '@ncflow/command';
import { VERSION } from '@ncflow/flowgraph/internal';

/** By the question that they answer, as the manual has them. */
const groups: Record<string, Record<string, () => Promise<Command>>> = {
  'Which scheme?': {
    compare: async () => (await import('./commands/compare.js')).compareCommand,
    design: async () => (await import('./commands/design.js')).designCommand,
  },
  'Does it pass, and what does it cost in errors?': {
    run: async () => (await import('./commands/run.js')).runFileCommand,
    analyze: async () => (await import('./commands/analyze.js')).analyzeCommand,
    sweep: async () => (await import('./commands/sweep.js')).sweepCommand,
    report: async () => (await import('./commands/report.js')).reportCommand,
  },
  'What is in this file?': {
    measure: async () => (await import('./commands/measure.js')).measureCommand,
    smooth: async () => (await import('./commands/smooth.js')).smoothCommand,
  },
  'How do I build it?': {
    export: async () => (await import('./commands/export.js')).exportCommand,
  },
  'To make flowgraphs:': {
    studio: async () => (await import('./commands/studio.js')).studioCommand,
    check: async () => (await import('./commands/check.js')).checkCommand,
    blocks: async () => (await import('./commands/blocks.js')).blocksCommand,
    presets: async () => (await import('./commands/presets.js')).presetsCommand,
    schema: async () => (await import('./commands/schema.js')).schemaCommand,
  },
  'The paper:': {
    reproduce: async () => (await import('./commands/reproduce.js')).reproduceCommand,
    complexity: async () => (await import('./commands/complexity.js')).complexityCommand,
  },
  'More:': {
    worker: async () => (await import('./commands/worker.js')).workerCommand,
  },
};

const program = new Command('ncflow')
  .description('Shape OFDM spectra with flowgraphs of stream blocks.')
  .version(VERSION)
  .commandsGroup('More:')
  .helpCommand(true);
// A command loads alone, so that it pays for no other. Help and spelling advice need them all.
const [, , name] = process.argv;
const all = Object.entries(groups).flatMap(([group, commands]) =>
  Object.entries(commands).map(([name, load]) => ({ group, name, load })),
);
const named = all.filter((command) => command.name === name);
const wanted = named.length > 0 ? named : all;

async function start(): Promise<void> {
  if (name !== '--version') for (const { group, load } of wanted) program.addCommand((await load()).helpGroup(group));
  await runCommand(program);
}

// The standalone build is CommonJS, which cannot await here.
void start();
