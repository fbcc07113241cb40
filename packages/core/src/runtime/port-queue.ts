/** The chunks that have come to one port of a block, and wait for their match on the others. */
import { type Chunk, dataLength, sliceSymbols } from '../stream/chunk.js';
import { originOf } from '../stream/origin.js';
import { SampleQueue } from '../stream/sample-queue.js';
import { borrow } from './buffers.js';

/** How many chunks a port may queue before its source is made to wait for the others. */
const SLACK = 16;

const samplesIn = ({ data }: Chunk): number => data.length / 2;

export class PortQueue {
  readonly chunks: Chunk[] = [];
  latest?: Chunk;
  hasEnded: boolean = false;
  isFramed: boolean = false;
  /** Symbols or samples that had no match, and samples of silence that stood in after its end. */
  readonly missed = { symbols: 0, samples: 0, silence: 0 };
  release?: () => void;
  /** One for each chunk, oldest first, until the block is done with it. */
  readonly #loans: (() => void)[] = [];

  constructor(readonly port: string) {}

  get isSpent(): boolean {
    return this.hasEnded && this.chunks.length === 0;
  }

  push(chunk: Chunk): void {
    this.chunks.push(chunk);
    this.#loans.push(borrow(chunk));
    this.latest = chunk;
    this.isFramed ||= chunk.symbolCount > 0;
  }

  /** Whether its first chunk starts with the very symbol that this one does, so that its tags fit too. */
  isInStepWith({ firstSymbol, symbolCount, stream }: Chunk): boolean {
    const [head] = this.chunks;
    if (!head || head.symbolCount === 0 || symbolCount === 0 || head.firstSymbol !== firstSymbol) return false;
    const [mine, theirs] = [head.stream.link, stream.link];
    return mine === theirs || `${mine?.fftSize} ${mine?.cpPattern}` === `${theirs?.fftSize} ${theirs?.cpPattern}`;
  }

  holdsAsMuchAs(chunk: Chunk): boolean {
    return this.chunks.length > 0 && this.chunks.reduce((sum, each) => sum + samplesIn(each), 0) >= samplesIn(chunk);
  }

  takeSymbols(count: number): Chunk {
    const [head] = this.chunks;
    if (count < head.symbolCount) this.chunks[0] = sliceSymbols(head, count, head.symbolCount);
    else this.chunks.shift();
    return sliceSymbols(head, 0, count);
  }

  /** As many samples as the chunk has, in no symbol. */
  takeSamples(like: Chunk): Chunk {
    const queue = new SampleQueue();
    while (queue.length < samplesIn(like) && this.chunks.length > 0)
      queue.push((this.chunks.shift() as Chunk).data as Float64Array);
    this.missed.silence += Math.max(0, samplesIn(like) - queue.length);
    const loose = (samples: number): Chunk => {
      const data = queue.take(samples, (length) => new Float64Array(length));
      return {
        kind: 'samples',
        stream: (this.latest as Chunk).stream,
        firstSymbol: like.firstSymbol,
        symbolCount: 0,
        tags: {},
        data,
      };
    };
    const taken = loose(samplesIn(like));
    if (queue.length > 0) this.chunks.unshift(loose(queue.length));
    return taken;
  }

  /** Lets go of the chunks that have left. */
  settle(): void {
    while (this.#loans.length > this.chunks.length) this.#loans.shift()?.();
  }

  drop(): void {
    for (const chunk of this.chunks.splice(0)) {
      this.missed.symbols += chunk.symbolCount;
      this.missed.samples += samplesIn(chunk);
    }
  }

  /** The samples by which it may outlast another through no one's choice: its delay, a tail, and part of a symbol. */
  get overhang(): number {
    const { link, delaySeconds = 0, sampleRateHz } = (this.latest as Chunk).stream;
    return Math.ceil(delaySeconds * sampleRateHz) + (this.isFramed && link ? dataLength('samples', link, 0, 1) : 0);
  }

  /** Holds this port's source while it is far ahead, unless the port that lags may have the same one. */
  pace(lagging: PortQueue | undefined): void {
    const [mine, theirs] = [this.latest, lagging?.latest].map((chunk) => chunk && originOf(chunk.stream).pacer);
    if (!lagging || lagging === this || this.chunks.length <= SLACK) {
      this.release?.();
      this.release = undefined;
    } else if (!this.release && (theirs || this.latest?.stream.isEndless) && mine !== theirs) {
      mine?.hold(new Promise<void>((resolve) => (this.release = resolve)));
    }
  }
}
