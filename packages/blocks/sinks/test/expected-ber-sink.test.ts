import { chartsOf, defineBlock, runFlowgraph, runSweep, sweepSections } from '@ncflow/all';
import { awgnBer } from '@ncflow/analysis';
import { resultsTable } from '@ncflow/report/internal';
import { describe, expect, test } from 'vitest';
import { range } from '#testing';

const link = { fftSize: 128, cpLength: 16, subcarriers: [[-24, 23]], spacingHz: 15_000, modulation: '16qam' };
const blockOf = (block) => (typeof block === 'string' ? { type: block } : block);

/** A plain transmitter, then these blocks. The last is `sink`. */
function flowgraphOf(after, { symbols = 100, seed = 1, precoder = 'bypass', ...changes } = {}) {
  const chain = [{ type: 'bit-source', symbols }, 'mapper', precoder, 'ifft', 'cp-insert', ...after].map(blockOf);
  const ids = chain.map((_, i) => (i === chain.length - 1 ? 'sink' : `b${i}`));
  const blocks = Object.fromEntries(chain.map((block, i) => [ids[i], block]));
  return { link: { ...link, ...changes }, seed, blocks, connections: [ids] };
}
const run = async (after, settings, options = {}) =>
  (await runFlowgraph(flowgraphOf(after, settings), { onWarning: () => {}, ...options })).results.sink;
const expected = (ebN0Db, more = {}) => ({ type: 'expected-ber-sink', ebN0Db, ...more });
const receiver = ['fft-demod', 'equalizer'];
const tdl = (profile, more = {}) => ({ type: 'tdl-channel', profile, ...more });
const amplifier = { type: 'rapp-amplifier', backOffDb: 4 };

test.each([
  ['bpsk', 1, 13.93],
  ['qpsk', 2, 13.93],
  ['16qam', 4, 17.86],
  ['64qam', 6, 22.32],
  ['256qam', 8, 27.09],
  ['1024qam', 10, 32.1],
])(
  '%s gives 1e-12 in AWGN from 2000 symbols, within a fiftieth of the closed form',
  async (modulation, bits, level) => {
    const levels = [level, -10, level + 2, 5];
    const { ebN0Db, ber, intervals } = await run([...receiver, expected(levels)], { modulation, symbols: 2000 });
    expect(ebN0Db).toEqual(levels);
    expect(Math.log10(ber[0])).toBeCloseTo(-12, 0);
    for (const [i, each] of levels.entries()) {
      expect(Math.abs(ber[i] / awgnBer(bits, bits * 10 ** (each / 10)) - 1)).toBeLessThan(0.02);
      expect((intervals[i][1] - intervals[i][0]) / ber[i]).toBeLessThan(0.02);
    }
  },
);

// Both see the same bits and fades, so only the noise's own scatter is left.
test.each([
  ['an amplifier', [amplifier], {}],
  ['a peak reducer', [], { link: { precoder: { type: 'peak-reducer', evmPercent: 12 } } }],
  ['fading', [tdl('EVA')], { level: 15 }],
  ['echoes beyond the CP, and Doppler', [tdl('ETU', { dopplerHz: 900 })], { level: 20, link: { cpLength: 2 } }],
  ['an MMSE equaliser', [tdl('EVA')], { equalize: [{ type: 'equalizer', method: 'mmse', noiseVariance: 0.1 }] }],
  ['no equaliser', [{ type: 'gain', db: -2 }], { equalize: [] }],
  ['a gain', [{ type: 'gain', db: -3 }], { link: { modulation: 'bpsk' } }],
  ['a taper', [], { demod: { type: 'fft-demod', taper: 64 }, link: { cpLength: 64 } }],
  ['resampling', [{ type: 'resample', up: 2, down: 1 }], {}],
  ['oversampling', [], { link: { oversample: 2, modulation: '64qam' } }],
  ['charged pilots and CP', [], { link: { pilots: 4 }, charges: { chargeCp: true, chargePilots: true } }],
])('it agrees with counted errors through %s', async (_, before, options) => {
  const { level = 7, demod = 'fft-demod', equalize = ['equalizer'], charges } = options;
  const settings = { symbols: 800, ...options.link };
  const noise = { type: 'awgn', ebN0Db: level, ...charges };
  const counted = await run([...before, noise, demod, ...equalize, 'demapper', 'ber-sink'], settings);
  const result = await run([...before, demod, ...equalize, expected([level], charges)], settings);
  expect(result).toMatchObject({ bits: counted.bits, noiseConvention: counted.noiseConvention });
  expect(counted.errors).toBeGreaterThan(300);
  expect(Math.abs(result.ber[0] * counted.bits - counted.errors)).toBeLessThan(3.5 * Math.sqrt(counted.errors));
});

describe('its intervals cover the true rate', () => {
  const coverage = (runs, truths) =>
    truths.map(
      (truth, i) =>
        runs.filter(({ intervals }) => intervals[i][0] <= truth && truth <= intervals[i][1]).length / runs.length,
    );
  async function runsOf(blocks, settings) {
    const runs = [];
    for (const seed of range(100)) runs.push(await run(blocks, { ...settings, seed }));
    return runs;
  }
  const narrow = { fftSize: 32, cpLength: 4, subcarriers: [[-8, 7]], spacingHz: 60_000 };

  test.each([
    ['flat fading', tdl('flat'), 200],
    ['EVA', tdl('EVA'), 200],
    ['slow fading', tdl('flat', { dopplerHz: 60 }), 200],
    ['one draw', tdl('flat', { dopplerHz: 0 }), 10],
  ])('in %s, also where deep fades make all the errors', async (_, channel, symbols) => {
    const levels = [0, 10, 20, 30, 40];
    const truths = levels.map((level) => (1 - Math.sqrt(1 / (1 + 10 ** (-level / 10)))) / 2);
    const runs = await runsOf([channel, ...receiver, expected(levels)], {
      ...narrow,
      cpLength: 6,
      modulation: 'qpsk',
      symbols,
    });
    // 95% of 100 runs scatters by 2.2%.
    expect(Math.min(...coverage(runs, truths))).toBeGreaterThanOrEqual(0.89);
  });

  test('where rare peaks of distortion make the errors', async () => {
    const blocks = [{ ...amplifier, backOffDb: 7 }, ...receiver, expected([8, 12, 13, 14, 18, 80])];
    const { ber } = await run(blocks, { ...narrow, symbols: 60_000, seed: 1000 });
    expect(Math.min(...coverage(await runsOf(blocks, { ...narrow, symbols: 200 }), ber))).toBeGreaterThanOrEqual(0.89);
  });
});

const own = (type, traits) =>
  defineBlock({
    type,
    description: 'A test.',
    input: 'subcarriers',
    output: 'subcarriers',
    ...traits,
    create: () => ({ process: (chunk) => chunk }),
  });

test.each([
  [[{ type: 'awgn', snrDb: 9 }, ...receiver], 'awgn before it adds noise'],
  [[{ type: 'awgn', snrDb: 9 }, { type: 'fir-filter', taps: [1, 0.1] }, ...receiver], 'awgn before it adds noise'],
  [['fft-demod', 'channel-estimator', 'equalizer'], 'channel-estimator before it estimates'],
  [['fft-demod', 'blind-equalizer'], 'blind-equalizer before it estimates'],
  [['synchronizer', ...receiver], 'synchronizer before it decides'],
  [['fft-demod', { type: 'nc-recovery', order: 1 }], 'nc-recovery before it decides'],
  [[...receiver, 'demapper', 'mapper'], 'demapper before it decides'],
  [['fft-demod', 'slicer', 'equalizer'], 'slicer before it decides'],
  [[...receiver, 'despread'], 'despread before it works on equalised points'],
])('it is refused after %j', async (before, message) => {
  const flowgraph = flowgraphOf([...before, expected([10])], { pilots: 4 });
  const blocks = [own('slicer', { decides: true }), own('despread')];
  await expect(runFlowgraph({ flowgraph, blocks })).rejects.toThrow(message);
});

test('it warns of a channel that is not equalised', async () => {
  const messages = [];
  await run([tdl('flat'), 'fft-demod', expected([10])], {}, { onWarning: ({ message }) => messages.push(message) });
  expect(messages).toEqual([expect.stringContaining('not equalised')]);
});

test('a sweep joins its trials, stops when every interval is narrow, and draws it', async () => {
  const flowgraph = flowgraphOf([tdl('flat'), ...receiver, 'bypass', expected([10, 0])], { modulation: 'qpsk' });
  const sweep = await runSweep(flowgraph, { maxWidth: 0.12, workers: 1 });
  const [{ stoppedBy, symbols, results }] = sweep.points;
  expect([stoppedBy, results.sink.bits]).toEqual(['width', 96 * symbols]);
  expect(symbols).toBeGreaterThan(4096);
  expect(Math.abs(results.sink.ber[0] / 0.023269 - 1)).toBeLessThan(0.1);
  expect(chartsOf(results.sink)[0].series[0].x).toEqual([0, 10]);
  expect(sweepSections(sweep)[0].chart.series[0].intervals).toHaveLength(2);
  expect(resultsTable(results).rows[0]).toEqual(['sink', 'ber@10dB', results.sink.ber[0]]);
  await expect(runSweep(flowgraph, { minErrors: 10, workers: 1 })).rejects.toThrow('use maxWidth');
});

test('a sweep draws a single Eb/N0 against what it varies', async () => {
  const flowgraph = flowgraphOf([amplifier, ...receiver, expected([12])]);
  const sweep = await runSweep(flowgraph, { vary: { 'b5.backOffDb': [2, 9] }, workers: 1 });
  const { x, y } = sweepSections(sweep)[0].chart.series[0];
  expect([x, y]).toEqual([[2, 9], sweep.points.map(({ results }) => results.sink.ber[0])]);
});
