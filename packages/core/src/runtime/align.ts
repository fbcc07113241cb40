import { InputError } from '@ncflow/validation';
import { map, Observable } from 'rxjs';
import { type Chunk, sliceSymbols } from '../stream/chunk.js';
import { originOf } from '../stream/origin.js';
import { keep } from './buffers.js';

export type Inputs = Readonly<Record<string, Observable<Chunk>>>;
/** One chunk for each connected port, all of the same symbols. */
export type Aligned = Readonly<Record<string, Chunk>>;

/** How many chunks a port may queue before its source is made to wait for the others. */
const SLACK = 16;

/** The chunks that have come to one port and wait for their match on the others. */
class Queue {
  readonly chunks: Chunk[] = [];
  latest?: Chunk;
  hasEnded: boolean = false;
  /** Whether any symbol has come. Samples in no symbol are then a tail. */
  isFramed: boolean = false;
  hasData: boolean = false;
  unmatched: number = 0;
  release?: () => void;

  constructor(readonly port: string) {}

  get isSpent(): boolean {
    return this.hasEnded && this.chunks.length === 0;
  }

  get isUnframed(): boolean {
    return this.hasData && !this.isFramed;
  }

  /** What is matched: symbols, or samples on a port that has none. */
  sizeOf({ symbolCount, data }: Chunk): number {
    return this.isUnframed ? data.length / 2 : symbolCount;
  }

  push(chunk: Chunk): void {
    keep(chunk);
    this.chunks.push(chunk);
    this.latest = chunk;
    this.isFramed ||= chunk.symbolCount > 0;
    this.hasData ||= chunk.data.length > 0;
  }

  take(count: number): Chunk {
    const [head] = this.chunks;
    const slice = (start: number, end: number): Chunk =>
      this.isUnframed ? { ...head, data: head.data.subarray(2 * start, 2 * end) } : sliceSymbols(head, start, end);
    if (count < this.sizeOf(head)) this.chunks[0] = slice(count, this.sizeOf(head));
    else this.chunks.shift();
    return slice(0, count);
  }

  drop(): void {
    for (const chunk of this.chunks.splice(0)) this.unmatched += this.sizeOf(chunk);
  }

  /** Holds this port's source while it is far ahead, but only once the port that lags is known to have another. */
  pace(lagging: Queue | undefined): void {
    const [mine, theirs] = [this.latest, lagging?.latest].map((chunk) => chunk && originOf(chunk.stream).pacer);
    if (!lagging || this.chunks.length <= SLACK) {
      this.release?.();
      this.release = undefined;
    } else if (!this.release && theirs && mine !== theirs) {
      mine?.hold(new Promise<void>((resolve) => (this.release = resolve)));
    }
  }
}

function mixedFraming(queues: readonly Queue[], block: string): InputError | undefined {
  const [framed, unframed] = [queues.find(({ isFramed }) => isFramed), queues.find(({ isUnframed }) => isUnframed)];
  if (!framed || !unframed) return undefined;
  const message = `port "${framed.port}" is cut into symbols and port "${unframed.port}" is not, so they cannot be matched. Give both the same link, and keep symbolCount in the blocks before them.`;
  return new InputError([{ block, message }]);
}

/** Brings a block's inputs together, symbol for symbol or else sample for sample, however each is cut into chunks. */
export function align(inputs: Inputs, id: string): Observable<Aligned> {
  if (Object.keys(inputs).length === 1) return inputs.in.pipe(map((chunk) => ({ in: chunk })));
  return new Observable((subscriber) => {
    const queues = Object.keys(inputs).map((port) => new Queue(port));

    const advance = (): void => {
      while (queues.every(({ chunks }) => chunks.length > 0)) {
        const count = Math.min(...queues.map((queue) => queue.sizeOf(queue.chunks[0])));
        subscriber.next(Object.fromEntries(queues.map((queue) => [queue.port, queue.take(count)])));
      }
      // The main input's tail has no symbols, so it needs no match. Nor do its samples, if none is in a symbol.
      const main = queues.find(({ port }) => port === 'in') as Queue;
      if (queues.some(({ isSpent }) => isSpent)) {
        while (main.chunks[0]?.symbolCount === 0) subscriber.next({ in: main.chunks.shift() as Chunk });
        for (const queue of queues) queue.drop();
      }
      for (const queue of queues) queue.pace(queues.find(({ chunks }) => chunks.length === 0));
      if (!queues.every(({ isSpent }) => isSpent)) return;
      for (const { port, latest, unmatched, isUnframed } of queues) {
        const message = `the last ${unmatched} ${isUnframed ? 'samples' : 'symbols'} on port "${port}" had no match on its other ports, and were left out.`;
        if (latest && unmatched > 0) originOf(latest.stream).run.warn({ block: id, message });
      }
      subscriber.complete();
    };

    for (const queue of queues) {
      const next = (chunk: Chunk): void => {
        queue.push(chunk);
        const fault = mixedFraming(queues, id);
        if (fault) subscriber.error(fault);
        else advance();
      };
      const complete = (): void => {
        queue.hasEnded = true;
        advance();
      };
      subscriber.add(() => queue.release?.());
      subscriber.add(inputs[queue.port].subscribe({ next, complete, error: (error) => subscriber.error(error) }));
    }
  });
}
