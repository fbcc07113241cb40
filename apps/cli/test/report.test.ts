import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ncflow, ncflowJson, scratch, smallLink } from '#testing';

const linkWith = (ids, ebN0Db) => ({
  link: smallLink,
  blocks: {
    bits: { type: 'bit-source', symbols: 50 },
    map: { type: 'mapper' },
    [ids[0]]: { type: 'awgn', ebN0Db },
    demap: { type: 'demapper' },
    [ids[1]]: { type: 'ber-sink' },
  },
  connections: [['bits', 'map', ids[0], 'demap', ids[1]]],
});

it('draws a run as the run itself drew it', () => {
  const path = scratch({ 'a.json': linkWith(['noise', 'ber'], 3) });
  ncflow('run', path('a.json'), '--out', path('first'));
  expect(ncflow('report', path('first/results.json'), '--out', path('again')).status).toBe(0);
  for (const file of ['ber.svg', 'ber.csv', 'results.csv'])
    expect(readFileSync(path(`again/${file}`), 'utf8')).toBe(readFileSync(path(`first/${file}`), 'utf8'));
});

it('overlays a sweep and a run on one axis, whatever their ids and encodings', () => {
  const path = scratch({ 'a.json': linkWith(['noise', 'ber'], 0), 'b.json': linkWith(['awgn', 'errors'], 3) });
  const sweep = ncflowJson('sweep', path('a.json'), '--vary', 'noise.ebN0Db=0,5', '--workers', '1');
  const run = ncflowJson('run', path('b.json'));
  writeFileSync(path('curve.json'), `\ufeff${JSON.stringify(sweep, null, 2)}`, 'utf16le');
  writeFileSync(path('point.json'), JSON.stringify(run));
  expect(ncflow('report', path('curve.json'), path('point.json'), '--out', path('both')).status).toBe(0);
  const csv = readFileSync(path('both/ber.csv'), 'utf8');
  for (const row of [`curve,5,${sweep.points[1].results.ber.ber}`, `point,3,${run.results.errors.ber}`])
    expect(csv).toContain(row);
});

it.each([
  [linkWith(['noise', 'ber'], 0), 'it holds no results'],
  [{ formatVersion: 2, results: {} }, 'format version 2'],
  [{ formatVersion: 1, files: [] }, 'no figures'],
  [{ formatVersion: 1, points: [{}] }, 'missing or changed'],
])('refuses what it cannot draw, and writes nothing', (content, cause) => {
  const path = scratch({ 'r.json': content });
  const { status, stderr } = ncflow('report', path('r.json'), '--out', path('out'));
  expect([status, existsSync(path('out'))]).toEqual([2, false]);
  expect(stderr).toContain(cause);
});

it('names the plugin that a chart needs', () => {
  const results = {
    formatVersion: 1,
    flowgraph: { blocks: { mine: { type: 'my-sink' } } },
    results: { mine: { x: 1 } },
  };
  const path = scratch({ 'r.json': results });
  expect(ncflow('report', path('r.json'), '--out', path('out')).stderr).toContain('my-sink need its --plugin');
});

it('runs the flowgraph of results that are larger than a flowgraph may be', () => {
  const flowgraph = linkWith(['noise', 'ber'], 3);
  const path = scratch({ 'r.json': { formatVersion: 1, flowgraph, results: { big: 'x'.repeat(5e6) } } });
  expect(ncflowJson('run', path('r.json')).results.ber.bits).toBe(50 * 16 * 4);
});
