import { readdirSync } from 'node:fs';
import { checkFlowgraph } from '@ncflow/flowgraph';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { linkSchema } from '@ncflow/link';
import { describe, expect, test, vi } from 'vitest';
import { example } from '#testing';
import { addBlock } from '../src/model/add-block.js';
import { meet, scaleOf } from '../src/model/arrange.js';
import { boxesOf, layoutOf } from '../src/model/layout.js';
import { offerFor, toPlain } from '../src/model/offer.js';
import { routesOf, runsOf } from '../src/model/routes.js';
import { describeScheme } from '../src/model/scheme.js';
import { settledIn } from '../src/model/settled.js';
import { survey } from '../src/model/survey.js';
import { labelOf, showRounded } from '../src/model/words.js';

// The build puts in the blocks that need Node, of which these tests need only the ports.
vi.hoisted(() => {
  globalThis.NODE_BLOCKS = [
    { type: 'iq-source', output: 'samples' },
    { type: 'iq-sink', input: 'samples' },
    { type: 'file-source', output: 'bits' },
    { type: 'file-sink', input: 'bits' },
  ].map((definition) => ({ definition, schema: {} }));
});

const sending = (link, scheme, sink) => ({
  link,
  blocks: { bits: { type: 'bit-source' }, tx: { type: 'ofdm-transmitter', scheme }, sink },
  connections: [['bits', 'tx', 'sink']],
});

/** All that touches which should not: blocks, a wire and a block, or wires of two signals. */
function collisionsIn(flowgraph) {
  const view = survey(flowgraph);
  const boxes = boxesOf(flowgraph, view);
  const runs = routesOf(view, view.edges, boxes).flatMap((route, i) =>
    runsOf(route).map((run) => [view.edges[i], run]),
  );
  const pairs = (list) => list.flatMap((a, i) => list.slice(0, i).map((b) => [a, b]));
  return [
    ...pairs([...boxes]).filter(([[, a], [, b]]) => meet(a, b, 4)),
    ...pairs(runs).filter(([[one, a], [other, b]]) => one.from !== other.from && meet(a, b, 3)),
    ...runs.filter(([, run]) => [...boxes.values()].some((box) => meet(run, box, -1))),
  ];
}

describe('the layout', () => {
  const names = readdirSync(new URL('../../../examples', import.meta.url)).flatMap(
    (file) => file.match(/(.*)\.json$/)?.[1] ?? [],
  );
  test.each(names)('of %s has no crossings, and ids of at least 11 pixels at 1280 × 720', (name) => {
    const flowgraph = example(name);
    expect(collisionsIn(flowgraph)).toEqual([]);
    expect(14 * scaleOf([...boxesOf(flowgraph, survey(flowgraph)).values()])).toBeGreaterThanOrEqual(11);
  });

  test('follows the order of ports, whatever the order of blocks and their ids', () => {
    const source = { type: 'noise-source' };
    for (const [main, side] of [
      ['constructor', 'b'],
      ['b', 'constructor'],
    ]) {
      const blocks = { constructor: source, b: source, sum: { type: 'add' }, loose: source };
      const connections = [
        [side, 'sum.other'],
        [main, 'sum'],
      ];
      expect(collisionsIn({ blocks, connections })).toEqual([]);
    }
  });

  test('keeps saved places, and puts other blocks clear of them', () => {
    const flowgraph = { ...example('psd'), layout: { bits: [0.5, 0], cp: [120, 0] } };
    expect(layoutOf(flowgraph, survey(flowgraph))).toMatchObject(flowgraph.layout);
    const boxes = [...boxesOf(flowgraph, survey(flowgraph)).values()];
    expect(boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b, 0)))).toEqual([]);
  });
});

describe('a block added after the selected one', () => {
  const { blocks } = example('psd');
  const chain = ['bits', 'map', 'ifft', 'cp', 'smooth'];
  const connections = [
    [...chain, 'psd'],
    ['smooth', 'aclr'],
  ];
  const start = { link: 'paper', blocks: { ...blocks, aclr: { type: 'aclr-sink' } }, connections };
  const add = (type, selected, to = start) => addBlock(to, survey(to), type, selected);

  test.each([
    [
      'goes before all that followed',
      'gain',
      'smooth',
      [
        [...chain, 'gain', 'psd'],
        ['gain', 'aclr'],
      ],
    ],
    ['goes just before a selected sink', 'gain', 'aclr', [connections[0], ['smooth', 'gain', 'aclr']]],
    ['branches if it is a sink', 'papr-sink', 'cp', [...connections, ['cp', 'papr']]],
    ['joins a selected sink if it is one', 'papr-sink', 'psd', [...connections, ['smooth', 'papr']]],
    ['branches if it gives another kind', 'fft-demod', 'smooth', [...connections, ['smooth', 'fft-demod']]],
    ['branches if it would drop a tag that is needed', 'delay', 'cp', [...connections, ['cp', 'delay']]],
    ['stays loose if it is a source', 'tone-source', 'smooth', connections],
  ])('%s', (_, type, selected, expected) => {
    const { flowgraph, refusal } = add(type, selected);
    expect([flowgraph.connections, flowgraph.layout, refusal]).toEqual([expected, undefined, undefined]);
  });

  test('stays loose, and says why, if it takes another kind', () => {
    const { flowgraph, refusal } = add('demapper', 'smooth');
    expect(flowgraph.connections).toEqual(connections);
    expect(refusal.message).toContain('demapper takes subcarriers, but "smooth" gives samples');
  });

  test('a scheme that cannot follow a transmitter is sent inside it', () => {
    const whole = { link: 'paper', blocks: { bits: { type: 'bit-source' }, tx: { type: 'ofdm-transmitter' } } };
    const { refusal } = add('nc-precoder', 'tx', { ...whole, connections: [['bits', 'tx']] });
    expect(refusal.message).toContain('"tx" holds its scheme inside it');
  });

  test('gets room in a layout that was saved', () => {
    const layout = layoutOf(start, survey(start));
    const { flowgraph } = add('nc-precoder', 'map', { ...start, layout });
    expect(flowgraph.layout.map).toEqual(layout.map);
    expect(flowgraph.layout['nc-precoder'][0]).toBeLessThan(flowgraph.layout.ifft[0]);
    expect(collisionsIn(flowgraph)).toEqual([]);
  });
});

describe('oversampling', () => {
  function problemsOf(flowgraph) {
    const problems = [];
    try {
      planFlowgraph(flowgraph, { onWarning: (warning) => problems.push(warning) });
    } catch (error) {
      problems.push(...error.problems);
    }
    return problems;
  }
  const offerOn = (flowgraph) =>
    offerFor(flowgraph, survey(flowgraph), structuredClone(problemsOf(flowgraph).map(toPlain)));
  const [aclr, psd] = [{ type: 'aclr-sink' }, { type: 'psd-sink' }];

  test.each([
    // The adjacent band ends at 20 + 9 MHz, and 30.72 MS/s show 15.36.
    ['lte-20', 'bypass', aclr, 2],
    // 20 + 8.3 MHz, and 10 are shown.
    ['802.11a', 'bypass', aclr, 3],
    [{ preset: '802.11a', oversample: 2 }, 'bypass', aclr, 4],
    ['802.11a', 'bypass', { ...psd, mask: [[35e6, -40]] }, 4],
    // The second neighbour ends at 10 + 2.25 MHz, and 3.84 are shown.
    [{ preset: 'nr-5-15khz', standard: 'nr-bs-b2', powerDbm: 46 }, 'bypass', { type: 'conformance-sink' }, 4],
    ['802.11a', 'optimal-smoother', psd, 2],
    ['802.11a', 'filtered-ofdm', psd, 2],
  ])('is offered for %j with %s and %j, and is enough', (link, scheme, sink, oversample) => {
    const { flowgraph } = offerOn(sending(link, scheme, sink));
    expect(flowgraph.link.oversample).toBe(oversample);
    expect(offerOn(flowgraph)).toBeUndefined();
    checkFlowgraph(flowgraph, { onWarning: () => undefined });
  });

  test("reaches a source's own link, is not offered for a slip, and stays out of JSON", () => {
    const own = sending('paper', 'bypass', aclr);
    own.blocks.bits.link = 'lte-20';
    expect(offerOn(own).flowgraph.blocks.bits.link).toEqual({ preset: 'lte-20', oversample: 2 });
    expect(JSON.stringify(problemsOf(own))).not.toContain('times"');
    expect(offerOn(sending('paper', 'bypass', { ...aclr, offsetHz: 5e9 }))).toBeUndefined();
  });
});

describe('the defaults that fields show', () => {
  const link = { fftSize: 256, cpLength: 18, subcarriers: [[-16, 15]], spacingHz: 15_000, modulation: 'qpsk' };
  const plan = (scheme) => planFlowgraph(sending(link, scheme, { type: 'psd-sink' }), { onWarning: () => undefined });
  const kernelOf = ({ nodes }) =>
    nodes.map(({ role, transition, operations }) => [{ ...role, process: 0 }, transition, operations]);

  test.each([
    ['td-smoother', { length: 18 }],
    ['wola', { length: 18, lead: 0 }],
    ['filtered-ofdm', { taps: 129, beta: 10 }],
    ['optimal-smoother', { length: 18, lead: 0, guard: 32 / 4, rank: expect.any(Number) }],
    ['cancellation-carriers', { range: expect.any(Array) }],
  ])('are those that %s uses, and are not stored', (type, expected) => {
    const bare = plan({ type });
    const { values } = settledIn(bare).get('tx.scheme');
    expect(values).toMatchObject(expected);
    expect(bare.flowgraph.blocks.tx.scheme).toEqual({ type });
    expect(kernelOf(plan({ type, ...values }))).toEqual(kernelOf(bare));
  });

  test('are rounded, but for whole numbers', () => {
    expect([3.1622776e-9, -9.0308998, 16_562_500, [1 / 3, 2]].map(showRounded)).toEqual([
      '3.162e-9',
      '-9.031',
      '16562500',
      '[0.3333, 2]',
    ]);
  });
});

test('labels are words, with the unit apart', () => {
  expect(['measurementBandwidthHz', 'fftSize', 'peakEvmPercent', 'ebN0Db'].map((name) => labelOf(name))).toEqual([
    { words: 'measurement bandwidth', unit: 'Hz' },
    { words: 'FFT size' },
    { words: 'peak EVM', unit: '%' },
    { words: 'Eb/N0', unit: 'dB' },
  ]);
  const { listings } = survey(example('psd')).catalogue;
  for (const name of listings.flatMap(({ schema }) => Object.keys({ ...schema.properties, ...linkSchema.shape })))
    expect(labelOf(name).words).not.toMatch(/[a-z][A-Z]|\b(hz|dbm?|ns)\b/);
});

test.each([
  ['bypass', 'Plain OFDM'],
  [{ type: 'td-smoother', order: 4, length: 'full' }, 'N-continuous smoother, N = 4, full length'],
])('the scheme %j goes by its one name', (scheme, name) => {
  const flowgraph = sending('paper', scheme, { type: 'psd-sink' });
  expect(describeScheme(flowgraph, survey(flowgraph))).toBe(name);
});
