import { analyzeFlowgraph, defineBlock } from '@ncflow/all';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyLink, example, expectAnalysisMatchesSimulation, measuredLink, scratch, smallLink } from '#testing';

const order = fc.integer({ min: 0, max: 3 });
const scheme = fc.oneof(
  fc.record({ type: fc.constant('nc-precoder'), order }),
  fc.record({
    type: fc.constant('td-smoother'),
    order,
    length: fc.integer({ min: 10, max: 60 }),
    window: fc.constantFrom('blackman', 'hann', 'triangular'),
  }),
);
const withCp = anyLink.filter((link) => Math.min(...link.cpPattern) > 6);

test('simulation agrees on random links, with CP patterns, split bands, noise and an advanced, tapered window', () =>
  fc.assert(
    fc.asyncProperty(
      withCp,
      scheme,
      fc.nat(6),
      fc.constantFrom('bypass', { type: 'awgn', snrDb: 25 }),
      (link, block, advance, noise) =>
        expectAnalysisMatchesSimulation({ ...link, spacingHz: 60_000 }, block, {
          set: { 'demod.advance': advance, 'demod.taper': Math.min(...link.cpPattern) - advance, noise },
        }),
    ),
    { numRuns: 8 },
  ));

const ownBlock = (kernel) =>
  defineBlock({ type: 'own', input: 'samples', output: 'samples', create: (_, context) => kernel(context) });
const perValue = (change) =>
  ownBlock((context) => ({
    process: (chunk) => ({ ...chunk, data: chunk.data.map((value, i) => change(value, i, chunk, context)) }),
  }));

test("a user's own linear block is analysed like any other", () => {
  const recursive = ownBlock(() => {
    const state = [0, 0];
    const step = (value, i) => {
      state[i % 2] = 0.3 * state[i % 2] + 0.7 * value;
      return state[i % 2];
    };
    return { process: (chunk) => ({ ...chunk, data: chunk.data.map(step) }) };
  });
  return expectAnalysisMatchesSimulation({ ...smallLink, cpLength: [12, 3] }, { type: 'own' }, { blocks: [recursive] });
});

test('noise before a spectrum is its floor', () => {
  const { psd } = analyzeFlowgraph(example('psd'), { set: { smooth: { type: 'awgn', snrDb: -40 } } }).results;
  expect(psd.densityDb[0]).toBeCloseTo(10 * Math.log10(1e4 / 30.72e6), 4);
});

const link = { ...smallLink, fftSize: 128 };
const reasonsFor = (flowgraph, options) =>
  Object.fromEntries(
    Object.entries(analyzeFlowgraph(flowgraph, { onWarning() {}, ...options }).results).map(([id, result]) => [
      id,
      result.unavailable,
    ]),
  );

test.each([
  ['a limiter that data never reaches', (value) => Math.max(-20, Math.min(20, value))],
  ['a conjugate', (value, i) => (i % 2 ? -value : value)],
  ['an offset', (value) => value + 1e-3],
  ['a random gain', (value, _, __, { random }) => value * random.uniform()],
  ['a gain that drifts', (value, i, { firstSymbol }) => value * (1 + 1e-6 * (280 * firstSymbol + (i - (i % 2))))],
])('it does not guess at %s', (_, change) => {
  const reason = '"smooth" (own) is not linear, or is random, or changes with time.';
  expect(reasonsFor(measuredLink(link, { type: 'own' }), { blocks: [perValue(change)] })).toEqual({
    psd: reason,
    aclr: reason,
    evm: reason,
  });
});

test.each([
  [{ precode: 'nc-precoder', smooth: 'bypass' }, /interference, at an SIR of 14.1 dB/],
  [{ precode: 'nc-precoder', recover: 'nc-recovery' }, /"recover" \(nc-recovery\) acts on noise/],
  [{ equalize: 'bypass' }, /not equalised/],
  [{ recover: { type: 'awgn', snrDb: 9 } }, /comes after the equalizer/],
  [{ smooth: { type: 'awgn', snrDb: 9 } }, /fades what "smooth" \(awgn\) has already made random/],
  [{ link: { ...link, cpLength: 0 }, smooth: 'bypass', precode: 'nc-precoder' }, /does not die out/],
])('nor at the BER with %j', (set, reason) => expect(reasonsFor(example('ber'), { set }).ber).toMatch(reason));

test('one sink with no exact form leaves the others theirs', () => {
  expect(reasonsFor(measuredLink(link, { type: 'bypass' }, { aclr: { type: 'papr-sink' } }))).toEqual({
    aclr: expect.stringMatching(/no closed form/),
  });
  const file = { type: 'file-source', path: scratch({ in: 'text' })('in') };
  expect(reasonsFor(example('psd'), { set: { bits: file } }).psd).toMatch(/not known to be random/);
  expect(reasonsFor(example('psd'), { set: { smooth: 'eva-channel' } }).psd).toMatch(/fading spreads the spectrum/);
});
