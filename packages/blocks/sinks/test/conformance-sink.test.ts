import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  analyzeFlowgraph,
  chartsOf,
  checkFlowgraph,
  conformanceSink,
  cpInsert,
  createLink,
  ifft,
  rappAmplifier,
  readFlowgraph,
  runFlowgraph,
  wola,
} from '@ncflow/all';
import { dataSource } from '@ncflow/core/testing';
import { limitsOf } from '@ncflow/link';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { range, sourceOf } from '#testing';
import { verdictOf } from '../src/internal.js';

const model = JSON.parse(
  readFileSync(new URL('../../../../tools/reference/transmitter.json', import.meta.url), 'utf8'),
);

function transmitter(link, symbols, ...after) {
  const types = [{ type: 'bit-source', symbols }, { type: 'mapper' }, { type: 'ifft' }, { type: 'cp-insert' }];
  const blocks = {
    ...Object.fromEntries([...types, ...after.filter(Boolean)].map((block) => [block.type, block])),
    test: { type: 'conformance-sink' },
  };
  return { link, blocks, connections: [Object.keys(blocks)] };
}
const run = async (flowgraph, options) => (await runFlowgraph(flowgraph, options)).results.test;
const wifi = { preset: '802.11a', oversample: 4, standard: '802.11a' };

/** The model's points. */
function qam256(count) {
  let state = 1;
  return new Float64Array(2 * count).map(() => {
    state = (state * 48271) % 2147483647;
    return (2 * (state % 16) - 15) / Math.sqrt(170);
  });
}

test.each(model)('it agrees with NumPy: $blocks blocks, fade $fade, back-off $backOffDb', async (expected) => {
  const { blocks, fade, lead, backOffDb } = expected;
  const numerology = {
    preset: 'nr-20-15khz',
    oversample: 2,
    cpLength: 144,
    subcarriers: [[-6 * blocks, 6 * blocks - 1]],
  };
  const link = { ...numerology, modulation: '256qam', standard: 'nr-bs-b2', powerDbm: 46 };
  const points = qam256(280 * 12 * blocks);
  const hardware = [fade && wola({ length: fade, lead }), backOffDb && rappAmplifier({ backOffDb, smoothness: 1000 })];
  const sent = dataSource({ kind: 'subcarriers', data: points, link, tags: { points } }).pipe(ifft(), cpInsert());
  const found = await lastValueFrom(sent.pipe(...hardware.filter(Boolean), conformanceSink()));
  expect(Math.abs(found.maskMarginDb - expected.maskMarginDb)).toBeLessThan(1);
  expect(Math.abs(found.aclrDb - expected.aclrDb)).toBeLessThan(0.5);
  expect(Math.abs(found.evmPercent - expected.evmPercent)).toBeLessThan(0.1);
  expect(found.passes).toBe(expected.maskMarginDb > 0);
  expect(found.notTested).toEqual(['Mask, beyond 30.22 MHz, in 1000 kHz', 'ACLR at 40 MHz']);
});

test('analysis agrees with simulation, with a longer first CP, pilots, and a gain to fit', async () => {
  const link = { preset: 'lte-1.4', oversample: 8, pilots: 6, standard: 'lte-bs-a', powerDbm: 43 };
  const flowgraph = transmitter(link, 1400, { type: 'wola', length: 200, lead: 0 });
  const [simulated, exact] = [await run(flowgraph), analyzeFlowgraph(flowgraph).results.test];
  // The early window holds all but 16 samples of the fade: 2 (200 · 3/8 − 16) / 1024 of the power, roughly.
  expect(exact.evmPercent / 100).toBeCloseTo(Math.sqrt(118 / 1024), 1);
  expect(simulated.evmPercent / exact.evmPercent).toBeCloseTo(1, 1.7);
  expect(Math.abs(simulated.maskMarginDb - exact.maskMarginDb)).toBeLessThan(0.5);
  expect(Math.abs(simulated.aclrDb - exact.aclrDb)).toBeLessThan(0.5);
  expect(exact.limits.at(-1)).toMatchObject({ status: 'fail', worstAdvance: 56 });
});

/** 1 in a channel of 9.36 MHz, and `floor` outside it. */
function flat(floor, rateHz = 60e6) {
  const frequencyHz = range(rateHz / 1e4).map((i) => i * 1e4 - rateHz / 2);
  return { frequencyHz, density: frequencyHz.map((hertz) => (hertz >= -4.68e6 && hertz < 4.68e6 ? 1 : floor)) };
}
const nr = (powerDbm) => limitsOf(createLink({ preset: 'nr-10-15khz', standard: 'nr-bs-a', powerDbm }));

test('each segment has its own bandwidth, and ACLR its absolute alternative', () => {
  const [loud, quiet] = [46, 20].map((powerDbm) => verdictOf(flat(1e-4), [1, 2], nr(powerDbm)));
  const dbmPerMegahertz = 46 - 40 - 10 * Math.log10(9.36 + 50.64e-4);
  const margins = [-14 + 10, -14 + 10, -13].map((dbm) => expect.closeTo(dbm - dbmPerMegahertz, 3));
  expect(loud.limits.slice(0, 3).map(({ marginDb }) => marginDb)).toEqual(margins);
  expect(loud).toMatchObject({ passes: false, aclrDb: expect.closeTo(40, 2), evmPercent: 2 });
  expect(quiet).toMatchObject({ passes: true, aclrDb: expect.closeTo(40, 2) });
  expect(quiet.limits.at(-2).marginDb).toBeCloseTo(-13 - dbmPerMegahertz + 26, 3);
  expect(verdictOf(flat(1e-4), [13, 1], nr(20)).passes).toBe(false);
});

test('what cannot be seen is not a pass', async () => {
  const narrow = verdictOf(flat(1e-12, 24e6), undefined, nr(46));
  expect(narrow.passes).toBe(false);
  expect(narrow.notTested).toEqual(expect.arrayContaining(['ACLR at 10 MHz', 'EVM']));
  expect(narrow).not.toHaveProperty('aclrDb');
  expect([[1, 1], undefined].map((evm) => verdictOf(flat(1e-12), evm, nr(46)).passes)).toEqual([true, false]);
  const warnings = [];
  const found = await run(transmitter({ ...wifi, oversample: 1 }, 200), { onWarning: (each) => warnings.push(each) });
  expect(found.passes).toBe(false);
  expect(warnings[0].message).toMatch(/Oversample 4 times more/);
});

const lte = { preset: 'lte-1.4', oversample: 8, standard: 'lte-bs-a', powerDbm: 43 };

test('an equaliser is not fitted to so few symbols that it hides the error', async () => {
  await expect(run(transmitter(lte, 19))).rejects.toThrow(/only 19 symbols.*at least 20/);
  expect((await run(transmitter(lte, 20))).evmPercent).toBeLessThan(1e-3);
});

test("the verdict is on the curve, and not in the title that a sweep's curves share", async () => {
  const [[loud], [quiet]] = await Promise.all(
    [60, 0].map(async (powerDbm) => chartsOf(await run(transmitter({ ...lte, powerDbm }, 20)))),
  );
  expect(loud.title).toBe(quiet.title);
  expect(loud.series[0].label).toBe('Signal, which fails the mask and ACLR');
  expect(quiet.series[0].label).toBe('Signal, which passes as far as tested');
});

test('a peak counts the same wherever it lies', async () => {
  const link = createLink({
    ...wifi,
    standard: {
      name: 'flat',
      channelWidthHz: 20e6,
      mask: { unit: 'dBm', segments: [{ fromHz: 11e6, fromDb: 0, bandwidthHz: 1e6 }] },
    },
  });
  const margins = [];
  for (const place of [3000, 3128, 3333]) {
    const samples = new Float64Array(2 * 8000).map((_, i) => 1 - (i % 2));
    samples[2 * place + 1] = 1;
    const source = sourceOf('samples', samples, link, 0);
    margins.push((await lastValueFrom(source.pipe(conformanceSink({ powerDbm: 0 })))).maskMarginDb);
  }
  expect(margins).toEqual(margins.map(() => expect.closeTo(margins[0], 6)));
  expect(margins[0]).toBeLessThan(70);
});

test('a standard in a file is read into the link, and its faults name the line', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ncflow-standard-'));
  const mask = { unit: 'dBr', segments: [{ fromHz: '11M', fromDb: -60, bandwidthHz: 1e5 }] };
  writeFileSync(join(folder, 'mine.json'), JSON.stringify({ version: 1, channelWidthHz: 20e6, mask }));
  writeFileSync(join(folder, 'bad.json'), '{\n"channelWidthHz": -1 }');
  writeFileSync(join(folder, 'graph.json'), JSON.stringify(transmitter({ ...wifi, standard: 'mine.json' }, 200)));
  const source = await readFlowgraph(join(folder, 'graph.json'));
  expect(await run(checkFlowgraph(source))).toMatchObject({ standard: 'mine', passes: false });
  expect(() => checkFlowgraph(source, { set: { 'test.standard': 'bad.json' } })).toThrow(
    /bad.json\D+2.*channelWidthHz/,
  );
});
