/** A smoother's matrices and a test vector, for whoever builds it in C or an FPGA. See docs/export.md. */
import type { Chunk, Link, Transition } from '@ncflow/core';
import { wire } from '@ncflow/core/internal';
import type { ComplexMatrix } from '@ncflow/dsp';
import { type Node, type Plan, resultHeader } from '@ncflow/flowgraph/internal';
import { toNpy } from '@ncflow/io/internal';
import { mapper } from '@ncflow/modem';
import { cpInsert, ifft } from '@ncflow/ofdm';
import { joinOf } from '@ncflow/smoothing/internal';
import { bitSource } from '@ncflow/sources';
import { quote, refuse } from '@ncflow/validation';
import type { Observable } from 'rxjs';
import { collect, join, rowByRow } from './arrays.js';

const FORMULA =
  'output = input, extended by L zeros; for i = 0..n: output[t_i : t_i + L] += shapes @ (end @ points[i-1] - start[i % P] @ points[i]), ' +
  'where t_i is the first sample of the CP of symbol i, and points[-1] = points[n] = 0';

const FORMULA_WITH_LEAD =
  'output = input, extended by L - lead zeros; output[0 : len(openingShapes)] -= openingShapes @ openingStart @ points[0]; ' +
  'for i = 1..n: output[t_i - lead : t_i - lead + L] += shapes @ (end @ points[i-1] - start[i % P] @ points[i]), ' +
  'where t_i is the first sample of the CP of symbol i, and points[n] = 0';

/** Column after column, conjugated, is the adjoint row after row. */
const adjoint = ({ data }: ComplexMatrix): Float64Array => data.map((value, i) => (i % 2 ? -value : value));

async function arraysOf(
  { id, definition, params }: Node,
  { shapes, end, opening }: Transition,
  link: Link,
): Promise<Record<string, { readonly shape: number[]; readonly data: Float64Array }>> {
  const { starts } = joinOf(end, link);
  const symbols = starts.length + 2;
  const sent = bitSource({ link, symbols }).pipe(mapper());
  const plain = sent.pipe(ifft(), cpInsert());
  const smoothed = wire([{ id, definition, params, inputs: { in: '' } }], { given: { '': plain } }).outputs.get(
    id,
  ) as Observable<Chunk>;
  const [points, input, output] = await Promise.all([sent, plain, smoothed].map(collect));
  return {
    shapes: { shape: [shapes.rows, shapes.columns], data: rowByRow(shapes) },
    end: { shape: [end.columns, end.rows], data: adjoint(end) },
    start: { shape: [starts.length, end.columns, end.rows], data: join(starts.map(adjoint)) },
    ...(opening && {
      openingShapes: { shape: [opening.shapes.rows, opening.shapes.columns], data: rowByRow(opening.shapes) },
      openingStart: { shape: [opening.end.columns, end.rows], data: adjoint(joinOf(opening.end, link).starts[0]) },
    }),
    points: { shape: [symbols, end.rows], data: points },
    input: { shape: [input.length / 2], data: input },
    output: { shape: [output.length / 2], data: output },
  };
}

export const hasMatrices = ({ nodes }: Plan, id?: string): boolean =>
  nodes.some((node) => node.transition && (id === undefined || node.id === id));

/** The files by name, for the flowgraph's one smoother or for the block with that id. */
export async function exportMatrices(
  { nodes, flowgraph }: Plan,
  id?: string,
): Promise<Record<string, string | Uint8Array>> {
  const smoothers = nodes.filter((node) => node.transition && (id === undefined || node.id === id));
  if (smoothers.length === 0) {
    refuse(
      `${id === undefined ? 'no block' : `no block with the id ${quote(id)}`} has matrices. optimal-smoother has, and td-smoother with a length in samples.`,
    );
  }
  if (smoothers.length > 1)
    refuse(`${smoothers.map((node) => quote(node.id)).join(' and ')} have matrices. Choose one with --block.`);
  const [node] = smoothers;
  const link = node.stream.link as Link;
  const transition = node.transition as Transition;
  const arrays = Object.entries(await arraysOf(node, transition, link));
  const part = (data: Float64Array, offset: number): number[] => Array.from(data.filter((_, i) => i % 2 === offset));
  const lists = arrays.map(([name, { shape, data }]) => [name, { shape, re: part(data, 0), im: part(data, 1) }]);
  const json = {
    ...resultHeader,
    link,
    // One that is part of another block has no entry of its own.
    block: flowgraph.blocks[node.id] ?? { type: node.definition.type, ...node.written },
    ...(transition.opening ? { formula: FORMULA_WITH_LEAD, lead: transition.lead ?? 0 } : { formula: FORMULA }),
    arrays: Object.fromEntries(lists),
  };
  return {
    'smoother.json': `${JSON.stringify(json)}\n`,
    ...Object.fromEntries(arrays.map(([name, array]) => [`${name}.npy`, toNpy(array)])),
  };
}
