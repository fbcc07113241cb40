import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLink } from '@ncflow/core';
import { table } from '../../markdown.js';
import { execute, median, type Program, timePrograms } from '../measure.js';
import { COMMAND, ROOT } from '../ncflow.js';
import { gnuRadio } from '../peers.js';
import { type Section, type Settings, times } from '../section.js';

const LINK = createLink('lte-5');
/** The symbols of a test vector on that link. */
const VECTOR_SYMBOLS = 28;

const TRANSMITTERS: Readonly<Record<string, object>> = {
  '`wola`': { scheme: 'wola' },
  '`optimal-smoother`': { scheme: 'optimal-smoother' },
  '`nc-precoder`': { scheme: 'nc-precoder' },
  '`filtered-ofdm`': { scheme: 'filtered-ofdm' },
  '`peak-reducer` at 3% and `wola`': { scheme: 'wola', peakEvmPercent: 3 },
};

/** Builds the export in that folder, and gives what sends a file of points through it. */
type Target = (folder: string) => Promise<(points: string) => Program['command']>;

const c: Target = async (folder) => {
  const sources = readdirSync(folder).flatMap((name) => (name.endsWith('.c') ? join(folder, name) : []));
  await execute({ command: ['cc', '-O2', ...sources, '-lm', '-o', join(folder, 'program')] });
  return (points) => ['sh', '-c', '"$0" < "$1" > /dev/null', join(folder, 'program'), points];
};

const gnuradio: Target = async (folder) => {
  await execute({ command: ['grcc', '--output', folder, join(folder, 'transmitter.grc')] });
  const [python] = gnuRadio.program('psd', 0)?.command ?? [];
  return (points) => [python, join(folder, 'transmitter.py'), '--points', points, '--samples', '/dev/null'];
};

async function samplesPerSecond(file: string, format: 'c' | 'gnuradio', { rounds, sized }: Settings): Promise<number> {
  const folder = `${file}-${format}`;
  await execute({
    command: [process.execPath, join(ROOT, COMMAND), 'export', file, '--format', format, '--out', folder],
  });
  const send = await { c, gnuradio }[format](folder);
  const [short, long] = [join(folder, `test-points.${format === 'c' ? 'cf64' : 'cf32'}`), join(folder, 'long')];
  const copies = sized(1200);
  writeFileSync(long, Buffer.concat(Array(copies).fill(readFileSync(short))));
  const programs = [short, long].map((points) => ({ command: send(points), cores: 1 }));
  const [startUp, seconds] = (await timePrograms(programs, rounds)).map(median);
  rmSync(folder, { recursive: true });
  return LINK.sampleCount(0, VECTOR_SYMBOLS * (copies - 1)) / (seconds - startUp);
}

export const exported: Section = {
  title: 'Exported transmitters',
  async run(settings) {
    if (!gnuRadio.program('psd', 0)) return ['Skipped: it needs GNU Radio, and a C compiler.'];
    const folder = mkdtempSync(join(tmpdir(), 'ncflow-bench-'));
    const rows: string[][] = [];
    try {
      for (const [name, params] of Object.entries(TRANSMITTERS)) {
        const file = join(folder, 'transmitter.json');
        const blocks = {
          bits: { type: 'bit-source' },
          tx: { type: 'ofdm-transmitter', ...params },
          psd: { type: 'psd-sink' },
        };
        writeFileSync(file, JSON.stringify({ link: 'lte-5', blocks, connections: [Object.keys(blocks)] }));
        const rates = [await samplesPerSecond(file, 'gnuradio', settings), await samplesPerSecond(file, 'c', settings)];
        rows.push([name, ...rates.flatMap((rate) => [(rate / 1e6).toFixed(1), times(rate / LINK.sampleRateHz)])]);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
    return [
      'LTE 5 MHz, which takes 7.68 million samples a second, from a file of points on one core, less start-up. C is float64, built with `-O2`.',
      table(['Transmitter', 'GNU Radio, Msample/s', 'Against real time', 'C, Msample/s', 'Against real time'], rows),
    ];
  },
};
