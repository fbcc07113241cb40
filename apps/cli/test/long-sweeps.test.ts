import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { runSweep } from '@ncflow/all';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, example, lacks, scratch, smallLink, startNcflow, until } from '#testing';
import { freePort, hasRedis, startRedis } from '../../../tools/redis.js';

// A trial waits at this block while a file named "hold" lies beside it, so that a test can strike mid-trial.
const plugin = `import { existsSync, writeFileSync } from 'node:fs';
  import { defineBlock } from 'ncflow';
  const beside = (name) => new URL(name, import.meta.url);
  let trials = 0;
  export const gate = defineBlock({ type: 'gate', input: 'samples', output: 'samples', create: () => ({
    process(chunk) {
      if (chunk.firstSymbol === 0 && ++trials > 3) while (existsSync(beside('hold'))) {
        writeFileSync(beside('held'), '');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
      return chunk;
    } }) });`;
const flowgraph = { ...example('ber'), link: { ...smallLink, fftSize: 2048, cpLength: 144 } };
const unbroken = async () =>
  (
    await runSweep(flowgraph, {
      set: { smooth: 'bypass' },
      vary: { 'noise.ebN0Db': [10, 20] },
      maxSymbols: 4000,
      workers: 1,
    })
  ).points;

function setUp() {
  const at = scratch({ 'g.json': flowgraph, 'gate.mjs': plugin });
  const args = [
    'sweep',
    at('g.json'),
    '--plugin',
    at('gate.mjs'),
    '--set',
    'smooth=gate',
    '--vary',
    'noise.ebN0Db=10,20',
    '--max-symbols',
    '4000',
    '--json',
  ];
  const recorded = () =>
    (existsSync(at('out/journal.jsonl'))
      ? readFileSync(at('out/journal.jsonl'), 'utf8').match(/^{"trial":\d+/gm)
      : null) ?? [];
  const hold = () => writeFileSync(at('hold'), '');
  const release = () => ['hold', 'held'].map((name) => rmSync(at(name)));
  return {
    at,
    args: [...args, '--out', at('out')],
    recorded,
    hold,
    release,
    held: () => until(() => existsSync(at('held')) && recorded().length >= 3),
  };
}

async function expectUnbroken({ ended }, recorded) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).points).toEqual(await unbroken());
  // Sixteen trials of 256 symbols: none lost, and none kept twice.
  expect([recorded().length, new Set(recorded()).size]).toEqual([16, 16]);
}

test('a sweep carries on after a full disk, Ctrl-C and kill -9', async () => {
  const { args, recorded, hold, held, release, at } = setUp();
  const full = spawnSync(
    'sh',
    ['-c', 'trap "" XFSZ; ulimit -f 4; exec "$@"', 'sh', process.execPath, CLI, ...args, '--workers', '1'],
    { encoding: 'utf8' },
  );
  expect(full).toMatchObject({ status: 1, stderr: expect.stringMatching(/cannot write.*run the same command again/) });
  expect(readFileSync(at('out/journal.jsonl'), 'utf8')).not.toMatch(/\n$/);

  hold();
  const interrupted = startNcflow([...args, '--workers', '2']);
  await held();
  expect(await startNcflow(args).ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another sweep \(process \d+/),
  });
  const { status, stdout } = await interrupted.kill('SIGINT');
  expect([status, JSON.parse(stdout).points[0].stoppedBy, JSON.parse(stdout).points[0].results.ber.errors > 0]).toEqual(
    [130, 'interrupt', true],
  );

  release();
  hold();
  const killed = startNcflow([...args, '--workers', '1']);
  await held();
  await killed.kill('SIGKILL');
  release();
  await expectUnbroken(startNcflow(args), recorded);
});

test('a queue that is not there, or is silent, gives an error without its password', async () => {
  const silent = createServer().listen(await freePort(), '127.0.0.1');
  onTestFinished(() => silent.close());
  const { args } = setUp();
  const [absent, mute, garbled, percent] = await Promise.all([
    startNcflow([...args, '--queue', `redis://:hunter2@127.0.0.1:${await freePort()}`]).ended,
    startNcflow(['worker', '--workers', '1', '--queue', `redis://:hunter2@127.0.0.1:${silent.address().port}`]).ended,
    startNcflow(['worker', '--workers', '1', '--queue', 'redis://:hunter2/@127.0.0.1']).ended,
    startNcflow(['worker', '--workers', '1', '--queue', `redis://:hunter2%@127.0.0.1:${await freePort()}`]).ended,
  ]);
  expect(percent).toMatchObject({ status: 2, stderr: expect.stringContaining('Write it as %25') });
  expect([absent.status, mute.status, garbled.status]).toEqual([1, 1, 2]);
  expect(absent.stderr + mute.stderr + garbled.stderr).toMatch(/ECONNREFUSED.*does not answer.*Percent-encode/s);
  expect(absent.stderr + mute.stderr + garbled.stderr + percent.stderr).not.toContain('hunter2');
});

describe.skipIf(lacks(hasRedis(), 'the queue needs redis-server (apt-get install redis-server).'))('on a queue', () => {
  async function serve() {
    const port = await freePort();
    const start = () => startRedis(port, '--requirepass', 'hunter2');
    let server = await start();
    const url = `redis://:hunter2@127.0.0.1:${port}`;
    const client = new Redis(url, { retryStrategy: () => 100 }).on('error', () => {});
    onTestFinished(() => server.stop().then(() => client.disconnect()));
    const restart = async (meanwhile) => {
      await server.stop();
      await meanwhile();
      server = await start();
    };
    return {
      url,
      client,
      restart,
      worker: (...flags) => startNcflow(['worker', '--workers', '1', ...flags], { NCFLOW_QUEUE: url }),
    };
  }

  test('no trial is lost or counted twice when a worker, Redis and the coordinator die mid-trial', async () => {
    const { url, client, restart, worker } = await serve();
    const { args, at, recorded, hold, held, release } = setUp();
    const join = () => worker('--plugin', at('gate.mjs'));
    hold();
    const [first, doomed] = [join(), startNcflow([...args, '--queue', url])];
    await held();
    // Thirteen trials are left, and one thread is given only three.
    await until(
      async () => (await client.keys('ncflow:*:trial-*')).filter((key) => !key.endsWith(':lock')).length === 3,
    );
    await first.kill('SIGKILL');
    // The gate lets a new worker through three trials, and then holds it in its turn.
    const second = join();
    await until(() => recorded().length >= 6);
    await doomed.kill('SIGKILL');

    const sweep = startNcflow([...args, '--queue', url]);
    await until(() => second.output.stderr.match(/Working for/g).length === 2);
    await restart(() => until(() => sweep.output.stderr.includes('lost Redis')));
    release();
    await expectUnbroken(sweep, recorded);

    expect((await second.kill('SIGTERM')).status).toBe(0);
    expect(await client.keys('*')).toEqual([]);
    expect(sweep.output.stderr + second.output.stderr + readFileSync(at('out/journal.jsonl'))).not.toContain('hunter2');
  });

  test("a killed worker's trials go to another, and one with other code refuses and says why", async () => {
    const { url, client, worker } = await serve();
    const { args, at, recorded, hold, held, release } = setUp();
    writeFileSync(at('other.mjs'), `${plugin} // changed`);
    hold();
    const [doomed, stranger, sweep] = [
      worker('--plugin', at('gate.mjs')),
      worker('--plugin', at('other.mjs'), '--idle', '5'),
      startNcflow([...args, '--queue', url]),
    ];
    await held();
    await doomed.kill('SIGKILL');
    release();
    worker('--plugin', at('gate.mjs'));
    await expectUnbroken(sweep, recorded);
    const reason = 'the worker\'s plugin for the block type "gate" differs';
    expect(await stranger.ended).toMatchObject({ status: 0, stderr: expect.stringContaining(reason) });
    expect(sweep.output.stderr).toContain(reason);
    expect(await client.keys('*')).toEqual([]);
  });

  test("a worker drops a cancelled sweep's trials, and runs the next with the plugin that it started with", async () => {
    const url = `${(await serve()).url}/3`;
    const { args, at, recorded, hold, held } = setUp();
    hold();
    const cancelled = startNcflow([...args, '--queue', url]);
    await until(() => /ncflow worker --queue redis:\/\/127.0.0.1:\d+\/3/.test(cancelled.output.stderr));
    writeFileSync(at('copy.mjs'), plugin);
    const worker = startNcflow(['worker', '--workers', '1', '--plugin', at('copy.mjs'), '--queue', url]);
    await until(() => worker.output.stderr.includes('Waiting'));
    writeFileSync(
      at('copy.mjs'),
      plugin.replace('return chunk', 'return { ...chunk, data: chunk.data.map((x) => -x) }'),
    );
    await held();
    await cancelled.kill('SIGINT');
    // The held trial never ends, so only a new thread can run the next: three trials, before it too is held.
    const next = startNcflow([...args, '--queue', url]);
    await until(() => recorded().length >= 6);
    rmSync(at('hold'));
    await expectUnbroken(next, recorded);
  });

  test('a worker refuses another release, and any job that names a file', async () => {
    const { url, client, worker } = await serve();
    const at = scratch();
    await runSweep(flowgraph, { maxSymbols: 1, workers: 1, journal: at() });
    const { release: own } = JSON.parse(readFileSync(at('journal.jsonl'), 'utf8').split('\n')[1]).sweep;
    const [old, current] = [crypto.randomUUID(), crypto.randomUUID()];
    for (const [id, release] of [
      [old, '0.0.1'],
      [current, own],
    ])
      await client.zadd('ncflow:sweeps', Date.now() + 60_000, JSON.stringify({ id, release, code: {} }));
    const [listener, queue, heard] = [new Redis(url), new Queue(current, { connection: client, prefix: 'ncflow' }), []];
    await listener.on('pmessage', (_, __, text) => heard.push(text)).psubscribe('ncflow:replies:*');
    const writing = {
      ...flowgraph,
      blocks: { ...flowgraph.blocks, ber: { type: 'file-sink', path: at('planted') } },
    };
    await queue.add('trial', { trial: 0, symbols: 9, flowgraphs: [writing] });
    worker();
    await until(
      () => heard.join().includes('a worker opens no files') && heard.join().includes('it is run by ncflow 0.0.1'),
    );
    expect(existsSync(at('planted'))).toBe(false);
    listener.disconnect();
    await queue.close();
  });
});
