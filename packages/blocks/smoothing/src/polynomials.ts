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
  const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const values = [new Float64Array(points.length).fill(1 / Math.sqrt(points.length))];
  const slopes = [new Float64Array(points.length)];
  for (let n = 0; n < degree; n++) {
    const value = values[n].map((last, i) => last * points[i]);
    const slope = slopes[n].map((last, i) => last * points[i] + values[n][i]);
    // The second pass removes what rounding left of the first.
    for (const m of [...values.keys(), ...values.keys()]) {
      const overlap = dot(values[m], value);
      for (let i = 0; i < points.length; i++) {
        value[i] -= overlap * values[m][i];
        slope[i] -= overlap * slopes[m][i];
      }
    }
    const norm = Math.sqrt(dot(value, value));
    values.push(value.map((each) => each / norm));
    slopes.push(slope.map((each) => each / norm));
  }
  const basis = new Matrix(values);
  return { values: basis.transpose(), derivative: basis.mmul(new Matrix(slopes).transpose()) };
}
