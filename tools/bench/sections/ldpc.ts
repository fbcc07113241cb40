import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createGaussianNoise, createLdpc, createRandom, DEFAULT_ITERATIONS, fillBits, type Ldpc } from '@ncflow/dsp';
import { liftGraph } from '../../../packages/dsp/src/ldpc/graph.js';
import { table } from '../../markdown.js';
import { execute, interleave, median } from '../measure.js';
import { pathOf } from '../ncflow.js';
import { type Section, type Settings, whole } from '../section.js';

const [K, N, EB_N0_DB, BLOCKS] = [4000, 8000, 1, 500];
/** Flooding needs about twice the iterations of layers for the same BLER. */
const PEER_ITERATIONS = 2 * DEFAULT_ITERATIONS;

type Block = { message: Uint8Array; llrs: Float64Array };
type Run = { errors: number; seconds: number };

/** Each part of a QPSK point is a channel of its own, whose ratios have a variance of twice their mean. */
function receive(code: Ldpc, count: number): Block[] {
  const random = createRandom('ldpc');
  const noise = createGaussianNoise(random);
  const mean = 4 * (K / N) * 10 ** (EB_N0_DB / 10);
  const sent = new Uint8Array(N);
  return Array.from({ length: count }, () => {
    const message = fillBits(random, new Uint8Array(K));
    code.encode(message, sent);
    const llrs = Float64Array.from(sent, (bit) => (bit ? -mean : mean));
    return { message, llrs: noise.add(llrs, 4 * mean, llrs) };
  });
}

function decodeAll(code: Ldpc, blocks: Block[]): Run {
  const out = new Uint8Array(K);
  const start = process.cpuUsage();
  let errors = 0;
  for (const { message, llrs } of blocks) {
    code.decode(llrs, out);
    if (Buffer.compare(message, out) !== 0) errors++;
  }
  const { user, system } = process.cpuUsage(start);
  return { errors, seconds: (user + system) / 1e6 };
}

/** The peer is spared the fillers, and every check whose parity bit is not sent. */
function writeForPeer(folder: string, { baseGraph, liftingSize: size }: Ldpc, blocks: Block[]): void {
  const { rows, messageColumns } = liftGraph(baseGraph, size);
  const [columns, fillers] = [2 * size + N, messageColumns * size - K];
  const lines = [`${columns - K} ${columns}`];
  for (let check = 0; check < columns - K; check++) {
    for (const { column, shift } of rows[Math.floor(check / size)]) {
      const bit = column * size + ((check + shift) % size);
      if (bit < K || bit >= K + fillers) lines.push(`${check} ${bit < K ? bit : bit - fillers}`);
    }
  }
  const ratios = new Float64Array(blocks.length * columns);
  for (const [index, { llrs }] of blocks.entries()) ratios.set(llrs, index * columns + 2 * size);
  writeFileSync(join(folder, 'checks'), lines.join('\n'));
  writeFileSync(join(folder, 'llrs'), ratios);
  writeFileSync(join(folder, 'messages'), Buffer.concat(blocks.map(({ message }) => message)));
}

async function race(folder: string, { rounds, sized }: Settings): Promise<string[]> {
  // With one bit to a point the interleaver does nothing, so both read the same order.
  const code = createLdpc({ k: K, n: N, bitsPerPoint: 1 });
  const blocks = receive(code, sized(BLOCKS));
  writeForPeer(folder, code, blocks);
  const peer = join(folder, 'peer');
  const hasPeer = await execute({ command: ['c++', '-O3', pathOf('peers/ldpc_with_itpp.cpp'), '-litpp', '-o', peer] })
    .then(() => true)
    .catch(() => false);

  const entrants: Record<string, () => Promise<Run>> = {
    ncflow: async () => decodeAll(code, blocks),
  };
  const command = [peer, folder, `${K}`, `${PEER_ITERATIONS}`];
  if (hasPeer) entrants['IT++'] = async () => JSON.parse((await execute({ command })).stdout);
  const runs = await interleave(Object.values(entrants), rounds, (run) => run());
  const speeds = runs.map((all) => (blocks.length * K) / 1e6 / median(all.map(({ seconds }) => seconds)));
  const ratios = speeds.map((speed) => speeds[0] / speed);
  return [
    `The same ${whole(blocks.length)} blocks of k = ${K} and n = ${N}, as QPSK at an Eb/N0 of ${EB_N0_DB} dB. Speeds are information bits over the CPU time of decoding, on one thread. Both stop early: ncflow within ${DEFAULT_ITERATIONS} layered iterations, and IT++'s sum-product within ${PEER_ITERATIONS} that flood.`,
    table(
      ['Decoder', 'Block errors', 'Mbit/s', "ncflow's speed"],
      Object.keys(entrants).map((name, i) => [
        name,
        whole(runs[i][0].errors),
        speeds[i].toFixed(2),
        i === 0 ? '' : `${ratios[i].toFixed(1)}×`,
      ]),
    ),
    ...(hasPeer
      ? []
      : ['**IT++** is skipped, as its program did not compile. To get it: `apt-get install g++ libitpp-dev`.']),
  ];
}

export const ldpc: Section = {
  title: 'LDPC decoding',
  run(settings) {
    const folder = mkdtempSync(join(tmpdir(), 'ncflow-bench-'));
    return race(folder, settings).finally(() => rmSync(folder, { recursive: true }));
  },
};
