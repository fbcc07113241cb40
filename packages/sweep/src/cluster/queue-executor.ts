import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Problem } from '@ncflow/core';
import { messageOf } from '@ncflow/validation';
import { Queue } from 'bullmq';
import { type Executor, fromReply, type Outcome, type Reply, type Task } from '../executor.js';
import type { Provenance } from '../provenance.js';
import { type Connection, connect, within } from './connection.js';
import {
  BOARD,
  decode,
  HEARTBEAT_MS,
  LAPSE_MS,
  messageSchema,
  PREFIX,
  readBoard,
  removeKeys,
  repliesOf,
  serverTime,
} from './protocol.js';

const MAX_IN_FLIGHT = 4096;
const LONELY_MS = 3000;
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

interface Pending {
  readonly task: Task;
  readonly resolve: (reply: Reply) => void;
  postedAt: number;
}

/** Runs trials on whichever workers have joined. A trial may run twice, and only its first reply counts. */
class QueueExecutor implements Executor {
  readonly #id: string = randomUUID();
  readonly #notice: string;
  readonly #queue: Queue;
  readonly #pending = new Map<string, Pending>();
  readonly #workers = new Map<string, { readonly capacity: number; readonly heardAt: number }>();
  readonly #closing = new AbortController();
  #jobCount: number = 0;
  #upkeep?: Promise<void>;

  constructor(
    readonly connection: Connection,
    { release, code }: Provenance,
    readonly onWarning: (warning: Problem) => void,
  ) {
    this.#notice = JSON.stringify({ id: this.#id, release, code });
    this.#queue = new Queue(this.#id, {
      connection: connection.commands,
      prefix: PREFIX,
      streams: { events: { maxLen: 10 } },
    });
    // The connection reports its own loss.
    this.#queue.on('error', () => undefined);
  }

  async start(): Promise<void> {
    await this.connection.listen(repliesOf(this.#id), (text) => this.#hear(text));
    await this.#advertise();
    await this.connection.commands.publish(BOARD, '');
    await readBoard(this.connection.commands);
    this.#upkeep = this.#keepUp();
  }

  /** What the workers hold, and half as much again waiting for them. */
  get capacity(): number {
    const held = [...this.#workers.values()].reduce((sum, { capacity }) => sum + capacity, 0);
    return Math.min(MAX_IN_FLIGHT, Math.max(2, Math.ceil(1.5 * held)));
  }

  async run(task: Task): Promise<Outcome> {
    const job = `trial-${this.#jobCount++}`;
    const reply = new Promise<Reply>((resolve) => this.#pending.set(job, { task, resolve, postedAt: 0 }));
    this.#post(job);
    return fromReply(await reply);
  }

  /** BullMQ ignores a job whose id it still has, so posting again is harmless. */
  #post(jobId: string): void {
    const pending = this.#pending.get(jobId) as Pending;
    pending.postedAt = performance.now();
    this.#queue.add('trial', pending.task, { ...JOB_OPTIONS, jobId }).catch((error) => this.#complain(error));
  }

  #complain(error: unknown): void {
    if (!this.#closing.signal.aborted)
      this.onWarning({ message: `Redis at ${this.connection.name} failed, and is tried again: ${messageOf(error)}` });
  }

  #hear(text: string): void {
    const message = decode(messageSchema, text);
    if (!message) return;
    if ('job' in message) {
      this.#pending.get(message.job)?.resolve(message.reply);
      this.#pending.delete(message.job);
    } else if ('refusal' in message)
      this.onWarning({ message: `worker ${message.worker} refuses this sweep: ${message.refusal}` });
    else if (message.capacity === 0) this.#workers.delete(message.worker);
    else this.#workers.set(message.worker, { capacity: message.capacity, heardAt: performance.now() });
  }

  async #advertise(): Promise<void> {
    const { commands } = this.connection;
    await commands.zadd(BOARD, (await serverTime(commands)) + LAPSE_MS, this.#notice);
  }

  async #keepUp(): Promise<void> {
    const { signal } = this.#closing;
    for (
      let attendedAt = performance.now();
      !signal.aborted;
      await setTimeout(HEARTBEAT_MS, undefined, { signal }).catch(() => undefined)
    ) {
      // This waits out a lost server, so that nothing piles up meanwhile.
      await this.#advertise().catch((error) => this.#complain(error));
      const now = performance.now();
      for (const [worker, { heardAt }] of this.#workers) if (now - heardAt > LAPSE_MS) this.#workers.delete(worker);
      for (const [job, { postedAt }] of this.#pending) if (now - postedAt > 2 * HEARTBEAT_MS) this.#post(job);
      if (this.#workers.size > 0) attendedAt = now;
      else if (now - attendedAt > LONELY_MS)
        this.onWarning({
          message: `waiting for a worker. Start one with: ncflow worker --queue ${this.connection.name}`,
        });
    }
  }

  async #withdraw(): Promise<void> {
    const { commands } = this.connection;
    await this.#upkeep;
    await commands.zrem(BOARD, this.#notice);
    await commands.publish(BOARD, '');
    // A worker writes keys until it has let go of the queue.
    for (let tries = 0; this.#workers.size > 0 && tries < 100; tries++) await setTimeout(10);
    await removeKeys(commands, this.#id);
    await this.#queue.close();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#pending.clear();
    await within(3000, this.#withdraw());
    this.connection.close();
  }
}

export async function startQueue(
  address: string,
  provenance: Provenance,
  onWarning: (warning: Problem) => void,
): Promise<Executor> {
  const executor = new QueueExecutor(
    await connect(address, (message) => onWarning({ message })),
    provenance,
    onWarning,
  );
  try {
    await executor.start();
    return executor;
  } catch (error) {
    await executor.close();
    throw error;
  }
}
