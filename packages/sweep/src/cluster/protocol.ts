/**
 * Each sweep has a BullMQ queue of its own, and keeps a notice of it on one board while it runs. Workers read the
 * board, and answer on the sweep's channel. Redis need keep nothing: the coordinator posts again whatever is missing.
 */
import { z } from '@ncflow/core';
import type { Redis } from 'ioredis';

export const PREFIX = 'ncflow';
/** A sorted set of notices by when they lapse, and the channel that says when it has changed. */
export const BOARD = `${PREFIX}:sweeps`;
export const HEARTBEAT_MS = 1000;
/** A coordinator or worker that is silent for so long is taken for dead. */
export const LAPSE_MS = 10_000;

export const repliesOf = (sweep: string): string => `${PREFIX}:replies:${sweep}`;

export const noticeSchema = z.object({ id: z.uuid(), release: z.string(), code: z.record(z.string(), z.string()) });
export type Notice = z.output<typeof noticeSchema>;

export const taskSchema = z.object({
  trial: z.int().min(0),
  symbols: z.int().min(1),
  isFused: z.boolean().optional(),
  isAsFirstReleased: z.boolean().optional(),
  flowgraphs: z.array(z.looseObject({})).min(1),
});

const problems = z.array(z.looseObject({ message: z.string() }));
const reply = z.union([
  z.object({ tallies: z.array(z.string()), warnings: problems }),
  z.object({ problems }),
  z.object({ failure: z.string() }),
]);

export const messageSchema = z.union([
  z.object({ job: z.string(), reply }),
  z.object({ worker: z.string(), capacity: z.int().min(0) }),
  z.object({ worker: z.string(), refusal: z.string() }),
]);
export type Message = z.input<typeof messageSchema>;

/** What fits the schema, and nothing for anything else that is found on a shared server. */
export function decode<Schema extends z.ZodType>(schema: Schema, text: string): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** The server's clock, the only one that all machines share. */
export async function serverTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

export async function removeKeys(redis: Redis, sweep: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${PREFIX}:${sweep}:*`, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}

/** The notices of living sweeps. What dead ones left is cleared away. */
export async function readBoard(redis: Redis): Promise<Notice[]> {
  const now = await serverTime(redis);
  for (const text of await redis.zrangebyscore(BOARD, 0, now)) {
    const notice = decode(noticeSchema, text);
    if (notice) await removeKeys(redis, notice.id);
    await redis.zrem(BOARD, text);
  }
  return (await redis.zrangebyscore(BOARD, now, '+inf')).flatMap((text) => decode(noticeSchema, text) ?? []);
}
