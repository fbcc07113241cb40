import { Matrix } from 'ml-matrix';

export interface Polynomials {
  /** Column n is the polynomial q_n, of degree n, at each point. The columns are orthonormal. */
  readonly values: Matrix;
  /** Differentiation in that basis: q_n′ = Σ_m derivative[m][n] q_m. */
  readonly derivative: Matrix;
}

/**
 * Arnoldi's process: q_n is x·q_{n−1} less its parts along the earlier polynomials. Unlike a
 * Vandermonde matrix, it stays well conditioned at high degree and for points in far-apart clusters.
 */
export function orthonormalPolynomials(points: readonly number[], degree: number): Polynomials {
  // Rows, because ml-matrix allocates an array for each number of a column.
  const x = Matrix.rowVector(points as number[]);
  const values = [Matrix.ones(1, points.length).div(Math.sqrt(points.length))];
  const slopes = [Matrix.zeros(1, points.length)];
  for (let n = 0; n < degree; n++) {
    const value = Matrix.mul(values[n], x);
    const slope = Matrix.mul(slopes[n], x).add(values[n]);
    // The second pass removes what rounding left of the first.
    for (const m of [...values.keys(), ...values.keys()]) {
      const overlap = values[m].dot(value);
      value.sub(Matrix.mul(values[m], overlap));
      slope.sub(Matrix.mul(slopes[m], overlap));
    }
    const norm = value.norm('frobenius');
    values.push(value.div(norm));
    slopes.push(slope.div(norm));
  }
  const asRows = (vectors: Matrix[]): Matrix => new Matrix(vectors.map((vector) => vector.to1DArray()));
  const basis = asRows(values);
  return { values: basis.transpose(), derivative: basis.mmul(asRows(slopes).transpose()) };
}
