import { chartsOf, defineBlock } from '@ncflow/core';
import { madeBy } from '@ncflow/core/internal';
import { analyzePlan, planFlowgraph, runPlan } from '@ncflow/flowgraph/internal';
import { aclrSink, berSink, conformanceSink, psdSink } from '@ncflow/sinks';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { smallLink } from '#testing';
import { reportToHtml } from '../src/draw/html.js';
import { summarize } from '../src/draw.js';
import { answerToText, arrangedSweepSections, runAnswer, runSections, sweepAnswer } from '../src/internal.js';

const of = (sink, result) => madeBy(sink.definition, result);
const unfolded = (sections) => sections.filter(({ folded }) => !folded);
const labels = ({ chart }) => chart.series.map(({ label }) => label);

const spectrum = (maskMarginDb, top = 1e6) =>
  of(psdSink, {
    frequencyHz: [-top, 0, top],
    densityDb: [-50, 0, -50],
    referenceDb: 0,
    samplesLeftOver: 7,
    ...(maskMarginDb !== undefined && { maskMarginDb, maskWorstHz: top, maskDbr: [-40, null, -40] }),
  });

function planOf(schemes, sink = { type: 'psd-sink', segment: 64 }) {
  const branches = Object.entries(schemes);
  const entries = branches.flatMap(([id, scheme]) => [
    [`tx-${id}`, { type: 'ofdm-transmitter', scheme }],
    [id, sink],
  ]);
  const flowgraph = {
    link: smallLink,
    blocks: { bits: { type: 'bit-source', symbols: 4 }, ...Object.fromEntries(entries) },
    connections: branches.map(([id]) => ['bits', `tx-${id}`, id]),
  };
  return planFlowgraph(flowgraph, { onWarning: () => undefined });
}

describe('a verdict', () => {
  const evm = { test: 'evm', name: 'EVM', status: 'pass', marginDb: 1.34, measured: 3, limit: 3.5, unit: '%' };
  const aclr = {
    test: 'aclr',
    name: 'ACLR at 20 MHz',
    status: 'fail',
    marginDb: -2,
    measured: 43,
    limit: 45,
    unit: 'dB',
  };
  const unseen = { test: 'mask', name: 'Mask', status: 'not tested' };

  it.each([
    [true, [evm], 'pass', '1.34 dB to spare: EVM, at 3 % against 3.5 %'],
    [false, [evm, aclr, unseen], 'fail', 'missed by 2.00 dB: ACLR at 20 MHz, at 43 dB against 45 dB'],
    [false, [evm, unseen], 'not tested', 'Not tested: Mask.'],
  ])('names the tightest limit, and passes only what was measured', (passes, limits, status, words) => {
    const notTested = limits.includes(unseen) ? ['Mask'] : [];
    const [{ verdict }] = summarize({
      test: of(conformanceSink, { passes, standard: 's', limits, notTested, note: '' }),
    });
    expect(verdict).toMatchObject({ status, text: expect.stringContaining(words) });
  });

  it('comes first, and raw keys do not come at all', () => {
    const text = answerToText(runAnswer({ psd: spectrum(-1.5) }));
    expect(text).toMatch(/^FAIL {2}The spectrum breaks the mask by 1.50 dB, at 1 MHz/);
    expect(text).toMatch(/Mask margin +-1.5 dB/);
    expect(text).not.toMatch(/left ?over/i);
    expect(runAnswer({ psd: spectrum() }).verdicts).toEqual([]);
  });

  it('is no pass where analysis has no result', () => {
    const plan = planOf(
      { psd: { type: 'rapp-amplifier', backOffDb: 3 } },
      { type: 'psd-sink', segment: 64, mask: [[1, 0]] },
    );
    expect(runAnswer(analyzePlan(plan).results, plan.nodes).verdicts).toMatchObject([{ status: 'not tested' }]);
  });
});

it("shows a user's figures and verdict, as text", () => {
  const text = '<b>\x1b[2J';
  const mine = defineBlock({
    type: 'mine',
    description: '',
    input: 'samples',
    create: () => ({ process() {}, flush: () => ({}) }),
    figures: { power: { label: text, unit: 'W' }, lost: { label: 'Lost' } },
    verdict: ({ power }) => ({ status: power < 1 ? 'pass' : 'fail', text }),
  });
  const answer = runAnswer({ a: of(mine, { power: 2, lost: Number.NaN, other: 3 }), b: { peakLevelDb: 4 } });
  expect(answer.tables[0].rows).toEqual([
    [text, '2 W'],
    ['Lost', 'not measured'],
    ['b: peak level', '4 dB'],
  ]);
  expect(answerToText(answer)).not.toContain('\x1b');
  const sections = [{ name: 'a', heading: text, code: 'x', folded: true }];
  const { document } = parseHTML(reportToHtml({ title: '', answers: [answer], sections }));
  expect(document.querySelector('b')).toBeNull();
  expect(document.querySelector('.verdict.fail span').textContent).toContain('<b>');
  expect(document.querySelector('details:not([open]) code').textContent).toBe('x');
});

describe('spectra of several sinks', () => {
  const smoother = (order) => ({ type: 'td-smoother', order });

  it.each([
    [{ a: 'bypass', b: smoother(1) }, ['Plain OFDM', 'N-continuous smoother']],
    [{ a: smoother(1), b: smoother(2) }, ['N-continuous smoother, N = 1', 'N-continuous smoother, N = 2']],
    [{ a: smoother(1), b: smoother(1) }, ['a', 'b']],
  ])('share a chart, and keep their own files', async (schemes, names) => {
    const plan = planOf(schemes);
    const { results } = await runPlan(plan, {});
    const sections = runSections(results, plan.nodes);
    expect(unfolded(sections).map((section) => labels(section).sort())).toEqual([[...names].sort()]);
    for (const id of ['a', 'b'])
      expect(sections.find(({ name }) => name === id).listed).toEqual(chartsOf(results[id])[0]);
  });

  it('are put in one unit, with a common mask drawn once', () => {
    const [{ chart }] = runSections({ wide: spectrum(undefined, 2e6), narrow: spectrum(undefined, 5e5) });
    expect([chart.x.unit, chart.series[1].x]).toEqual(['MHz', [-0.5, 0, 0.5]]);
    expect(labels(runSections({ a: spectrum(1), b: spectrum(2) })[0])).toEqual(['a', 'b', 'Mask']);
  });
});

describe('a sweep', () => {
  const bands = { centerHz: 0, bandwidthHz: 1, offsetHz: 2, occupiedBandwidthHz: 1 };
  const points = ['bypass', { type: 'td-smoother', length: 'full' }].flatMap((scheme, i) =>
    [10, 20].map((level) => ({
      params: { 'noise.ebN0Db': level, 'tx.scheme': scheme },
      symbols: 5,
      stoppedBy: 'symbols',
      results: {
        psd: spectrum(i ? 3 : -20),
        aclr: of(aclrSink, { lowerDb: 30 + i, upperDb: 40, ...bands }),
        ber: of(berSink, { bits: 100, errors: 100 / level, ber: 1 / level, interval: [0.01, 0.2] }),
      },
    })),
  );

  it('has a verdict and a few named columns', () => {
    const { verdicts, tables } = sweepAnswer({ points });
    expect(verdicts).toMatchObject([
      { status: 'fail', text: expect.stringMatching(/^2 of 4 points pass. The worst: Plain OFDM/) },
    ]);
    expect(tables[0].columns.join('|')).toBe(
      'Eb/N0 (dB)|Scheme|Verdict|Lower ACLR (dB)|Upper ACLR (dB)|BER|Its interval',
    );
    expect(tables[0].rows[3].join('|')).toBe(
      '20|N-continuous smoother, full length|pass by 3.00 dB|31|40|0.05|0.01 to 0.2',
    );
  });

  it('leads with each spectrum once and the error rates, whose end bars are off the frame', () => {
    const [spectra, errors, ...others] = unfolded(arrangedSweepSections({ points }));
    const names = ['Plain OFDM', 'N-continuous smoother, full length'];
    expect([labels(spectra), labels(errors), others]).toEqual([[...names, 'Mask'], names, []]);
    expect(errors.chart.x.domain[0]).toBeLessThan(10);
    expect(errors.chart.x.domain[1]).toBeGreaterThan(20);
  });

  it('does not call a bypassed block plain OFDM beside another scheme', () => {
    const varied = ['bypass', 'wola'].map((smooth) => ({ ...points[0], params: { smooth } }));
    const flowgraph = { blocks: { precode: { type: 'nc-precoder' }, smooth: { type: 'bypass' } } };
    expect(sweepAnswer({ points: varied, flowgraph }).tables[0].rows[0][0]).toBe('no smooth');
    expect(sweepAnswer({ points: varied }).tables[0].rows[0][0]).toBe('Plain OFDM');
  });
});
