import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { table } from '../../markdown.js';
import { execute, interleave, median } from '../measure.js';
import { BER, flowgraphIn, PSD, pathOf } from '../ncflow.js';
import { type Section, type Settings, whole } from '../section.js';

const SYMBOLS = 4000;

const OPTIMAL = { type: 'optimal-smoother', length: 144, guard: 32 };

/** µs a symbol, by the type of block. */
async function profile(file: string, set: object, kernels?: string): Promise<Record<string, number>> {
  const register = pathToFileURL(pathOf('../register.mjs')).href;
  const command = [process.execPath, '--import', register, pathOf('probes/time-blocks.ts'), file, JSON.stringify(set)];
  return JSON.parse((await execute({ command, env: { NCFLOW_KERNELS: kernels } })).stdout);
}

async function rowsOf(file: string, { rounds, sized }: Settings): Promise<string[][]> {
  const set = { 'bits.symbols': sized(SYMBOLS) };
  const profiles = await interleave([undefined, 'portable'], rounds, (kernels) => profile(file, set, kernels));
  return Object.keys(profiles[0][0]).map((name, i) => {
    const [simd, portable] = profiles.map((runs) => median(runs.map((run) => run[name])));
    return [i === 0 ? basename(file) : '', name, simd.toFixed(1), portable.toFixed(1)];
  });
}

async function compareSmoothers({ rounds, sized }: Settings): Promise<string> {
  const times = await interleave(
    [OPTIMAL, flowgraphIn(PSD).blocks.smooth],
    rounds,
    async (smooth) => (await profile(PSD, { 'bits.symbols': sized(SYMBOLS), smooth }))[smooth.type],
  );
  const ratio = median(times[0]) / median(times[1]);
  return (
    `In psd.json, \`optimal-smoother\` with a length of ${OPTIMAL.length} and a guard of ${OPTIMAL.guard} takes ` +
    `${ratio.toFixed(2)}× the time of \`td-smoother\`.`
  );
}

export const blocks: Section = {
  title: 'Blocks',
  run: async (settings) => [
    `µs a symbol on one thread, over ${whole(settings.sized(SYMBOLS))} symbols after a warm-up, with every sample computed. Portable is \`NCFLOW_KERNELS=portable\`.`,
    table(
      ['Flowgraph', 'Block', 'SIMD', 'Portable'],
      [...(await rowsOf(BER, settings)), ...(await rowsOf(PSD, settings))],
    ),
    await compareSmoothers(settings),
  ],
};
