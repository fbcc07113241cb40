/** The files in released/ were written by a released ncflow, or for it. Never change one. */
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { parseFlowgraph, runFlowgraph } from '@ncflow/all';
import { describe, expect, it } from 'vitest';
import { CLI, fromRoot, node, scratch } from '#testing';
import { fromFragment } from '../../apps/studio/src/model/share-link.js';
import { fieldsOf } from '../release/json-shapes.js';

const released = (name) => fromRoot(`tools/test/released/${name}`);
const stored = (name) => JSON.parse(readFileSync(released(`results/${name}.json`), 'utf8'));
// The reproduction's own test checks its fields, since it takes long.
const { reproduce, ...commands } = JSON.parse(readFileSync(released('commands.json'), 'utf8'));

function inCopy(args) {
  const path = scratch();
  cpSync(released(''), path(), { recursive: true });
  const { status, stdout, stderr } = node([CLI, ...args], { cwd: path() });
  expect(status, stderr).toBe(0);
  return { stdout, stderr, path };
}

/** Rounding may differ between machines, and a later release may add fields. */
function like(value) {
  if (typeof value === 'number') return expect.closeTo(value, 7);
  if (Array.isArray(value)) return value.map(like);
  return value instanceof Object
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, like(item)]))
    : value;
}

/**
 * The release weighed samples by their place in a segment, which on these short runs put ACLR and the mask's margin
 * up to 0.7 dB off. Those figures are corrected, and all others stand.
 */
function stillRight({ aclr, psd, ...others }) {
  const { lowerDb, upperDb, occupiedBandwidthHz, ...bands } = aclr ?? {};
  const { maskMarginDb, referenceDb, ...spectrum } = psd ?? {};
  return { ...others, ...(aclr && { aclr: bands }), ...(psd && { psd: psd.maskDbr ? spectrum : psd }) };
}

describe('a released command line', () => {
  it.each(Object.entries(commands))('%s gives every field that it gave', (name, args) => {
    const now = JSON.parse(inCopy([...args, '--json']).stdout);
    const fields = new Set(fieldsOf(now));
    expect(fieldsOf(stored(name)).filter((field) => !fields.has(field))).toEqual([]);
    if (args[0] === 'run') expect(now.results).toMatchObject(like(stillRight(stored(name).results)));
    if (args[0] === 'analyze') expect(now.results).toMatchObject(like(stored(name).results));
  });
});

describe('stored results', () => {
  it.each(['run', 'sweep'])('give %s their flowgraph', (command) => {
    const more = command === 'sweep' ? ['--max-symbols', '12', '--workers', '1'] : [];
    const { stdout, stderr } = inCopy([command, `results/${command}.json`, ...more, '--json']);
    const [now, then] = [JSON.parse(stdout), stored(command)];
    expect(now.flowgraph).toMatchObject(then.flowgraph);
    if (command === 'run') expect(now.results).toMatchObject(like(stillRight(then.results)));
    else expect(stderr).toContain('that of its first point');
  });

  it('are all drawn again', () => {
    const names = ['run', 'run-pipe', 'run-plugin', 'run-files', 'analyze', 'sweep', 'measure'];
    const studies = ['smooth', 'compare', 'design', 'complexity', 'reproduce'];
    const files = [...names, ...studies].map((name) => `results/${name}.json`);
    const { stdout, stderr, path } = inCopy(['report', ...files, '--plugin', 'plugin.ts', '--out', 'again']);
    expect(stderr).not.toContain('warning');
    for (const name of [...names, ...studies]) expect(stdout).toMatch(new RegExp(`^${name}\\b`, 'm'));
    expect(existsSync(path('again/trade-off.png'))).toBe(true);
  });
});

it('a released SigMF pair holds the bits that were sent', async () => {
  const { link, blocks } = JSON.parse(readFileSync(released('write-files.json'), 'utf8'));
  const receiver = {
    in: { type: 'iq-source', path: released('capture.sigmf-meta') },
    demod: { type: 'fft-demod' },
    demap: { type: 'demapper' },
    ber: { type: 'ber-sink' },
  };
  const connections = [Object.keys(receiver), ['bits', 'ber.reference']];
  const { results } = await runFlowgraph({ link, blocks: { ...receiver, bits: blocks.bits }, connections });
  expect(results.ber).toMatchObject({ bits: 64 * 12 * 2, errors: 0 });
});

it('a released share link holds its flowgraph', async () => {
  const bytes = await fromFragment(readFileSync(released('share-link.txt'), 'utf8').trim());
  expect(new TextDecoder().decode(bytes)).toBe(readFileSync(released('flowgraph.json'), 'utf8'));
  expect((await runFlowgraph(parseFlowgraph(bytes))).results).toMatchObject(like(stillRight(stored('run').results)));
});
