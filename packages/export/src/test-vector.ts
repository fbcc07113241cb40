import type { Chunk, Link } from '@ncflow/core';
import { createRun, wire } from '@ncflow/core/internal';
import { mapper } from '@ncflow/modem';
import { bitSource } from '@ncflow/sources';
import { refuse } from '@ncflow/validation';
import { map, type Observable } from 'rxjs';
import { collect } from './arrays.js';
import type { Design } from './design.js';
import { nameOf, type Transmitter } from './find-transmitter.js';
import { type Part, rebuild } from './rebuild.js';

export interface TestVector {
  readonly points: Float64Array;
  readonly samples: Float64Array;
}

/** Enough symbols to go round the pattern of CPs, and for `measure`. Float32 holds their points, since a peak reducer magnifies rounding. */
function outputOf(parts: readonly Part[], link: Link): Promise<Float64Array> {
  const source = { definition: bitSource.definition, params: { symbols: Math.max(28, link.cpPattern.length + 2) } };
  const blocks = [source, { definition: mapper.definition, params: {} }, ...parts].map(({ definition, params }, i) => ({
    id: `${i}`,
    name: definition.type,
    definition,
    params,
    inputs: i > 0 ? { in: `${i - 1}` } : ({} as Record<string, string>),
  }));
  const { outputs } = wire(blocks, {
    // The user has heard the blocks' warnings when the flowgraph was checked.
    open: () => ({ link, run: createRun({ onWarning: () => undefined }) }),
    after: (chunks, { id }) =>
      id === '1' ? chunks.pipe(map((chunk) => ({ ...chunk, data: chunk.data.map(Math.fround) }))) : chunks,
  });
  return collect(outputs.get(`${blocks.length - 1}`) as Observable<Chunk>);
}

export const testVectorOf = async (design: Design): Promise<TestVector> => ({
  points: await outputOf([], design.link),
  samples: await outputOf(rebuild(design), design.link),
});

/** A block only says what its form is. This holds it to that, and gives the flowgraph's own samples. */
export async function checkedTestVector(design: Design, { nodes, stages }: Transmitter): Promise<TestVector> {
  const [{ points, samples: rebuilt }, samples] = [await testVectorOf(design), await outputOf(nodes, design.link)];
  const tolerance = 1e-10 * samples.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  if (rebuilt.length === samples.length && samples.every((value, i) => Math.abs(value - rebuilt[i]) <= tolerance))
    return { points, samples };
  const users = stages.filter(({ node }) => !node.definition.isBuiltIn);
  const names = (users.length > 0 ? users : stages).map(({ node }) => nameOf(node)).join(' or ');
  return refuse(`${names} does something else than the form that it declares, so an export would give other samples.`);
}
