import {
  bitSource,
  checkFlowgraph,
  createLink,
  defineBlock,
  ofdmTransmitter,
  runFlowgraph,
  runSweep,
  z,
} from '@ncflow/all';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyLink, captureWarnings, chunksOf, collect, smallLink as link, range, rechunk, testBlock } from '#testing';

const onSamples = (type, create, more = {}) =>
  defineBlock({ type, input: 'samples', output: 'samples', create, ...more });
const subtract = onSamples(
  'subtract',
  () => ({ process: (chunk, { other }) => ({ ...chunk, data: chunk.data.map((x, i) => x - other.data[i]) }) }),
  { sideInputs: { other: { kind: 'samples' } } },
);

/** The numbers 0, 1, 2… as samples in no symbol, in chunks of that size. */
let furthest = 0;
const ramp = defineBlock({
  type: 'ramp',
  output: 'samples',
  params: { samples: z.int().optional(), size: z.int().default(50) },
  create: ({ samples = Number.POSITIVE_INFINITY, size }) => ({
    sampleCount: samples,
    *batches() {
      for (let at = 0; at < samples; at += size) {
        furthest = at;
        yield { data: Float64Array.from(range(2 * Math.min(size, samples - at), 2 * at)), symbolCount: 0 };
      }
    },
  }),
});
const sent = (spec, symbols, seed = 1) =>
  bitSource({ link: spec, symbols, seed }).pipe(ofdmTransmitter({ scheme: { type: 'wola', length: 2 } }));
const minus = (a, b) => a.map((x, i) => x - (b[i] ?? 0));

describe('streams of samples', () => {
  test('join by position, whatever their framing, chunks and lengths, and the main one keeps its own', async () => {
    captureWarnings();
    const size = fc.integer({ min: 1, max: 9 });
    const shape = fc.record({
      isFramed: fc.boolean(),
      cpLength: fc.constantFrom(12, 5, [9, 3]),
      symbols: size,
      chunk: size,
    });
    const streamOf = ({ isFramed, cpLength, symbols, chunk }, seed) =>
      isFramed
        ? sent({ ...link, cpLength }, symbols, seed).pipe(rechunk(chunk))
        : ramp({ link, samples: 61 * symbols, size: 23 * chunk });
    await fc.assert(
      fc.asyncProperty(shape, shape, async (...shapes) => {
        const [main, other] = shapes.map(streamOf);
        const joined = main.pipe(subtract({ other }));
        expect(await collect(joined)).toEqual(minus(await collect(main), await collect(other)));
        expect(await collect(joined, 'points')).toEqual(await collect(main, 'points'));
      }),
      { numRuns: 150 },
    );
  });

  test('tell of what is left over, and of silence', async () => {
    const warnings = captureWarnings();
    await collect(ramp({ link, samples: 60 }).pipe(subtract({ other: ramp({ link, samples: 70 }) })));
    await collect(ramp({ link, samples: 60 }).pipe(subtract({ other: ramp({ link, samples: 45 }) })));
    expect(warnings()).toMatch(/the last 10 samples on port "other".*port "other" ended 15 samples before/s);
  });

  test('at unequal rates are refused, with the advice to resample', async () => {
    const other = sent({ ...link, oversample: 2 }, 3);
    await expect(collect(sent(link, 3).pipe(subtract({ other })))).rejects.toThrow(
      /960000 samples a second.*1920000.*resample/,
    );
  });

  test('hold back a source that never stops, also while the main one has sent nothing', async () => {
    const late = defineBlock({
      type: 'late',
      output: 'samples',
      create: () => ({
        async *batches() {
          await new Promise((resolve) => setTimeout(resolve, 50));
          yield { data: new Float64Array(20), symbolCount: 0 };
        },
      }),
    });
    expect((await collect(late({ link }).pipe(subtract({ other: ramp({ link }) })))).length).toBe(20);
    expect(furthest).toBeLessThan(50 * 20);
  });
});

describe('a kernel that gives bare samples', () => {
  const repeat = (times) =>
    onSamples('repeat', () => ({
      rateRatio: times,
      process: ({ data }) => ({
        data: Float64Array.from(range(times * data.length), (i) => data[2 * Math.floor(i / 2 / times) + (i % 2)]),
      }),
    }))();
  const lagging = (samples) =>
    onSamples('lagging', () => {
      let held = [];
      return {
        process({ data }) {
          const all = [...held, ...data];
          held = all.splice(Math.max(0, all.length - 2 * samples));
          return { data: Float64Array.from(all) };
        },
        flush: () => ({ data: Float64Array.from(held) }),
      };
    })();

  test('has them cut into the symbols that came in, however late they are', () =>
    fc.assert(
      fc.asyncProperty(anyLink, fc.integer({ min: 1, max: 400 }), async (spec, samples) => {
        const input = sent(spec, 6);
        const { data, tags } = await testBlock(input, lagging(samples));
        expect([data, tags.points]).toEqual([await collect(input), await collect(input, 'points')]);
      }),
      { numRuns: 15 },
    ));

  test('changes the link with the rate', async () => {
    const [chunk] = await chunksOf(sent(link, 4).pipe(repeat(3)));
    expect([chunk.stream.link, chunk.stream.sampleRateHz, chunk.symbolCount]).toEqual([
      createLink({ ...link, oversample: 3 }),
      3 * 960e3,
      4,
    ]);
  });

  test('loses the link and the tags at a rate that the link cannot follow', async () => {
    const thin = onSamples('thin', () => ({ rateRatio: 1 / 7, process: () => ({ data: new Float64Array(2) }) }));
    const [{ stream, symbolCount }] = await chunksOf(sent(link, 4).pipe(thin()));
    expect([stream.link, stream.tags, symbolCount]).toEqual([undefined, [], 0]);
    expect(stream.sampleRateHz).toBeCloseTo(960e3 / 7, 6);
  });
});

test("a user's tag rides along, is cut with its symbols, and is gone where a block drops it", async () => {
  const count = (chunk) => ({
    ...chunk,
    tags: { ...chunk.tags, index: Float64Array.from(range(chunk.symbolCount, chunk.firstSymbol)) },
  });
  const stamp = onSamples('stamp', () => ({ process: count }), { provides: ['index'] });
  const pass = (more) => onSamples('pass', () => ({ process: (chunk) => chunk }), more)();
  const tagged = sent(link, 7).pipe(stamp(), rechunk(2), pass({ needs: ['index'] }));
  expect([...(await collect(tagged, 'index'))]).toEqual(range(7));
  expect((await collect(tagged.pipe(pass({ drops: ['index'] })), 'index')).length).toBe(0);
  await expect(collect(tagged.pipe(pass({ drops: ['index'] }), pass({ needs: ['index'] })))).rejects.toThrow(
    'the tag "index"',
  );
});

describe('sources with links of their own', () => {
  const wide = { ...link, fftSize: 32, cpLength: 6, subcarriers: [[8, 11]], spacingHz: 30e3 };
  const blocks = {
    bits: { type: 'bit-source', symbols: 300 },
    tx: { type: 'ofdm-transmitter' },
    more: { type: 'bit-source', symbols: 600, link: wide },
    other: { type: 'ofdm-transmitter' },
    air: { type: 'subtract' },
    count: { type: 'count' },
    theirs: { type: 'count' },
  };
  const connections = [
    ['bits', 'tx', 'air', 'count'],
    ['more', 'other', 'air.other'],
    ['other', 'theirs'],
  ];
  const count = defineBlock({
    type: 'count',
    input: 'samples',
    create() {
      const sums = { samples: 0, energy: 0 };
      const process = ({ data }) =>
        Object.assign(sums, {
          samples: sums.samples + data.length / 2,
          energy: data.reduce((sum, x) => sum + x * x, sums.energy),
        });
      return { process, flush: () => sums };
    },
    merge: (a, b) => ({ samples: a.samples + b.samples, energy: a.energy + b.energy }),
  });
  const options = { blocks: [subtract, count, ramp], workers: 1 };

  test('send for equally long in a sweep', async () => {
    const { results } = (await runSweep({ link, blocks, connections }, { ...options, maxSymbols: 2000 })).points[0];
    expect([results.count.samples, results.theirs.samples]).toEqual([2000 * 76, 4000 * 38]);
    expect(results.count.energy / results.count.samples).toBeCloseTo(16 / 64 + 4 / 32, 2);
  });

  test('are not stretched if one stops early', async () => {
    const early = { ...options, set: { 'more.symbols': 100 }, onWarning() {} };
    const { results } = (await runSweep({ link, blocks, connections }, early)).points[0];
    expect(results).toEqual((await runFlowgraph({ link, blocks, connections }, early)).results);
  });

  test('a sink whose input never ends is refused', () =>
    expect(() =>
      checkFlowgraph(
        { link, blocks: { a: { type: 'ramp' }, b: { type: 'count' } }, connections: [['a', 'b']] },
        options,
      ),
    ).toThrow('never ends'));
});
