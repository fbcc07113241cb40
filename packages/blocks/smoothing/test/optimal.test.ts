import {
  analyzeFlowgraph,
  bitSource,
  checkFlowgraph,
  cpInsert,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  optimalSmoother,
  paprSink,
} from '@ncflow/all';
import { lastValueFrom, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import {
  collect,
  expectAnalysisMatchesSimulation,
  expectClose,
  levelDbr,
  measuredLink,
  reference,
  smallLink,
  testBlock,
} from '#testing';

const optimal = (params = {}) => ({ type: 'optimal-smoother', ...params });
const analyze = (link, scheme, more) => analyzeFlowgraph(measuredLink(link, scheme, more), { onWarning() {} }).results;
const ofdm = (link, symbols) => bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert());
function warningsOf(link, scheme) {
  const warnings = [];
  checkFlowgraph(measuredLink(link, scheme), { onWarning: ({ message }) => warnings.push(message) });
  return warnings;
}

test("on the paper's link it reaches 120 dB of ACLR and 80 dB of SIR, with the PAPR of plain OFDM", async () => {
  const scheme = { length: 144, guard: 32 };
  const { aclr, evm } = analyze('paper', optimal(scheme));
  expect(Math.min(aclr.lowerDb, aclr.upperDb)).toBeGreaterThan(120);
  expect(evm.sinrDb).toBeGreaterThan(80);
  expect(warningsOf('paper', optimal(scheme))).toEqual([]);
  const { plain, smoothed } = await lastValueFrom(
    ofdm('paper', 20_000).pipe(fanOut({ plain: paprSink(), smoothed: pipe(optimalSmoother(scheme), paprSink()) })),
  );
  expect(Math.abs(smoothed.paprAt1e3Db - plain.paprAt1e3Db)).toBeLessThan(0.1);
});

test.each(reference('optimal'))(
  "with L = $block.length it gives NumPy's least-squares figures",
  ({ block, aclrDb, evaSirDb, dbrAt200 }) => {
    const { aclr, evm, psd } = analyze('paper', block);
    expectClose([aclr.upperDb, evm.sinrDb, levelDbr(psd, 200)], [aclrDb, evaSirDb, dbrAt200], 0.2);
  },
);

test.each([
  [
    'a CP pattern and a DC gap',
    {
      fftSize: 2048,
      cpLength: [160, 144, 144],
      subcarriers: [
        [-150, -1],
        [1, 150],
      ],
    },
  ],
  ['an off-centre band in an FFT of 1536', { fftSize: 1536, cpLength: 108, subcarriers: [[-20, 179]] }],
  [
    'a small link',
    {
      fftSize: 256,
      cpLength: 64,
      subcarriers: [
        [-26, -1],
        [1, 26],
      ],
      spacingHz: 78_125,
    },
  ],
])("with %s it beats the paper's smoother on both counts", (_, fields) => {
  const [ours, papers] = [optimal(), { type: 'td-smoother', order: 4 }].map((scheme) =>
    analyze({ preset: 'paper', ...fields }, scheme),
  );
  for (const side of ['lowerDb', 'upperDb']) expect(ours.aclr[side] - papers.aclr[side]).toBeGreaterThan(30);
  expect(ours.evm.sinrDb - papers.evm.sinrDb).toBeGreaterThan(9);
});

test.each([
  ['802.11a in EVA', { preset: 'wifi', oversample: 4 }, 'EVA'],
  ["the paper's link in ETU", 'paper', 'ETU'],
  ['a spacing of 30 kHz in EVA', { preset: 'paper', spacingHz: 30_000 }, 'EVA'],
  ['a CP that EVA just fills', { preset: 'paper', cpLength: 78 }, 'EVA'],
])('where echoes leave no room, as with %s, it gives up no ACLR for a little SINR', (_, link, profile) => {
  const [ours, papers] = [optimal({ profile }), { type: 'td-smoother', order: 4 }].map((scheme) =>
    analyze(link, scheme, { channel: { type: 'tdl-channel', profile } }),
  );
  for (const side of ['lowerDb', 'upperDb']) expect(ours.aclr[side] - papers.aclr[side]).toBeGreaterThan(30);
  expect(ours.evm.sinrDb).toBeGreaterThan(papers.evm.sinrDb);
});

test('it cleans a wide gap between bands unasked, and a narrow one when asked', () => {
  const peakWithin = (reach, gap, scheme) => {
    const { psd } = analyze(
      {
        preset: 'paper',
        subcarriers: [
          [-gap - 64, -gap],
          [gap, gap + 64],
        ],
      },
      scheme,
    );
    return Math.max(...psd.densityDb.filter((_, i) => Math.abs(psd.frequencyHz[i]) <= reach * 15e3)) - psd.referenceDb;
  };
  expect(peakWithin(30, 70, optimal({ guard: 32 }))).toBeLessThan(peakWithin(30, 70, { type: 'td-smoother' }) - 20);
  expect(peakWithin(4, 24, optimal({ guard: 32, notches: [[-4, 4]] }))).toBeLessThan(
    peakWithin(4, 24, optimal({ guard: 32 })) - 30,
  );
});

test('a plain receiver gets the points untouched, and any split gives the same', async () => {
  const link = { ...smallLink, cpLength: [14, 12] };
  expectClose(
    await collect(ofdm(link, 9).pipe(optimalSmoother({ guard: 8 }), fftDemod())),
    await collect(ofdm(link, 9), 'points'),
    1e-13,
  );
  await testBlock(ofdm(link, 9), optimalSmoother({ guard: 8 }));
});

test('analysis agrees with simulation', () =>
  expectAnalysisMatchesSimulation(
    { ...smallLink, fftSize: 96, cpLength: [20, 16], spacingHz: 60_000 },
    optimal({ guard: 8 }),
  ));

test('it warns of growing peaks, by about as much as they grow', async () => {
  const scheme = { length: 36, guard: 32, regularization: 1e-8 };
  const warned = Number(warningsOf('paper', optimal(scheme))[0].match(/PAPR by about ([\d.]+) dB/)[1]);
  const { plain, smoothed } = await lastValueFrom(
    ofdm('paper', 10_000).pipe(fanOut({ plain: paprSink(), smoothed: pipe(optimalSmoother(scheme), paprSink()) })),
  );
  expect(Math.abs(smoothed.paprAt1e3Db - plain.paprAt1e3Db - warned)).toBeLessThan(1);
  expect(warningsOf('paper', optimal({ length: 36, guard: 32 }))).toEqual([
    expect.stringMatching(/would make peaks grow/),
  ]);
});

test.each([
  [{ guard: 900 }, /"guard": a guard of 900 leaves no spectrum/],
  [{ notches: [[120, 140]] }, /notches\[0\].*subcarrier 120 carries data/],
  [{ profile: { delaysNs: [0, 1], powersDb: [0] } }, /one of powersDb for each/],
  [{ profile: 'EVO' }, /Did you mean "EVA"/],
])('%j is refused', (params, message) => expect(() => warningsOf('paper', optimal(params))).toThrow(message));
