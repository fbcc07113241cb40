import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { constants } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, scratch } from '#testing';

const plugin = (where) => `
  import { writeSync } from 'node:fs';
  import { defineBlock } from 'ncflow';
  const reach = (place) => {
    if (place !== '${where}') return;
    writeSync(2, 'looping');
    for (;;);
  };
  reach('import');
  export const stuck = defineBlock({
    type: 'stuck', description: 'Loops.', input: 'samples', output: 'samples',
    create() {
      reach('create');
      let chunks = 0;
      return { process: (chunk) => (++chunks === 3 && reach('process'), chunk) };
    },
  });`;

const flowgraph = (sink) =>
  JSON.stringify({
    version: 1,
    link: 'paper',
    blocks: {
      bits: { type: 'bit-source', symbols: 1e6 },
      map: { type: 'mapper' },
      ifft: { type: 'ifft' },
      cp: { type: 'cp-insert' },
      stuck: { type: 'stuck' },
      sink,
    },
    connections: [['bits', 'map', 'ifft', 'cp', 'stuck', 'sink']],
  });

function start(where, ...args) {
  const at = scratch({
    'stuck.mjs': plugin(where),
    'papr.json': flowgraph({ type: 'papr-sink' }),
    'file.json': flowgraph({ type: 'iq-sink', path: 'out/samples.cf32' }),
    'out/earlier.txt': '',
  });
  const child = spawn(process.execPath, [CLI, ...args, '--plugin', 'stuck.mjs'], { cwd: at() });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const ended = once(child, 'close');
  return {
    child,
    said: () => said,
    files: () => readdirSync(at('out')).filter((name) => name !== 'earlier.txt'),
    /** The status that a shell would show. */
    async stop(signal) {
      child.kill(signal);
      const [status, killer] = await ended;
      return status ?? 128 + constants.signals[killer];
    },
  };
}

const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 5 });

test.each([
  ['import', 'check papr.json', 'SIGINT', []],
  ['create', 'analyze papr.json', 'SIGINT', []],
  ['process', 'run file.json', 'SIGINT', []],
  ['process', 'run papr.json', 'SIGTERM', []],
  ['process', 'sweep papr.json --workers 1 --out out', 'SIGINT', ['journal.jsonl']],
  ['process', 'sweep papr.json --workers 2 --out out', 'SIGINT', ['journal.jsonl']],
])('a loop in %s does not keep %s from ending on %s', async (where, command, signal, kept) => {
  const { said, stop, files } = start(where, ...command.split(' '));
  await until(() => said().includes('looping'));
  expect(await stop(signal)).toBe(128 + constants.signals[signal]);
  expect(said()).not.toMatch(/debugger|Warning/);
  expect(files().filter((name) => !kept.includes(name))).toEqual([]);
});

test('off the terminal, as under nohup, a sweep outlives SIGHUP', async () => {
  const { child, said, stop, files } = start('nowhere', 'sweep', 'papr.json', '--workers', '1', '--out', 'out');
  await until(() => files().includes('journal.jsonl'));
  child.kill('SIGHUP');
  expect(await stop('SIGINT')).toBe(130);
  expect(said()).toMatch(/Interrupted/);
});
