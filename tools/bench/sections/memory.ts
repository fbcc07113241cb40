import { table } from '../../markdown.js';
import { type Program, weigh } from '../measure.js';
import { BER, NO_FUSE, ncflowRun, ncflowSweep, pathOf } from '../ncflow.js';
import { type Section, whole } from '../section.js';

/** On a small link. The neighbour is 100,000 samples late, and sends so many of its half-length symbols for each of ours. */
const beside =
  (share: number) =>
  (symbols: number): Program =>
    ncflowRun(pathOf('probes/neighbour.json'), symbols, '--set', `other.symbols=${Math.ceil(share * symbols)}`);

const tasks: Record<string, (symbols: number) => Program> = {
  '`run` of ber.json, fused': (symbols) => ncflowRun(BER, symbols),
  '`run` of ber.json, every sample computed': (symbols) => ncflowRun(BER, symbols, NO_FUSE),
  '`run` into a slow, asynchronous sink': (symbols) =>
    ncflowRun(pathOf('probes/slow-sink.json'), symbols, '--plugin', pathOf('probes/slow-sink.mjs')),
  '`run` beside a delayed neighbour': beside(2),
  '`run` beside one that ends early': beside(0.1),
  '`sweep` of ber.json on 2 workers, fused': (symbols) => ncflowSweep(BER, symbols, 2),
};

export const memory: Section = {
  title: 'Memory',
  async run({ sized }) {
    const lengths = [1e5, 1e6].map(sized);
    // Nothing is timed here, so all run at once.
    const rows = await Promise.all(
      Object.entries(tasks).map(async ([name, program]) => {
        const peaks = await Promise.all(lengths.map((symbols) => weigh(program(symbols))));
        return [name, ...peaks.map(({ megabytes }) => whole(megabytes))];
      }),
    );
    const head = ['Task', ...lengths.map((symbols) => `${whole(symbols)} symbols`)];
    return ['The peak resident set in MB, all threads together, from one run each.', table(head, rows)];
  },
};
