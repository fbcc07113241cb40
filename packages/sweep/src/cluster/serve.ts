/** A worker: it runs the trials of every sweep on the board that it can run exactly as their coordinator would. */
import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { parseParams } from '@ncflow/validation';
import { type Job, Worker } from 'bullmq';
import { type Executor, type Task, toReply } from '../executor.js';
import { BUILT_IN, currentRelease, type Digests } from '../provenance.js';
import { type Connection, connect, within } from './connection.js';
import {
  BOARD,
  HEARTBEAT_MS,
  type Message,
  type Notice,
  PREFIX,
  readBoard,
  removeKeys,
  repliesOf,
  taskSchema,
} from './protocol.js';

export interface ServeOptions {
  /** By type, the blocks that this worker's plugins give. */
  readonly code: Digests;
  /** Leave when there has been no sweep to work for in so long. */
  readonly idleSeconds?: number;
  readonly signal: AbortSignal;
  log(line: string): void;
}

/**
 * Trials run on other threads, so this one is always free to renew its locks, and they can be far shorter than
 * BullMQ's 30 s. A job that stalls is never at fault, so there is no limit on how often it may.
 */
const STALLS = { lockDuration: 4000, stalledInterval: 1000, maxStalledCount: 1e6 };

function objectionTo({ release, code }: Notice, own: Digests): string | undefined {
  if (release !== currentRelease())
    return `it is run by ncflow ${release}, and the worker by ${currentRelease()}. Install the same release, on the same version of Node.`;
  for (const [type, digest] of Object.entries(code)) {
    const mine = Object.hasOwn(own, type) ? own[type] : BUILT_IN;
    if (mine === digest) continue;
    if (mine === BUILT_IN)
      return `it needs a plugin with the block type "${type}". Start the worker with --plugin FILE.`;
    return `the worker's plugin for the block type "${type}" differs from the sweep's. Give both the same file.`;
  }
  return undefined;
}

interface Attachment {
  readonly isWorking: boolean;
  /** Tells the sweep that this worker is there, or why it is not. */
  greet(): Promise<unknown>;
  /** With `isOver`, the sweep has gone, and the trials in hand are dropped. Otherwise they are finished first. */
  detach(isOver: boolean): Promise<void>;
}

function attach(notice: Notice, { commands }: Connection, executor: Executor, { code, log }: ServeOptions): Attachment {
  const worker = `${hostname()}:${process.pid}`;
  const send = (message: Message): Promise<unknown> => commands.publish(repliesOf(notice.id), JSON.stringify(message));
  const refusal = objectionTo(notice, code);
  log(refusal ? `Refusing sweep ${notice.id}: ${refusal}` : `Working for sweep ${notice.id}.`);
  if (refusal) return { isWorking: false, greet: () => send({ worker, refusal }), detach: async () => undefined };

  const { capacity } = executor;
  const dropping = new AbortController();
  setMaxListeners(0, dropping.signal);
  async function runJob({ id, data }: Job): Promise<void> {
    const reply = await toReply(() => executor.run(parseParams(taskSchema, data) as unknown as Task, dropping.signal));
    if (!dropping.signal.aborted) await send({ job: id, reply } as Message);
  }
  const consumer = new Worker(notice.id, runJob, {
    connection: commands,
    prefix: PREFIX,
    concurrency: capacity,
    ...STALLS,
  });
  // The connection reports its own loss, and a lost lock only makes a trial run twice.
  consumer.on('error', () => undefined);
  return {
    isWorking: true,
    greet: () => send({ worker, capacity }),
    async detach(isOver) {
      const closing = consumer.close(isOver);
      if (isOver) dropping.abort();
      await within(isOver ? 2000 : 30_000, closing);
      if (isOver) await removeKeys(commands, notice.id);
      await send({ worker, capacity: 0 });
    },
  };
}

export async function serve(address: string, executor: Executor, options: ServeOptions): Promise<void> {
  const { signal, log, idleSeconds = Number.POSITIVE_INFINITY } = options;
  const connection = await connect(address, log);
  const attached = new Map<string, Attachment>();
  let news = new AbortController();
  let busyAt = performance.now();

  async function followBoard(): Promise<void> {
    const notices = await readBoard(connection.commands);
    for (const [id, attachment] of attached) {
      if (notices.some((notice) => notice.id === id)) continue;
      attached.delete(id);
      await attachment.detach(true);
    }
    for (const notice of notices) {
      if (!attached.has(notice.id)) attached.set(notice.id, attach(notice, connection, executor, options));
      await attached.get(notice.id)?.greet();
    }
  }

  signal.addEventListener('abort', () => news.abort());
  try {
    await connection.listen(BOARD, () => news.abort());
    log(`Waiting for sweeps at ${connection.name}.`);
    for (
      let round: Promise<unknown> | undefined;
      !signal.aborted && performance.now() - busyAt < 1000 * idleSeconds;
    ) {
      news = new AbortController();
      // A round hangs while the server is away, and must not keep the worker from leaving.
      round ??= followBoard()
        .catch((error) => signal.aborted || log(`Redis failed, and is tried again: ${error.message}`))
        .finally(() => (round = undefined));
      await within(HEARTBEAT_MS, round);
      if (!round && [...attached.values()].some(({ isWorking }) => isWorking)) busyAt = performance.now();
      await setTimeout(HEARTBEAT_MS, undefined, { signal: news.signal }).catch(() => undefined);
    }
    const isConnected = connection.commands.status === 'ready';
    await within(
      isConnected ? 35_000 : 2500,
      Promise.all([...attached.values()].map((attachment) => attachment.detach(!isConnected))),
    );
  } finally {
    connection.close();
  }
}
