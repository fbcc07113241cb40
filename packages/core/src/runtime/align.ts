/**
 * Brings a block's inputs together, however each is cut into chunks. The main input leads: samples beside its samples are
 * matched by position, with silence after their end, and all else by symbol.
 */
import { InputError } from '@ncflow/validation';
import { map, Observable, type Subscription } from 'rxjs';
import type { Chunk } from '../stream/chunk.js';
import { originOf } from '../stream/origin.js';
import { PortQueue } from './port-queue.js';

export type Inputs = Readonly<Record<string, Observable<Chunk>>>;
/** One chunk for each connected port. The main input's tail has none from a port that is matched by symbol. */
export type Aligned = Readonly<Record<string, Chunk>>;

const isByPosition = (main: PortQueue, side: PortQueue): boolean =>
  main.latest?.kind === 'samples' && side.latest?.kind === 'samples';

/** How many samples past the main input's end are counted, before a side's source is left to stop. */
const MOST_LEFT_OVER = 2 ** 20;

const isWorthAwaiting = (main: PortQueue, side: PortQueue): boolean =>
  !side.hasEnded &&
  !side.latest?.stream.isEndless &&
  !(isByPosition(main, side) && side.missed.samples > side.overhang + MOST_LEFT_OVER);

function checkFraming(main: PortQueue, side: PortQueue, block: string): void {
  const loose = [main, side].find(({ isFramed, latest }) => !isFramed && latest?.data.length);
  const framed = [main, side].find(({ isFramed }) => isFramed);
  if (!loose || !framed || isByPosition(main, side)) return;
  const message = `port "${framed.port}" is cut into symbols and port "${loose.port}" is not, so they cannot be matched. Give both the same link, and keep symbolCount in the blocks before them.`;
  throw new InputError([{ block, message }]);
}

function leftOvers(main: PortQueue, sides: readonly PortQueue[]): string[] {
  return [main, ...sides].flatMap((queue) => {
    const { port, missed } = queue;
    const leftOut = (what: string): string =>
      `the last ${what} on port "${port}" had no match on its other ports, and were left out.`;
    if (queue === main || !isByPosition(main, queue))
      return missed.symbols > 0 ? leftOut(`${missed.symbols} symbols`) : [];
    if (originOf((main.latest as Chunk).stream).run.isResized || queue.latest?.stream.isEndless) return [];
    if (missed.samples > queue.overhang) return leftOut(`${missed.samples}${queue.hasEnded ? '' : ' or more'} samples`);
    return missed.silence > main.overhang
      ? `port "${port}" ended ${missed.silence} samples before "in", and was silent from there.`
      : [];
  });
}

export function align(inputs: Inputs, id: string): Observable<Aligned> {
  if (Object.keys(inputs).length === 1) return inputs.in.pipe(map((chunk) => ({ in: chunk })));
  return new Observable((subscriber) => {
    const queues = Object.keys(inputs).map((port) => new PortQueue(port));
    const main = queues.find(({ port }) => port === 'in') as PortQueue;
    const sides = queues.filter((queue) => queue !== main);

    /** Sends the next match, or else gives the port that it waits for. */
    function step(): PortQueue | undefined {
      const [head] = main.chunks;
      if (!head) return main;
      const bySymbol = sides.filter((side) => !isByPosition(main, side) || side.isInStepWith(head));
      const byPosition = sides.filter((side) => !bySymbol.includes(side));
      const lagging =
        bySymbol.find((side) => side.chunks.length === 0 && !side.hasEnded) ??
        byPosition.find((side) => !side.hasEnded && !side.holdsAsMuchAs(head));
      if (lagging) return lagging;
      const present = bySymbol.filter((side) => !side.isSpent);
      if (present.length < bySymbol.length && head.symbolCount > 0) return void main.drop();
      const chunk = main.takeSymbols(Math.min(...[main, ...present].map(({ chunks }) => chunks[0].symbolCount)));
      const matches = [
        ...present.map((side) => [side.port, side.takeSymbols(chunk.symbolCount)]),
        ...byPosition.map((side) => [side.port, side.takeSamples(chunk)]),
      ];
      subscriber.next(Object.fromEntries([['in', chunk], ...matches]));
      return undefined;
    }

    function advance(): void {
      let lagging: PortQueue | undefined;
      while (!lagging && !subscriber.closed) lagging = step();
      if (main.isSpent) for (const side of sides) side.drop();
      for (const queue of queues) {
        queue.settle();
        queue.pace(lagging);
      }
      if (!main.isSpent || sides.some((side) => isWorthAwaiting(main, side))) return;
      for (const message of main.latest ? leftOvers(main, sides) : [])
        originOf((main.latest as Chunk).stream).run.warn({ block: id, message });
      subscriber.complete();
    }

    function listen(queue: PortQueue): Subscription {
      function next(chunk: Chunk): void {
        queue.push(chunk);
        try {
          for (const side of sides) checkFraming(main, side, id);
        } catch (error) {
          subscriber.error(error);
        }
        advance();
      }
      function complete(): void {
        queue.hasEnded = true;
        advance();
      }
      subscriber.add(() => queue.release?.());
      return inputs[queue.port].subscribe({ next, complete, error: (error) => subscriber.error(error) });
    }
    for (const queue of queues) subscriber.add(listen(queue));
  });
}
