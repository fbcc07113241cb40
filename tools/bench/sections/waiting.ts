import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '../../markdown.js';
import { interleave, median, weigh } from '../measure.js';
import { BER, COMMAND, ROOT } from '../ncflow.js';
import { type Section, type Settings, times, whole } from '../section.js';

interface Task {
  readonly name: string;
  /** A script within a checkout, and its arguments. */
  readonly args: readonly string[];
  readonly rounds: number;
}

/** With so few symbols, a run is all design. */
const design = (length: number): object => ({
  version: 1,
  link: 'nr-100-30khz',
  blocks: {
    bits: { type: 'bit-source', symbols: 10 },
    map: { type: 'mapper' },
    ifft: { type: 'ifft' },
    cp: { type: 'cp-insert' },
    smooth: { type: 'optimal-smoother', length },
    psd: { type: 'psd-sink' },
  },
  connections: [['bits', 'map', 'ifft', 'cp', 'smooth', 'psd']],
});

function tasksIn(folder: string, { rounds, isQuick }: Settings): Task[] {
  const [length, file] = [isQuick ? 64 : 2048, join(folder, 'design.json')];
  writeFileSync(file, JSON.stringify(design(length)));
  const out = ['--out', join(folder, 'out')];
  const few = isQuick ? ['--symbols', '400'] : [];
  const demo = (name: string): Task => ({ name, args: [`apps/${name}/dist/main.js`, ...few, ...out], rounds });
  const short = 2 * rounds + 1;
  return [
    { name: '`compare`', args: [COMMAND, 'compare', ...few], rounds },
    { name: '`reproduce`', args: [COMMAND, 'reproduce', ...(isQuick ? ['--quick'] : []), ...out], rounds: 1 },
    demo('psd-demo'),
    demo('ber-demo'),
    { name: '`run` of ber.json, 10 symbols', args: [COMMAND, 'run', BER, '--set', 'bits.symbols=10'], rounds: short },
    { name: '`sweep` of ber.json, 10 symbols', args: [COMMAND, 'sweep', BER, '--max-symbols', '10'], rounds: short },
    {
      name: `Design of \`optimal-smoother\`, length ${length}, nr-100-30khz`,
      args: [COMMAND, 'run', file],
      rounds: 1,
    },
  ];
}

async function rowOf(
  { name, args: [script, ...args], rounds }: Task,
  against: string,
  folder: string,
): Promise<string[]> {
  const runs = await interleave([ROOT, against], rounds, (checkout) => {
    // A journal from the last run would spare this one its work.
    rmSync(join(folder, 'out'), { recursive: true, force: true });
    return weigh({ command: [process.execPath, join(checkout, script), ...args] });
  });
  const seconds = runs.map((each) => median(each.map((run) => run.seconds)));
  const megabytes = runs.map((each) => median(each.map((run) => run.megabytes)));
  return [
    name,
    `${rounds}`,
    ...seconds.map((each) => each.toFixed(2)),
    times(seconds[1] / seconds[0]),
    ...megabytes.map(whole),
  ];
}

export const waiting: Section = {
  title: 'Waiting',
  async run(settings) {
    const { against } = settings;
    if (!against) return ['Skipped: it needs `--against DIR`, a built checkout of another version.'];
    const folder = mkdtempSync(join(tmpdir(), 'ncflow-bench-'));
    const rows: string[][] = [];
    try {
      for (const task of tasksIn(folder, settings)) rows.push(await rowOf(task, against, folder));
    } finally {
      rmSync(folder, { recursive: true });
    }
    return [
      'Whole processes on all cores, this version and the other in turn. Memory is the peak resident set.',
      table(['Task', 'Rounds', 'Seconds', "The other's", 'Speed', 'MB', "The other's"], rows),
    ];
  },
};
