/** Prints the table of docs/schemes.md on what each scheme costs a receiver that finds its symbols by their CPs. */
import { type Block, createLink, defineBlock, runFlowgraph } from '@ncflow/all';
import { schemeOf } from '@ncflow/core/internal';
import { createRandom } from '@ncflow/dsp';
import { createRegistry } from '@ncflow/flowgraph/internal';
import { createSymbolFollower } from '@ncflow/ofdm/internal';

const link = createLink({ fftSize: 256, cpLength: 18, subcarriers: [[-36, 35]], spacingHz: 15e3, modulation: '16qam' });
const [TRIALS, SYMBOLS, OFFSET_HZ] = [60, 32, 4000];
const SNRS_DB = [3, 5, 10];
const SCHEMES = [
  { type: 'bypass' },
  { type: 'nc-precoder' },
  { type: 'td-smoother', length: 18 },
  { type: 'optimal-smoother', length: 18 },
  { type: 'optimal-smoother', length: 9 },
  { type: 'wola', length: 18 },
  { type: 'wola', length: 9 },
  { type: 'filtered-ofdm' },
  { type: 'memoryless-precoder' },
  { type: 'null-precoder' },
  { type: 'cancellation-carriers' },
];

const registry = createRegistry();
const period = link.sampleCount(0, 1);
const keepSink = defineBlock({
  type: 'keep-sink',
  description: 'Keeps the samples.',
  input: 'samples',
  create() {
    const pieces: number[][] = [];
    return { process: ({ data }) => void pieces.push([...data]), flush: () => pieces.flat() };
  },
});

async function transmit(scheme: { type: string }): Promise<Float64Array> {
  const blocks = {
    bits: { type: 'bit-source', symbols: TRIALS * (SYMBOLS + 2) },
    send: { type: 'ofdm-transmitter', ...(scheme.type !== 'bypass' && { scheme }) },
    move: { type: 'frequency-offset', offsetHz: OFFSET_HZ },
    keep: { type: 'keep-sink' },
  };
  const flowgraph = { link, blocks, connections: [Object.keys(blocks)] };
  return Float64Array.from((await runFlowgraph<{ keep: number[] }>(flowgraph, { blocks: [keepSink] })).results.keep);
}

const rms = (values: readonly number[]): number => Math.hypot(...values) / Math.sqrt(values.length);

/** RMS errors of timing in samples and of offset in Hz, and the share of trials that found nothing or the wrong subcarrier. */
function cell(sent: Float64Array, snrDb: number): string {
  const random = createRandom(`noise/${snrDb}`);
  const gaussian = (): number => Math.sqrt(-Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
  const [timing, offset]: number[][] = [[], []];
  for (let trial = 0; trial < TRIALS; trial++) {
    const from = trial * (SYMBOLS + 2) * period + Math.floor(random.uniform() * period);
    const follower = createSymbolFollower(link, SYMBOLS);
    follower.push(
      sent.slice(2 * from, 2 * (from + (SYMBOLS + 1) * period)).map((x) => x + 10 ** (-snrDb / 20) * gaussian()),
    );
    follower.flush();
    const found = follower.acquisition;
    if (!found || Math.abs(found.offsetHz - OFFSET_HZ) > link.spacingHz / 2) continue;
    timing.push(((from + found.sample + period / 2) % period) - period / 2);
    offset.push(found.offsetHz - OFFSET_HZ);
  }
  const lost = `${Math.round(100 * (1 - timing.length / TRIALS))}%`;
  return timing.length > 0 ? `${rms(timing).toFixed(1)}, ${rms(offset).toFixed(0)}, ${lost}` : 'all lost';
}

console.log(
  `| Scheme | ${SNRS_DB.map((snrDb) => `${snrDb} dB`).join(' | ')} |\n| --- |${' --: |'.repeat(SNRS_DB.length)}`,
);
for (const scheme of SCHEMES) {
  const sent = await transmit(scheme);
  const { definition } = registry.get(scheme.type) as Block;
  const name = `${schemeOf(definition)?.name ?? 'Plain OFDM'}${scheme.length ? `, L = ${scheme.length}` : ''}`;
  console.log(`| ${name} | ${SNRS_DB.map((snrDb) => cell(sent, snrDb)).join(' | ')} |`);
}
