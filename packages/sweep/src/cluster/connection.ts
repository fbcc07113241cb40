import { setTimeout } from 'node:timers/promises';
import { messageOf, RunError, refuse } from '@ncflow/validation';
import { Redis } from 'ioredis';

const [CONNECT_MS, RETRY_MS] = [4000, 500];

/** Two connections, since one that subscribes can do nothing else. Both reconnect for as long as they are open. */
export interface Connection {
  readonly commands: Redis;
  /** The address without its password, for messages. */
  readonly name: string;
  listen(channel: string, onMessage: (message: string) => void): Promise<void>;
  close(): void;
}

function parseAddress(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // The address is not repeated, since a password may be anywhere in it.
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^\/?\d*$/.test(url.pathname + url.search + url.hash)) {
    refuse(
      'the queue must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS. Percent-encode signs in a password.',
    );
  }
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    refuse(
      "the queue's user or password has a % that begins no percent-encoding. Write it as %25, or give the password as it is in NCFLOW_QUEUE_PASSWORD.",
    );
  }
  if (!url.password) url.password = encodeURIComponent(process.env.NCFLOW_QUEUE_PASSWORD ?? '');
  return url;
}

/** Gives up waiting for work that a lost server would hold for ever. */
export const within = (milliseconds: number, work: Promise<unknown>): Promise<unknown> =>
  Promise.race([work.catch(() => undefined), setTimeout(milliseconds, undefined, { ref: false })]);

export async function connect(address: string, onLoss: (message: string) => void): Promise<Connection> {
  const url = parseAddress(address);
  const name = `${url.protocol}//${url.host}${url.pathname.replace(/^\/$/, '')}`;
  const [commands, listener] = [0, 1].map(
    () => new Redis(url.href, { maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS, disconnectTimeout: 100 }),
  );
  let isOpen = true;
  const close = (): void => {
    isOpen = false;
    for (const client of [commands, listener]) client.disconnect();
  };
  const ready = (client: Redis): Promise<unknown> =>
    new Promise((resolve, reject) => client.once('ready', resolve).on('error', reject));
  const silence = setTimeout(CONNECT_MS, undefined, { ref: false }).then(() =>
    Promise.reject(new Error('it does not answer')),
  );
  try {
    await Promise.race([Promise.all([ready(commands), ready(listener)]), silence]);
  } catch (error) {
    close();
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new RunError(
      `cannot use Redis at ${name}: ${cause}. Check the address and password, and that redis-server is running.`,
    );
  }
  const watch = (): unknown =>
    commands.once(
      'close',
      () => isOpen && onLoss(`lost Redis at ${name}. Nothing is lost: waiting for it to come back.`),
    );
  commands.on('ready', watch);
  watch();
  return {
    commands,
    name,
    close,
    async listen(channel, onMessage) {
      listener.on('message', (from, message) => from === channel && onMessage(message));
      await listener.subscribe(channel);
    },
  };
}
