import { chartsOf } from '@ncflow/core';
import type { WiredBlock } from '@ncflow/core/internal';
import type { RunResult } from '@ncflow/flowgraph';
import { schemeBefore, sinkNames, summarize } from '@ncflow/report/draw';
import type { Reading } from './messages.js';

/** What the page needs of each sink's result, named as the reports name it. */
export function readingsOf({ results }: RunResult, nodes: readonly WiredBlock[] = []): Reading[] {
  const summaries = summarize(results, nodes);
  return summaries.flatMap((summary) => {
    const { id, type = 'ber-sink' } = summary;
    const numbers = Object.entries(results[id] as object).filter(([, value]) => typeof value === 'number');
    if (numbers.length === 0) return [];
    const kin = summaries.filter((other) => other.type === summary.type).map((other) => other.id);
    const [scheme, name] = [schemeBefore(id, nodes), sinkNames(kin, nodes)[kin.indexOf(id)]];
    return { id, type, scheme, name, summary, figures: Object.fromEntries(numbers), charts: chartsOf(results[id]) };
  });
}
