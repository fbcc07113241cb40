import {
  awgn,
  berSink,
  bitSource,
  checkFlowgraph,
  cpInsert,
  demapper,
  equalizer,
  evaChannel,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  psdSink,
  runFlowgraph,
  tdSmoother,
} from '@ncflow/all';
import { createRegistry, flowgraphSchema } from '@ncflow/flowgraph/internal';
import { Ajv } from 'ajv';
import { lastValueFrom, pipe, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { example, smallLink as link } from '#testing';

const receiver = (name, ebN0Db) => ({
  [`noise${name}`]: { type: 'awgn', ebN0Db },
  [`demap${name}`]: { type: 'demapper' },
  [name]: { type: 'ber-sink' },
});
const forked = {
  seed: 5,
  link,
  blocks: {
    ...receiver('high', 15),
    ...receiver('low', 5),
    ...Object.fromEntries(
      ['mapper', 'ifft', 'cp-insert', 'td-smoother', 'eva-channel', 'fft-demod', 'equalizer'].map((type) => [
        type,
        { type },
      ]),
    ),
    bits: { type: 'bit-source', symbols: 300 },
    psd: { type: 'psd-sink', segment: 64 },
  },
  connections: [
    ['bits', 'mapper', 'ifft', 'cp-insert', 'td-smoother', 'psd'],
    ['td-smoother.out', 'eva-channel', 'fft-demod', 'equalizer', 'noiselow', 'demaplow', 'low'],
    ['fft-demod', 'equalizer', 'noisehigh', 'demaphigh', 'high.in'],
  ],
};
const errorsAt = (ebN0Db) => pipe(awgn({ ebN0Db }), demapper(), berSink());
const inCode = bitSource({ link, symbols: 300, seed: 5 }).pipe(
  mapper(),
  ifft(),
  cpInsert(),
  tdSmoother(),
  fanOut({
    psd: psdSink({ segment: 64 }),
    ber: pipe(evaChannel(), fftDemod(), equalizer(), fanOut({ low: errorsAt(5), high: errorsAt(15) })),
  }),
);

test('a flowgraph with fan-out gives the same in JSON, in code, and as code read back', async () => {
  const { psd, ber } = await lastValueFrom(inCode);
  expect(ber.low.errors).toBeGreaterThan(ber.high.errors);
  expect((await runFlowgraph(forked)).results).toEqual({ psd, ...ber });
  expect((await runFlowgraph(inCode)).results).toEqual({ psd, 'ber-low': ber.low, 'ber-high': ber.high });
});

test('the resolved flowgraph runs again to the same results', async () => {
  const first = await runFlowgraph(forked, { set: { 'link.modulation': 'QPSK', 'td-smoother.order': '2' } });
  expect(first.flowgraph.blocks['td-smoother']).toMatchObject({ order: 2, window: 'blackman' });
  expect(await runFlowgraph(first.flowgraph)).toEqual(first);
});

test('a pipe with other operators is no flowgraph', async () => {
  await expect(
    runFlowgraph(
      bitSource({ link }).pipe(
        tap(() => {}),
        berSink(),
      ),
    ),
  ).rejects.toThrow(/the operator before ber-sink is not a block/);
});

test('a reference port compares with another source, whose bits are its own', async () => {
  const source = { type: 'bit-source', symbols: 2000 };
  const blocks = { a: source, b: source, other: { type: 'ber-sink' }, same: { type: 'ber-sink' } };
  const { results } = await runFlowgraph({
    link,
    blocks,
    connections: [
      ['a', 'other'],
      ['b', 'other.reference'],
      ['a', 'same'],
      ['a', 'same.reference'],
    ],
  });
  expect(results.same.errors).toBe(0);
  expect(results.other.ber).toBeCloseTo(0.5, 2);
});

test.each([
  [{ smooth: 'bypass' }, { type: 'bypass' }],
  [{ 'smooth.type': 'bypass' }, { type: 'bypass' }],
  [
    { smooth: { type: 'tdSmoother', length: 'Full' } },
    { type: 'td-smoother', order: 4, length: 'full', window: 'blackman', paperMatrix: false },
  ],
  [
    { 'smooth.length': null, 'smooth.window': 'Hann' },
    { type: 'td-smoother', order: 4, window: 'hann', paperMatrix: false },
  ],
])('the setting %j swaps the scheme', (set, smooth) => {
  expect(checkFlowgraph(example('psd'), { set }).blocks.smooth).toEqual(smooth);
});

test('progress is reported, and a signal stops the run', async () => {
  const controller = new AbortController();
  const onProgress = ({ done, total }) => done >= 640 && controller.abort(new Error(`stopped at ${done} of ${total}`));
  await expect(
    runFlowgraph(forked, { set: { 'bits.symbols': 1e9 }, signal: controller.signal, onProgress }),
  ).rejects.toThrow('stopped at 640 of 1000000000');
});

test('the JSON Schema takes good flowgraphs and refuses bad ones', () => {
  const validate = new Ajv({ strict: false }).compile(flowgraphSchema(createRegistry()));
  expect(
    [example('psd'), example('ber'), forked, { ...forked, link: 'paper' }].map((graph) => validate(graph)),
  ).toEqual([true, true, true, true]);
  for (const psd of [{ type: 'psd' }, { type: 'psd-sink', segmnt: 4 }, { type: 'psd-sink', segment: 0 }]) {
    expect(validate({ ...forked, blocks: { psd } })).toBe(false);
  }
});
