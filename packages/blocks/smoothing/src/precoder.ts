/** What the precoders have in common: x̄_i = x_i + shapes · (endᴴ x̄_{i−1} − measuresᴴ x_i), as thin products. */
import { type BlockContext, type Kernel, type Precoder, symbolsOf } from '@ncflow/core';
import { type ComplexMatrix, columnsOf, multiplyAdd, multiplyAdjoint } from '@ncflow/dsp';

/** The number of columns: the most in any of the matrices, and their mean. */
export function ranksOf(bases: readonly ComplexMatrix[]): { most: number; mean: number } {
  const ranks = bases.map(({ columns }) => columns);
  return { most: Math.max(...ranks), mean: ranks.reduce((a, b) => a + b) / ranks.length };
}

/** Writes a symbol's precoded points to `out`, and returns the weights of what it added. */
export type Precode = (points: Float64Array, symbol: number, out: Float64Array) => Float64Array;

export function createPrecoding({ measures, shapes = measures, end }: Precoder): Precode {
  const [weights, ending] = [0, 1].map(() => new Float64Array(2 * ranksOf(measures).most));
  let isFirst = true;
  return (points, symbol, out) => {
    multiplyAdjoint(measures[symbol % measures.length], points, weights);
    for (let i = 0; i < weights.length; i++) weights[i] = end && isFirst ? 0 : ending[i] - weights[i];
    isFirst = false;
    out.set(points);
    multiplyAdd(shapes[symbol % shapes.length], weights, out);
    if (end) multiplyAdjoint(end, out, ending);
    return weights;
  };
}

/** A sweep starts a kernel for each trial, with the same matrices. */
const orthonormal = new WeakSet<ComplexMatrix>();

/** A column of zeros may be among them, since it changes nothing. */
function isOrthonormal(matrix: ComplexMatrix): boolean {
  const products = new Float64Array(2 * matrix.columns);
  const fits = (column: Float64Array, at: number): boolean =>
    !column.some(Boolean) ||
    multiplyAdjoint(matrix, column, products).every((value, i) => Math.abs(value - Number(i === 2 * at)) < 1e-6);
  if (!orthonormal.has(matrix) && columnsOf(matrix).every(fits)) orthonormal.add(matrix);
  return orthonormal.has(matrix);
}

function checkPrecoder({ measures, shapes = measures, end }: Precoder, { link, stream, refuse }: BlockContext): void {
  const [period, rows] = [link.cpPattern.length, link.carriers.length];
  if (stream.kind !== 'subcarriers')
    refuse("a precoder changes the points. Define the block with input: 'subcarriers'.");
  for (const [name, list] of Object.entries({ measures, shapes })) {
    if (list?.length !== 1 && list?.length !== period)
      refuse(`its precoder's "${name}" must be a list of one matrix, or of one for each of the link's ${period} CPs.`);
  }
  for (let place = 0; place < period; place++) {
    const matrices = [measures[place % measures.length], shapes[place % shapes.length], ...(end ? [end] : [])];
    if (matrices.some((matrix) => matrix.rows !== rows))
      refuse(`each of its precoder's matrices needs a row for each of the ${rows} subcarriers.`);
    if (new Set(matrices.map(({ columns }) => columns)).size > 1)
      refuse(
        `its precoder's matrices need equally many columns, not ${matrices.map(({ columns }) => columns).join(' and ')}.`,
      );
  }
}

/** The whole kernel of a block that precodes the points in this way. */
export function precoderKernel(precoder: Precoder, context: BlockContext): Kernel<'subcarriers'> {
  checkPrecoder(precoder, context);
  const { link, allocate } = context;
  const { measures, shapes, end } = precoder;
  if (!shapes && !measures.every(isOrthonormal))
    context.refuse(
      'with no "shapes", the columns of its precoder\'s "measures" must be orthonormal. Make them so, or give "shapes".',
    );
  const precode = createPrecoding(precoder);
  const process: Kernel<'subcarriers'>['process'] = (chunk) => {
    const data = allocate('subcarriers', chunk.data.length);
    const points = symbolsOf(chunk.data, chunk);
    for (const [i, out] of symbolsOf(data, chunk).entries()) precode(points[i], chunk.firstSymbol + i, out);
    return { ...chunk, data };
  };
  const projection = link.cpPattern.map((_, place) => measures[place % measures.length]);
  return {
    stream: shapes ? {} : { projection, ...(!end && { isMemoryless: true }) },
    role: { is: 'precoder', ...precoder, process },
    operations: 4 * (end ? 3 : 2) * link.carriers.length * ranksOf(measures).mean,
    process,
  };
}
