/** The journal holds two of four trials, and the results are those of the whole sweep, both from release 0.1.0. */
import { readFileSync } from 'node:fs';
import { awgn, createLink, runSweep, tdSmoother, z } from '@ncflow/all';
import { defineBlock } from '@ncflow/core/kit';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromRoot, scratch } from '#testing';

const stored = (name) => readFileSync(fromRoot(`tools/test/released/journal/${name}`), 'utf8');
const flowgraph = JSON.parse(stored('flowgraph.json'));
const released = JSON.parse(stored('results.json'));
const vary = { smooth: ['bypass', { type: 'td-smoother', length: 'full' }], 'near.ebN0Db': [8, 10] };
const [trunk, near, far] = flowgraph.connections;
const counts = ({ points }) =>
  points.map(({ params, symbols, results }) => [
    params,
    symbols,
    ...['ber-near', 'ber-far'].map((id) => [results[id].bits, results[id].errors]),
  ]);

function setUp() {
  const at = scratch({ 'journal.jsonl': stored('journal.jsonl') });
  const onWarning = vi.fn();
  return {
    onWarning,
    trials: () =>
      readFileSync(at('journal.jsonl'), 'utf8')
        .match(/(?<=^{"trial":)\d+/gm)
        .join(),
    resume: (changes, options) =>
      runSweep(
        { ...flowgraph, ...changes },
        { vary, maxSymbols: 8192, workers: 1, journal: at(), onWarning, ...options },
      ),
  };
}

/** Twice, since the second time the journal holds trials of both releases. */
async function expectResumed(changes) {
  const { resume, trials, onWarning } = setUp();
  for (const _ of [1, 2]) expect([counts(await resume(changes)), trials()]).toEqual([counts(released), '0,1,2,3']);
  return onWarning.mock.calls.map(([{ message }]) => message).join();
}

/** As a later release might. */
function gainParameter(...blocks) {
  const gain = ({ definition: { isBuiltIn, ...definition } }) =>
    defineBlock({ ...definition, params: { gained: z.number().default(3), ...definition.params } });
  for (const block of blocks) {
    const released = { ...block };
    Object.assign(block, gain(block));
    onTestFinished(() => void Object.assign(block, released));
  }
}

test('it ends with the results of the release that began it', () => expectResumed({}));

test('also when its chains are cut otherwise', async () => {
  const connections = [[...trunk, ...near.slice(1)], ['demod.out', 'far.in'], far.slice(1)];
  expect(await expectResumed({ connections })).not.toContain('another order');
});

test('also when blocks have gained a default, and chains with noise have changed places', async () => {
  gainParameter(awgn, tdSmoother);
  expect(await expectResumed({ connections: [far, trunk, near] })).toContain('another order');
});

test('also when the link has changed in a way that no block notices', () =>
  expectResumed({ link: { ...createLink(flowgraph.link), measurementBandwidthHz: 9e6 } }));

test('a gained parameter away from its default, another link and other wiring are refused', async () => {
  gainParameter(awgn);
  const { resume, trials } = setUp();
  await expect(resume({}, { set: { 'far.gained': 4 } })).rejects.toThrow('far.gained was absent and is now 4');
  await expect(resume({}, { set: { 'link.cpLength': 20 } })).rejects.toThrow('link.cpLength was');
  await expect(resume({ connections: [trunk, near, ['near', ...far.slice(1)]] })).rejects.toThrow('connections differ');
  expect(trials()).toBe('0,1');
});

test('a link that changes the signal is refused, though no tally shows it yet', async () => {
  const options = { maxSymbols: 64, workers: 1, journal: scratch()(), onWarning() {} };
  const set = { 'near.ebN0Db': 90, 'far.ebN0Db': 90 };
  await runSweep(flowgraph, { ...options, set });
  await expect(runSweep(flowgraph, { ...options, set: { ...set, 'link.cpLength': 20 } })).rejects.toThrow(
    'link.cpLength was',
  );
});

test('a journal of masks and ACLR carries on with the estimates that it began with', async () => {
  const from = (name) => readFileSync(fromRoot(`tools/test/released/spectra-journal/${name}`), 'utf8');
  const at = scratch({ 'journal.jsonl': from('journal.jsonl') });
  const { points } = await runSweep(JSON.parse(from('flowgraph.json')), {
    maxSymbols: 16_384,
    workers: 1,
    journal: at(),
  });
  const [now, then] = [points, JSON.parse(from('results.json')).points].map(([{ results }]) => results);
  expect(now.aclr.lowerDb).toBeCloseTo(then.aclr.lowerDb, 9);
  expect(now.psd.maskMarginDb).toBeCloseTo(then.psd.maskMarginDb, 9);
});

test('a journal keeps the route on which it began, and with it its noise', async () => {
  const from = (name) => readFileSync(fromRoot(`tools/test/released/noise-journal/${name}`), 'utf8');
  const errors = async (options) =>
    (await runSweep(JSON.parse(from('flowgraph.json')), { maxSymbols: 1024, workers: 1, ...options })).points[0].results
      .ber.errors;
  const unfused = JSON.parse(from('results.json')).points[0].results.ber.errors;
  const [old, fresh] = [scratch({ 'journal.jsonl': from('journal.jsonl') })(), scratch()()];
  expect([await errors({ journal: old }), await errors({ journal: old }), await errors({ fuse: false })]).toEqual([
    unfused,
    unfused,
    unfused,
  ]);
  expect(await errors({ journal: fresh })).not.toBe(unfused);
  await expect(errors({ journal: fresh, fuse: false })).rejects.toThrow('it began with fusing on');
  await expect(errors({ journal: old, fuse: true })).rejects.toThrow('it began with fusing off');
});

test('a journal of an optimal smoother carries on with the rounding that it began with', async () => {
  const from = (name) => readFileSync(fromRoot(`packages/sweep/test/optimal-journal/${name}`), 'utf8');
  const at = scratch({ 'journal.jsonl': from('journal.jsonl') });
  const { points } = await runSweep(JSON.parse(from('flowgraph.json')), { workers: 1, journal: at() });
  expect(points[0].symbols).toBe(16);
});
