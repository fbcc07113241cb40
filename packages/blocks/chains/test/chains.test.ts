import * as nc from '@ncflow/all';
import { createRegistry, schemesIn } from '@ncflow/flowgraph/internal';
import fc from 'fast-check';
import { lastValueFrom, pipe, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { collect, example, ncflowJson, scratch, smallLink } from '#testing';

const quiet = { onWarning: () => {} };
const source = (seed = 1) => nc.bitSource({ link: smallLink, symbols: 20, seed });
const schemes = { ...example('schemes'), link: smallLink };
const small = { 'bits.symbols': 200, 'tx.scheme': 'wola' };
const failure = (flowgraph, options) => {
  try {
    nc.checkFlowgraph(flowgraph, options);
  } catch (error) {
    return error.message;
  }
};

describe('ofdm-transmitter', () => {
  it.each(schemesIn(createRegistry()).map((block) => [block.type, block]))(
    'gives the samples of %s wired by hand',
    async (type, block) => {
      const params = type === 'filtered-ofdm' ? { guard: 4 } : {};
      const ofdm = pipe(nc.ifft(), nc.cpInsert());
      const byHand = await collect(
        source().pipe(nc.mapper(), type.includes('precoder') ? pipe(block(params), ofdm) : pipe(ofdm, block(params))),
      );
      for (const scheme of [{ type, ...params }, block(params)])
        expect(await collect(source().pipe(nc.ofdmTransmitter({ scheme })))).toEqual(byHand);
    },
  );

  it('and the receiver give the results of a link wired by hand, simulated or exact', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, isPrecoded) => {
        const scheme = isPrecoded ? { type: 'nc-precoder', order: 1 } : { type: 'wola', length: 4 };
        const common = { seed, link: smallLink, 'bits.symbols': 60 };
        const byHand = isPrecoded ? { precode: scheme, smooth: 'bypass', recover: 'nc-recovery' } : { smooth: scheme };
        for (const perform of [nc.runFlowgraph, nc.analyzeFlowgraph]) {
          const { results } = await perform(schemes, {
            ...quiet,
            set: { ...common, 'tx.scheme': scheme, 'noise.ebN0Db': 20 },
          });
          const { ber } = (await perform(example('ber'), { ...quiet, set: { ...common, ...byHand } })).results;
          expect([results.ber.ber, results.ber.errors]).toEqual([ber.ber, ber.errors]);
          expect(ber.ber === undefined).toBe(isPrecoded && perform === nc.analyzeFlowgraph);
        }
      }),
      { numRuns: 6 },
    );
  });

  it('sweeps over schemes and their parameters, from a pipe too', async () => {
    const vary = { 'tx.scheme.order': [0, 2], 'tx.scheme': ['nc-precoder', 'td-smoother'] };
    const { points } = await nc.runSweep(schemes, { ...quiet, set: { 'bits.symbols': 600 }, vary, workers: 1 });
    const aclrs = points.map(({ results }) => results.aclr.lowerDb);
    expect([aclrs[2] > aclrs[0] + 3, new Set(aclrs).size]).toEqual([true, 4]);
    const piped = nc.checkFlowgraph(
      source().pipe(nc.ofdmTransmitter({ scheme: nc.wola({ length: 4 }) }), nc.paprSink()),
    );
    expect(piped.blocks['ofdm-transmitter'].scheme).toEqual({ type: 'wola', length: 4 });
  });

  it.each([
    [
      { 'tx.scheme': 'wolla' },
      'setting tx.scheme: block "tx", parameter "scheme": unknown block type "wolla". Did you mean "wola"?',
    ],
    [
      { ...small, 'tx.scheme.lenght': 3 },
      'setting tx.scheme.lenght: block "tx", parameter "scheme.lenght": unknown name',
    ],
    [
      { ...small, 'tx.scheme.length': 999 },
      'setting tx.scheme.length: block "tx.scheme", parameter "length": 999 is longer',
    ],
    [{ 'tx.scheme': 'psd-sink' }, 'psd-sink is no scheme'],
    [{ ...small, channel: 'ofdm-transmitter' }, 'ofdm-transmitter takes bits, but "tx" gives samples'],
    [{ ...small, channel: 'nc-precoder' }, 'A precoder goes between mapper and ifft.'],
  ])('says what is wrong with %j', (set, message) => expect(failure(schemes, { set })).toContain(message));
});

describe('a block that JSON defines', () => {
  const definitions = {
    meters: {
      blocks: { peaks: 'papr-sink', spectrum: { type: 'psd-sink', segment: 64 } },
      connections: [
        ['in', 'peaks'],
        ['in', 'spectrum'],
      ],
    },
    talker: {
      params: { shape: { default: 'bypass' }, level: { default: 10 } },
      blocks: {
        bits: { type: 'bit-source', symbols: 20 },
        tx: { type: 'ofdm-transmitter', scheme: '$shape' },
        air: { type: 'noisy', db: '$level' },
      },
      connections: [['bits', 'tx', 'air', 'out']],
    },
    noisy: {
      params: { db: {} },
      blocks: { noise: { type: 'awgn', snrDb: '$db' } },
      connections: [['in', 'noise', 'out']],
    },
    judge: {
      sideInputs: ['sent'],
      blocks: { rx: 'ofdm-receiver', ber: 'ber-sink' },
      connections: [
        ['in', 'rx', 'ber'],
        ['sent', 'ber.reference'],
      ],
    },
  };
  const flowgraph = {
    link: smallLink,
    definitions,
    blocks: {
      talk: { type: 'talker', shape: 'wola' },
      other: { type: 'bit-source', symbols: 20 },
      look: { type: 'meters' },
      score: { type: 'judge' },
    },
    connections: [
      ['talk', 'look'],
      ['talk', 'score'],
      ['other', 'score.sent'],
    ],
  };

  it('may be a source, a processor or a sink, within another, and is what its parts are', async () => {
    const { results, flowgraph: checked } = await nc.runFlowgraph(flowgraph);
    const byHand = source().pipe(nc.ofdmTransmitter({ scheme: 'wola' }), nc.awgn({ snrDb: 10 }));
    expect(results['look.peaks']).toEqual(await lastValueFrom(byHand.pipe(nc.paprSink())));
    expect(Object.keys(results)).toEqual(['look.peaks', 'look.spectrum', 'score']);
    expect(Math.abs(results.score.ber - 0.5)).toBeLessThan(0.06);
    expect((await nc.runFlowgraph(checked)).results).toEqual(results);
  });

  const changed = (type, change) => ({
    ...flowgraph,
    definitions: { ...definitions, [type]: { ...definitions[type], ...change } },
  });
  it.each([
    [changed('noisy', { blocks: { noise: { type: 'talker', level: '$db' } } }), '"talker" cannot be made of itself'],
    [changed('noisy', { params: {} }), 'definitions.noisy.blocks.noise: "$db" is none of its "params"'],
    [changed('meters', { params: { size: {} } }), 'definitions.meters.params.size: no block inside uses it'],
    [
      changed('meters', { connections: [['in', 'peaks']] }),
      'definitions.meters.blocks.spectrum: its input "in" is not connected',
    ],
    [
      changed('judge', {
        connections: [
          ['in', 'rx', 'ber'],
          ['sent', 'ber.reference'],
          ['rx', 'out'],
        ],
      }),
      'no place for a result',
    ],
  ])('is refused with the cause', (faulty, message) => expect(failure(faulty)).toContain(message));

  it('names the line of a part that refuses its value', () => {
    const text = JSON.stringify(
      { ...flowgraph, blocks: { ...flowgraph.blocks, look: { type: 'meters' } } },
      null,
      1,
    ).replace('"segment": 64', '"segment": 1');
    const line = text.split('\n').findIndex((each) => each.includes('"segment"')) + 1;
    expect(failure(nc.parseFlowgraph(text, 'f.json'))).toContain(
      `f.json:${line}: block "look.spectrum", parameter "segment"`,
    );
  });
});

describe('a block that code composes', () => {
  it('runs on threads, with blocks inside that it does not export', () => {
    const plugin = `
      import { defineBlock, ofdmTransmitter, z } from 'ncflow';
      import { pipe } from 'rxjs';
      const scale = (factor) => defineBlock({ type: 'scale', description: '', input: 'samples', output: 'samples',
        create: () => ({ process: (chunk) => ({ ...chunk, data: chunk.data.map((value) => factor * value) }) }) });
      export const loud = defineBlock({ type: 'loud', description: '', input: 'bits', output: 'samples',
        params: { factor: z.number() }, compose: ({ factor }) => pipe(ofdmTransmitter(), scale(factor)()) });`;
    const blocks = {
      bits: { type: 'bit-source', symbols: 20 },
      tx: { type: 'loud' },
      psd: { type: 'psd-sink', segment: 64 },
    };
    const path = scratch({
      'loud.mjs': plugin,
      'f.json': { link: smallLink, blocks, connections: [Object.keys(blocks)] },
    });
    const { points } = ncflowJson(
      'sweep',
      path('f.json'),
      '--plugin',
      path('loud.mjs'),
      '--vary',
      'tx.factor=1,10',
      '--workers',
      '2',
    );
    expect(points[1].results.psd.referenceDb - points[0].results.psd.referenceDb).toBeCloseTo(20, 9);
  });

  it('may be a source, or a sink with a side input', async () => {
    const sent = nc.defineBlock({
      type: 'sent',
      description: '',
      output: 'samples',
      compose: (_, { start }) => nc.bitSource({ ...start, symbols: 20 }).pipe(nc.ofdmTransmitter()),
    });
    const judge = nc.defineBlock({
      type: 'judge',
      description: '',
      input: 'samples',
      sideInputs: { truth: { kind: 'bits' } },
      compose: (_, { sides }) => pipe(nc.ofdmReceiver(), nc.berSink({ reference: sides.truth })),
    });
    const errors = async (seed) =>
      (await lastValueFrom(sent({ link: smallLink, seed: 5 }).pipe(judge({ truth: source(seed) })))).errors;
    expect([await errors(5), (await errors(6)) > 400]).toEqual([0, true]);
    const { results } = await nc.runFlowgraph(sent({ link: smallLink, seed: 5 }).pipe(nc.paprSink()));
    expect(results['papr-sink']).toEqual(await lastValueFrom(source(5).pipe(nc.ofdmTransmitter(), nc.paprSink())));
  });
});

it('what a sweep advises in place of tap can be swept', async () => {
  const advice = failure(
    source().pipe(
      nc.ofdmTransmitter(),
      tap(() => {}),
      nc.paprSink(),
    ),
  );
  expect(advice).toContain('the operator before papr-sink is not a block');
  let symbols = 0;
  const look = (chunk) => (symbols += chunk.symbolCount);
  const watch = new Function(
    'defineBlock',
    'look',
    `return ${advice.match(/defineBlock\(.*\}\), and/)[0].slice(0, -5)}`,
  )(nc.defineBlock, look);
  await nc.runSweep(source().pipe(nc.mapper(), nc.ifft(), nc.cpInsert(), watch(), nc.wola(), nc.paprSink()), {
    workers: 1,
  });
  expect(symbols).toBeGreaterThanOrEqual(20);
});
