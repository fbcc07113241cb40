import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { crc32 } from 'node:zlib';
import { defineBlock, runSweep } from '@ncflow/all';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { scratch, smallLink } from '#testing';

let passed = 0;
const count = (chunk) => {
  passed += chunk.symbolCount;
  return chunk;
};
const probe = defineBlock({ type: 'probe', input: 'subcarriers', output: 'same', create: () => ({ process: count }) });
const flowgraph = {
  link: { ...smallLink, fftSize: 4096 },
  blocks: {
    bits: { type: 'bit-source' },
    map: { type: 'mapper' },
    noise: { type: 'awgn', ebN0Db: 8 },
    probe: { type: 'probe' },
    demap: { type: 'demapper' },
    ber: { type: 'ber-sink' },
  },
  connections: [['bits', 'map', 'noise', 'probe', 'demap', 'ber']],
};
const base = {
  blocks: [probe],
  vary: { 'noise.ebN0Db': [6, 10] },
  minErrors: 60,
  maxSymbols: 1000,
  workers: 1,
  onWarning() {},
};

/** Its result, and how many symbols it had to compute. */
async function sweep(options) {
  passed = 0;
  return { result: await runSweep(flowgraph, { ...base, ...options }), work: passed };
}

function rewrite(path, change) {
  const lines = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line, i) => change(line.slice(0, line.lastIndexOf(',"crc32"')), i));
  writeFileSync(path, lines.map((open) => `${open},"crc32":${crc32(open)}}\n`).join(''));
}

test('a journal cut at any byte gives the results of an unbroken sweep, and is whole again after', async () => {
  const at = scratch();
  const { result } = await sweep({});
  await sweep({ journal: at() });
  const whole = readFileSync(at('journal.jsonl'));
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length), async (length) => {
      writeFileSync(at('journal.jsonl'), whole.subarray(0, length));
      expect((await sweep({ journal: at() })).result).toEqual(result);
      expect(await sweep({ journal: at() })).toEqual({ result, work: 0 });
    }),
    { examples: [[0], [9], [whole.length - 1]], numRuns: 25 },
  );
});

test('a damaged record is run again, and never counted', async () => {
  const at = scratch();
  const { result } = await sweep({ journal: at() });
  writeFileSync(at('journal.jsonl'), readFileSync(at('journal.jsonl'), 'utf8').replace('"errors":', '"errors":9'));
  const onWarning = vi.fn();
  expect((await sweep({ journal: at(), onWarning })).result).toEqual(result);
  expect(onWarning).toHaveBeenCalledWith(
    expect.objectContaining({ message: expect.stringMatching(/1 of its records are damaged/) }),
  );
});

test.each([
  ['more errors and symbols', { minErrors: 200, maxSymbols: 1500 }],
  ['more points', { vary: { 'noise.ebN0Db': [10, 8], 'link.modulation': ['16qam', '64qam'] } }],
  ['fewer errors', { minErrors: 20 }],
])('asking for %s reuses what is there', async (_, more) => {
  const journal = scratch()();
  await sweep({ journal });
  const [resumed, fresh] = [await sweep({ journal, ...more }), await sweep(more)];
  expect(resumed.result).toEqual(fresh.result);
  expect(resumed.work).toBeLessThan(fresh.work - 300);
});

test.each([
  [{ set: { seed: 2 } }, /seed was 1 and is now 2/],
  [
    { set: { 'link.modulation': 'qpsk', 'noise.chargeCp': true } },
    /link.modulation was "16qam" and is now "qpsk"; noise.chargeCp was false and is now true/,
  ],
  [
    { blocks: [defineBlock({ ...probe.definition, create: () => ({ process: (chunk) => chunk }) })] },
    /plugin code of block type "probe" has changed/,
  ],
])('another sweep is refused, and changes nothing: %#', async (change, message) => {
  const at = scratch();
  await sweep({ journal: at() });
  const before = readFileSync(at('journal.jsonl'));
  await expect(sweep({ journal: at(), ...change })).rejects.toThrow(message);
  expect([readdirSync(at()), readFileSync(at('journal.jsonl'))]).toEqual([['journal.jsonl'], before]);
});

test('so is one whose input file has changed', async () => {
  const at = scratch({ in: 'some text' });
  const options = { journal: at('out'), set: { bits: { type: 'file-source', path: at('in') } }, maxSymbols: 4 };
  await sweep(options);
  writeFileSync(at('in'), 'more text');
  await expect(sweep(options)).rejects.toThrow(/the input file ".*in" has changed/);
});

test("another release's journal carries over only if its numbers are the same", async () => {
  const at = scratch();
  const { result, work } = await sweep({ journal: at() });
  rewrite(at('journal.jsonl'), (line) => line.replace(/"release":"[^"]*"/, '"release":"0.0.1"'));
  const resumed = await sweep({ journal: at() });
  expect([resumed.result, resumed.work < work / 2]).toEqual([result, true]);
  rewrite(at('journal.jsonl'), (line) => line.replace('"errors":', '"errors":1'));
  await expect(sweep({ journal: at() })).rejects.toThrow(/written by release 0.0.1, whose numbers differ/);
  rewrite(at('journal.jsonl'), (line) => line.replace('"formatVersion":1', '"formatVersion":2'));
  await expect(sweep({ journal: at() })).rejects.toThrow(/format version 2.*Upgrade/);
});

test.each(['{"mine":1}\n', 'my notes'])('a file of that name which is no journal is left alone: %j', async (text) => {
  const at = scratch({ 'journal.jsonl': text });
  await expect(sweep({ journal: at() })).rejects.toThrow(/is not a sweep's journal/);
  expect(readFileSync(at('journal.jsonl'), 'utf8')).toBe(text);
});

test("a living sweep's folder is refused, also from another machine, until its lock has lapsed", async () => {
  const lock = '.lock_1_2_abc_elsewhere';
  const at = scratch({ [lock]: '' });
  await expect(sweep({ journal: at() })).rejects.toThrow(
    /another sweep \(process 1 on elsewhere\).*\.lock_1_2_abc_elsewhere/,
  );
  utimesSync(at(lock), new Date(0), new Date(0));
  const outcomes = await Promise.allSettled([sweep({ journal: at() }), sweep({ journal: at() })]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test('a lock whose process number may have been reused is named, and lapses', async () => {
  // A system without /proc gives no start time.
  const lock = `.lock_${process.ppid}__abc_${encodeURIComponent(hostname())}`;
  const at = scratch({ [lock]: '' });
  await expect(sweep({ journal: at() })).rejects.toThrow(at(lock));
  utimesSync(at(lock), new Date(0), new Date(0));
  await sweep({ journal: at() });
  expect(readdirSync(at())).toEqual(['journal.jsonl']);
});

test('a sweep that has lost its lock writes no more', async () => {
  const at = scratch();
  function onProgress() {
    for (const name of readdirSync(at())) if (name.startsWith('.lock')) rmSync(at(name));
  }
  await expect(sweep({ journal: at(), onProgress })).rejects.toThrow(/the lock .* is gone/);
  expect(readFileSync(at('journal.jsonl'), 'utf8').match(/^{"trial"/gm)).toHaveLength(1);
});

test('a point is checked against another release even when its trial 0 is missing', async () => {
  const at = scratch();
  await sweep({ journal: at() });
  rewrite(at('journal.jsonl'), (line) =>
    line.replace(/"release":"[^"]*"/, '"release":"0.0.1"').replaceAll('"errors":', '"errors":1'),
  );
  writeFileSync(at('journal.jsonl'), readFileSync(at('journal.jsonl'), 'utf8').replace(/^{"trial":0,.*\n/gm, ''));
  await expect(sweep({ journal: at() })).rejects.toThrow(/numbers differ/);
});

test('a Node that rounds powers otherwise counts as another release', async () => {
  const releaseOnImport = async () => {
    vi.resetModules();
    return (await import('../src/provenance.js')).currentRelease();
  };
  const [usual, again] = [await releaseOnImport(), await releaseOnImport()];
  const pow = vi.spyOn(Math, 'pow').mockImplementation((x, y) => x ** y * (1 + Number.EPSILON));
  const other = await releaseOnImport();
  pow.mockRestore();
  expect([again === usual, other === usual]).toEqual([true, false]);
});

test('a first trial with no errors does not vouch for another release', async () => {
  const at = scratch();
  const options = { journal: at(), vary: { 'noise.ebN0Db': [13] }, maxSymbols: 8000 };
  await sweep(options);
  expect(readFileSync(at('journal.jsonl'), 'utf8')).toMatch(/^{"trial":0,.*"errors":0,/m);
  rewrite(at('journal.jsonl'), (line) =>
    line.replace(/"release":"[^"]*"/, '"release":"0.0.1"').replace(/"errors":(?!0)/, '"errors":1'),
  );
  await expect(sweep(options)).rejects.toThrow(/numbers differ/);
});
