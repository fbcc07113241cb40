import { runFlowgraph } from '@ncflow/flowgraph';
import { table } from '../../markdown.js';
import { interleave, median, secondsOf } from '../measure.js';
import { BER, flowgraphIn } from '../ncflow.js';
import { type Section, whole } from '../section.js';

interface Size {
  readonly fftSize: number;
  readonly symbols: number;
}

/** The paper's link in proportion: an eighth of the bins used, and the same CP in seconds. */
function run({ fftSize, symbols }: Size): Promise<unknown> {
  const cpLength = (fftSize * 144) / 2048;
  const link = {
    'link.fftSize': fftSize,
    'link.cpLength': cpLength,
    'link.subcarriers': [[-fftSize / 16, fftSize / 16 - 1]],
  };
  const set = { ...link, 'smooth.length': cpLength, 'bits.symbols': symbols };
  return runFlowgraph(flowgraphIn(BER), { set, fuse: false });
}

async function tableOf(sizes: readonly Size[], rounds: number): Promise<string> {
  for (const size of sizes) await run({ ...size, symbols: Math.ceil(size.symbols / 20) });
  const seconds = (await interleave(sizes, rounds, (size) => secondsOf(() => run(size)))).map(median);
  const rows = sizes.map(({ fftSize, symbols }, i) => {
    const microseconds = (1e6 * seconds[i]) / symbols;
    const nanoseconds = (1000 * microseconds) / (fftSize * Math.log2(fftSize));
    return [whole(fftSize), whole(symbols), seconds[i].toFixed(2), microseconds.toFixed(1), nanoseconds.toFixed(2)];
  });
  return table(['FFT size M', 'Symbols', 'Seconds', 'µs a symbol', 'ns / (M log₂ M)'], rows);
}

export const scaling: Section = {
  title: 'Scaling',
  async run({ rounds, sized }) {
    const byLength = [2000, 8000, 32_000].map((symbols) => ({ fftSize: 2048, symbols: sized(symbols) }));
    const byFft = [512, 2048, 8192, 32_768].map((fftSize) => ({ fftSize, symbols: sized(2 ** 24 / fftSize) }));
    return [
      'examples/ber.json on one thread, with every sample computed and without start-up. Time is linear in symbols if the µs a symbol stay level:',
      await tableOf(byLength, rounds),
      'With the band and the CP in proportion to the FFT, time follows M log M if the last column stays level:',
      await tableOf(byFft, rounds),
    ];
  },
};
