/** Table I: complexity. Verdicts rest on counts and not on times, so that they are the same on every machine. */

import { ITERATIONS } from '@ncflow/schemes/internal';
import type { Evidence, Findings } from './claim.js';
import { complexityTable, measureComplexity, type Part } from './complexity.js';
import { LENGTH, LINK, type Setup } from './setup.js';

export async function table1({ budget, onWarning }: Setup): Promise<Findings> {
  const order = Math.max(...budget.mainOrders);
  const options = { order, length: LENGTH, iterations: ITERATIONS, samples: budget.timedSamples, onWarning };
  const complexity = await measureComplexity(LINK, options);
  const { costs } = complexity;
  const counts = { 'Table I': (part: Part) => costs[part].paper.table, ncflow: (part: Part) => costs[part].operations };
  const shareOf = (name: string, ...parts: Part[]): Evidence[] =>
    Object.entries(counts).map(([counter, count]) => ({
      label: `${name} by ${counter}`,
      value: count('lowInterference') / parts.reduce((sum, part) => sum + count(part), 0),
    }));
  const measure = `Its multiplications over theirs, at N = ${order} and L = ${LENGTH}`;
  return {
    sections: [
      {
        name: 'table1',
        heading: 'Table I: complexity',
        text: `Real operations at N = ${order}, L = ${LENGTH} and ${ITERATIONS} iterations, and the time inside each block on this machine. The short smoother needs no recovery. The paper counts the precoder as two K×K products, where ncflow makes three thin ones.`,
        table: complexityTable(complexity),
      },
    ],
    claims: [
      {
        source: 'abstract, §4.2',
        statement: 'The N-continuous smoother is much cheaper than the precoder and the full-length smoother',
        measure,
        atMost: 0.5,
        evidence: [...shareOf('Precoder', 'precoder'), ...shareOf('Full length', 'fullLength')],
      },
      {
        source: 'abstract, §4.2',
        statement: 'With their receivers, which need recovery, the N-continuous smoother is much cheaper',
        measure,
        atMost: 0.5,
        evidence: [...shareOf('Precoder', 'precoder', 'recovery'), ...shareOf('Full length', 'fullLength', 'recovery')],
      },
      {
        source: '§4.2',
        statement: "Its complexity is comparable to the IFFT's",
        measure: "Its multiplications over the IFFT's",
        atMost: 2,
        evidence: shareOf('IFFT', 'ifft'),
      },
    ],
  };
}
