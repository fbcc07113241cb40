/**
 * The same algebra with every matrix written out, in length³ steps. It rounds as release 0.1 did, whose journals resume
 * only if their trials come out the same to the last bit. Tests hold the structured algebra to it.
 */
import { cholesky, type Directions, fromColumns, orthonormalBasis } from '@ncflow/dsp';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { type Algebra, adjointTimes, compress } from './algebra.js';
import type { Penalties, Problem } from './problem.js';

/** The lower triangle of H + μI. */
function normalMatrix({ leakage, projection, echo, lastEcho }: Problem, penalties: Penalties): Float64Array[] {
  return lastEcho.map((last, u) => {
    const row = new Float64Array(2 * u + 2).map((_, i) => {
      const lag = 2 * (u - (i >> 1)) + (i % 2);
      return leakage[lag] + penalties.interferenceWeight * (echo[i >> 1] + last) * projection[lag % projection.length];
    });
    row[2 * u] += penalties.regularization;
    return row;
  });
}

function singularDirections(columns: readonly Float64Array[]): Directions {
  // As a real matrix it has the columns x and jx, and every singular vector twice: as u and as ju.
  const timesJ = (x: Float64Array): Float64Array => x.map((_, i) => (i % 2 ? x[i - 1] : -x[i + 1]));
  const real = new Matrix(columns.flatMap((x) => [x, timesJ(x)])).transpose();
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(real, {
    computeRightSingularVectors: false,
  });
  return orthonormalBasis(
    diagonal.map((value, i) => Float64Array.from(leftSingularVectors.getColumn(i), (x) => x * value)),
  );
}

export function denseAlgebra(problem: Problem): Algebra {
  const targets = fromColumns(problem.link.carriers.map((_, place) => problem.target(place)));
  return {
    compressed: compress(targets),
    endOf: (shape) => adjointTimes(targets, shape),
    factor(penalties) {
      const factor = cholesky(normalMatrix(problem, penalties));
      return (
        factor && {
          whiten: (all) => all.map((x) => factor.whiten(x.slice())),
          unwhiten: (all) => all.map((x) => factor.unwhiten(x.slice())),
        }
      );
    },
    singularDirections,
  };
}
