import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { defineBlock, runFlowgraph } from '@ncflow/all';
import { exportTransmitter } from '@ncflow/export';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { expect } from 'vitest';
import { scratch } from '#testing';

export const works = (command, ...args) => spawnSync(command, args).status === 0;

/** Debian's packages are for its own Python, which need not be the first on the path. */
export const pythonWith = (module) =>
  ['/usr/bin/python3', 'python3'].find((name) => works(name, '-c', `import ${module}`));

export function succeed(command, args, options) {
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: 2 ** 28, ...options });
  expect(status, `${stderr}${status ? stdout : ''}`).toBe(0);
  return { stdout, stderr: String(stderr) };
}

export const numbersIn = (bytes, Type = Float64Array) => new Type(new Uint8Array(bytes).buffer);
export const read = (path, Type) => numbersIn(readFileSync(path), Type);

const record = defineBlock({
  type: 'record',
  input: ['subcarriers', 'samples'],
  create() {
    const seen = [];
    return { process: ({ data }) => void seen.push([...data]), flush: () => seen.flat() };
  },
});

/** `before` and `after` are the blocks before the IFFT and after the CP. */
export function transmitter(link, before = [], after = [], symbols = 9) {
  const chain = [{ type: 'bit-source', symbols }, 'mapper', ...before, 'ifft', 'cp-insert', ...after, 'record'];
  const entries = chain.map((block) => (block.type ? block : { type: block }));
  const ids = entries.map(({ type }, i) =>
    entries.findIndex((each) => each.type === type) < i ? `${type}-${i}` : type,
  );
  return {
    seed: 7,
    link,
    blocks: { ...Object.fromEntries(ids.map((id, i) => [id, entries[i]])), points: { type: 'record' } },
    connections: [ids, ['mapper', 'points']],
  };
}

const optionsWith = (blocks) => ({ blocks: [record, ...blocks], onWarning() {} });

export const exported = (flowgraph, options, blocks = []) =>
  exportTransmitter(planFlowgraph(flowgraph, optionsWith(blocks)), options);

export const inFolder = async (...args) => scratch((await exported(...args)).files);

/** What the flowgraph itself sends, on other points than those of the test vector. */
export async function sentBy(flowgraph, blocks = []) {
  const { results } = await runFlowgraph(flowgraph, optionsWith(blocks));
  return { points: Float64Array.from(results.points), samples: Float64Array.from(results.record) };
}

export const ODD_LINK = {
  fftSize: 75,
  cpLength: [14, 10, 0, 10],
  subcarriers: [
    [-12, -1],
    [2, 9],
  ],
  spacingHz: 15000,
  modulation: '16qam',
};
export const PLAIN_LINK = { ...ODD_LINK, fftSize: 128, cpLength: [20, 16] };

/** Between them, every built-in scheme and every form. */
export const TRANSMITTERS = {
  'plain OFDM': transmitter(ODD_LINK),
  'two precoders and two filters': transmitter(
    ODD_LINK,
    [
      { type: 'null-precoder', nulls: [-20, 17.5, 18] },
      { type: 'nc-precoder', order: 2 },
    ],
    [
      { type: 'filtered-ofdm', taps: 151, guard: 3 },
      { type: 'fir-filter', taps: [1, [0, 0.5], -0.25], removeDelay: true },
    ],
  ),
  'a memoryless precoder and a smoother': transmitter(
    PLAIN_LINK,
    [{ type: 'memoryless-precoder', order: 1 }],
    [
      { type: 'td-smoother', order: 3, length: 100 },
      { type: 'gain', db: -3 },
    ],
  ),
  'the full-length smoother': transmitter(ODD_LINK, [], [{ type: 'td-smoother', order: 2, length: 'full' }]),
  'an optimal smoother with a lead': transmitter(PLAIN_LINK, [], [{ type: 'optimal-smoother', length: 40, lead: 25 }]),
  'a peak reducer, pilots and a cross-fade': transmitter(
    { ...ODD_LINK, pilots: 4 },
    [{ type: 'peak-reducer', evmPercent: 8 }],
    [{ type: 'wola', length: 70, lead: 31 }],
  ),
  'cancellation carriers': transmitter(ODD_LINK, [], [{ type: 'cancellation-carriers', count: 1, range: [3, 12] }]),
};

export const HOSTILE = 'é😀 */ "; ??/ \\ \'\'\' """ $x "$SOURCE" TABLES = ""\n#include <no>\n- a: [\u2028\0';
