import { createLink, defineBlock, InputError, runFlowgraph, runSweep, tdSmoother } from '@ncflow/all';
import { fuse, moveNoise, planFlowgraph } from '@ncflow/flowgraph/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyLink, example, expectClose, smallLink } from '#testing';

const record = defineBlock({
  type: 'record',
  input: ['subcarriers', 'samples'],
  create() {
    const seen = { points: [], response: [], tags: new Set() };
    return {
      process({ data, tags }) {
        for (const value of data) seen.points.push(value);
        for (const value of tags.response ?? []) seen.response.push(value);
        for (const name of Object.keys(tags)) if (tags[name]) seen.tags.add(name);
      },
      flush: () => ({ ...seen, tags: [...seen.tags].sort() }),
    };
  },
});
const options = { blocks: [record], onWarning: () => {} };

function flowgraph(link, changes = {}, more = []) {
  const chain = {
    bits: { type: 'bit-source', symbols: 70 },
    map: 'mapper',
    ifft: 'ifft',
    cp: 'cp-insert',
    smooth: 'td-smoother',
    channel: 'eva-channel',
    first: 'bypass',
    second: 'bypass',
    demod: 'fft-demod',
    noise: { type: 'awgn', ebN0Db: 12 },
    equalize: 'equalizer',
    demap: 'demapper',
    ber: 'ber-sink',
  };
  const entries = Object.entries({ ...chain, seen: 'record', ...changes });
  return {
    link,
    blocks: Object.fromEntries(entries.map(([id, block]) => [id, block.type ? block : { type: block }])),
    connections: [Object.keys(chain), ['demod', 'seen'], ...more],
  };
}

const nodesOf = (graph, more) => planFlowgraph(graph, { ...options, ...more }).nodes;
const isFused = (graph, more) => !fuse(nodesOf(graph, more)).some(({ id }) => id === 'cp');

async function expectSameEitherWay(graph) {
  const [fused, whole] = await Promise.all(
    [true, false].map(async (fuse) => (await runFlowgraph(graph, { ...options, fuse })).results),
  );
  expectClose(fused.seen.points, whole.seen.points, 1e-12);
  expectClose(fused.seen.response, whole.seen.response, 0);
  expect([fused.seen.tags, fused.ber]).toEqual([whole.seen.tags, whole.ber]);
}

const upTo = (max, min = 0) => fc.integer({ min, max });
const withLead = (type, more) =>
  fc.tuple(upTo(24, 4), upTo(100)).map(([length, share]) => ({
    type,
    length,
    lead: share < 30 ? 0 : share % length,
    ...more,
  }));
const smoothers = fc.oneof(
  fc.constant('bypass'),
  fc.record({ type: fc.constant('td-smoother'), order: upTo(2), length: upTo(24, 12) }),
  withLead('wola'),
  withLead('optimal-smoother', { rank: 3, interferenceWeight: 0.01, regularization: 0.01 }),
);
const channels = ({ sampleRateHz }) =>
  fc.oneof(
    fc.constant('bypass'),
    fc.record({
      type: fc.constant('tdl-channel'),
      taps: fc.array(fc.tuple(upTo(1, -1), upTo(1)), { maxLength: 20 }).map((taps) => [1, ...taps]),
    }),
    fc.record({
      type: fc.constant('tdl-channel'),
      profile: fc.uniqueArray(upTo(60), { minLength: 1, maxLength: 4 }).map((thirds) => ({
        delaysNs: thirds.map((delay) => (1e9 * delay) / 3 / sampleRateHz),
        powersDb: thirds.map((delay) => -delay / 10),
      })),
      fractionalDelays: fc.boolean(),
      dopplerHz: fc.constantFrom(undefined, 0),
    }),
  );
/** Narrow bands in a long symbol, where the transform of a few samples has a low rank. */
const oversampled = anyLink.map((link) => createLink({ ...link, fftSize: 8 * link.fftSize }));
const anyStretch = fc.oneof(anyLink, oversampled).chain((link) => {
  const cp = Math.min(...link.cpPattern);
  const demod = fc
    .tuple(fc.oneof(fc.constant(0), upTo(cp)), fc.oneof(fc.constant(0), upTo(cp)))
    .map(([advance, taper]) => ({ type: 'fft-demod', advance, taper: Math.min(taper, cp - advance) }));
  const bits = upTo(70, 1).map((symbols) => ({ type: 'bit-source', symbols }));
  return fc.record({ bits, smooth: smoothers, channel: channels(link), demod }).map((parts) => flowgraph(link, parts));
});

describe('a fused stretch gives the points, the response and the errors of the whole one', () => {
  test('on any link, with any smoother and window, and echoes within the CP or beyond it', () =>
    fc.assert(
      fc.asyncProperty(anyStretch, async (graph) => {
        try {
          fc.pre(isFused(graph));
        } catch (error) {
          fc.pre(!(error instanceof InputError));
          throw error;
        }
        await expectSameEitherWay(graph);
      }),
      { numRuns: 150 },
    ));

  test.each([
    ['paper', 'td-smoother'],
    ['paper', { type: 'wola', length: 200, lead: 100 }],
    ['lte-5', { type: 'td-smoother', order: 2, length: 100 }],
  ])('on %s with %j', async (link, smooth) => {
    const graph = flowgraph(link, { smooth });
    expect(isFused(graph)).toBe(true);
    await expectSameEitherWay(graph);
  });
});

test('where the samples are needed, the IFFT is joined with its CP, and no bit of them changes', () =>
  fc.assert(
    fc.asyncProperty(anyLink, async (link) => {
      const graph = flowgraph(link, { smooth: 'bypass', channel: 'bypass', tap: 'record' }, [['cp', 'tap']]);
      expect(fuse(nodesOf(graph)).map(({ id }) => id)).not.toContain('ifft');
      const [fused, whole] = await Promise.all([true, false].map((fuse) => runFlowgraph(graph, { ...options, fuse })));
      expect(JSON.stringify(fused)).toBe(JSON.stringify(whole));
    }),
    { numRuns: 15 },
  ));

describe('a stretch stays as it is', () => {
  test.each([
    ['with a tap on its samples', { tap: 'papr-sink' }, [['smooth', 'tap']]],
    ['with an amplifier', { first: { type: 'rapp-amplifier', backOffDb: 6 } }],
    ['with noise on its samples', { first: { type: 'awgn', ebN0Db: 10 } }],
    ['with a channel that moves', { channel: { type: 'eva-channel', dopplerHz: 10 } }],
    ['with two channels', { first: 'eva-channel' }],
    ['with a smoother that is no transition', { smooth: { type: 'td-smoother', length: 'full' } }],
    ['with echoes longer than a symbol', { channel: { type: 'tdl-channel', taps: [...Array(2100).fill(0), 1] } }],
  ])('%s', (_, changes, more) => expect(isFused(flowgraph('paper', changes, more))).toBe(false));

  test("with a user's transition only if the user has changed what it does", () => {
    const own = (change) =>
      defineBlock({
        type: 'own',
        input: 'samples',
        output: 'samples',
        needs: ['ifftPoints'],
        create: (_, context) => change(tdSmoother.definition.create({ order: 1, window: 'hann' }, context)),
      });
    const fuses = (change) => isFused(flowgraph('paper', { smooth: 'own' }), { blocks: [record, own(change)] });
    expect([fuses((kernel) => kernel), fuses((kernel) => ({ ...kernel, process: (chunk) => chunk }))]).toEqual([
      true,
      false,
    ]);
  });
});

describe('noise in a sweep', () => {
  const noise = (snrDb, more) => ({ type: 'awgn', snrDb, ...more });
  const plain = { smooth: 'bypass', channel: 'bypass', noise: 'bypass', seen: 'evm-sink' };
  const sweep = (graph, more) => runSweep(graph, { ...options, workers: 1, maxSymbols: 4000, ...more });
  const staysOnSamples = (graph) =>
    moveNoise(nodesOf(graph)).some(({ role, stream }) => role?.is === 'noise' && stream.kind === 'samples');

  // 16 subcarriers of 64, so a mean |x|² of 0 dB is 6 dB over the link's.
  test.each([
    ['alone', { first: noise(10) }, 0.1],
    ['from two blocks', { first: noise(10), second: noise(10) }, 0.2],
    ['set from the power of the samples', { first: noise(10, { inputPowerDb: 0 }) }, 0.4],
    ['through a gain', { first: noise(10), second: { type: 'gain', db: -6 } }, 0.1],
    ['through an offset', { first: noise(10), second: { type: 'frequency-offset', offsetHz: 0 } }, 0.1],
  ])('keeps its level when it is moved: %s', async (_, changes, variance) => {
    const graph = flowgraph(smallLink, { ...plain, ...changes });
    graph.connections[1] = ['equalize', 'seen'];
    expect(staysOnSamples(graph)).toBe(false);
    const { points } = await sweep(graph);
    // 64,000 squared errors, so one standard deviation is 0.017 dB.
    expect(Math.abs(points[0].results.seen.sinrDb + 10 * Math.log10(variance))).toBeLessThan(0.07);
  });

  test.each([
    ['before a taper', { first: noise(10), demod: { type: 'fft-demod', taper: 4 } }],
    ['before a channel', { first: noise(10), second: 'eva-channel' }],
    ['before an amplifier', { first: noise(10), second: { type: 'rapp-amplifier', backOffDb: 3 } }],
    ['that a sink sees', { first: noise(10), tap: 'papr-sink' }, [['second', 'tap']]],
  ])('is not moved %s', (_, changes, more) =>
    expect(staysOnSamples(flowgraph(smallLink, { ...plain, ...changes }, more))).toBe(true),
  );

  test('is the very noise of an awgn after the FFT, and fuse: false leaves it on the samples', async () => {
    const errors = async (changes, fuse) => {
      const graph = flowgraph(smallLink, { ...plain, smooth: 'wola', channel: 'eva-channel', ...changes });
      return (await sweep(graph, { fuse })).points[0].results.ber.errors;
    };
    const byHand = await errors({ noise: noise(10) }, false);
    expect([await errors({ noise: noise(10) }), await errors({ first: noise(10) })]).toEqual([byHand, byHand]);
    expect(await errors({ first: noise(10) }, false)).not.toBe(byHand);
  });

  test("leaves no samples in the example's BER chain", () => {
    const kinds = fuse(moveNoise(nodesOf(example('ber')))).map(({ stream }) => stream.kind);
    expect(new Set(kinds)).toEqual(new Set(['bits', 'subcarriers']));
  });
});
