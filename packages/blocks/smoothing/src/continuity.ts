/**
 * N-continuity as linear algebra. A symbol's first N derivatives at its end are Σ_k (j w_k)ⁿ x_k, n = 0…N. Any
 * basis of the polynomials in k up to degree N says the same, and an orthonormal one, Q, says it without losing
 * digits. Two symbols join smoothly when Qᴴ x_{i−1} = Qᴴ Φ x_i, with Φ = diag(exp(−j w_k C)).
 */
import { type BlockContext, type Link, z } from '@ncflow/core';
import { fromParts, memoize } from '@ncflow/dsp';
import type { Matrix } from 'ml-matrix';
import { type Join, joinOf } from './join.js';
import { orthonormalPolynomials } from './polynomials.js';

export const orderSchema = z.int().min(0).max(32);

export interface Continuity extends Join {
  /** Differentiates the polynomials of Q with respect to w. */
  readonly derivative: Matrix;
}

export const continuityOf: (link: Link, order: number) => Continuity = memoize((link: Link, order: number) => {
  const omegas = link.carriers.map((k) => (2 * Math.PI * k) / link.fftSize);
  const [lowest, highest] = [omegas[0], omegas[omegas.length - 1]];
  const halfWidth = (highest - lowest) / 2 || 1;
  const { values, derivative } = orthonormalPolynomials(
    omegas.map((omega) => (omega - lowest) / halfWidth - 1),
    order,
  );
  return { ...joinOf(fromParts(values), link), derivative: derivative.div(halfWidth) };
});

/** Each of the N + 1 conditions takes one subcarrier's worth of freedom, and `spare` must be left over. */
export function checkOrder(order: number, spare: number, { link, refuse }: BlockContext): void {
  const highest = link.carriers.length - 1 - spare;
  if (order <= highest) return;
  const remedy = highest < 0 ? 'Use more subcarriers' : `Use at most ${highest}`;
  refuse(
    `order ${order} needs ${order + 1 + spare} subcarriers, and the link has ${link.carriers.length}. ${remedy}.`,
    'order',
  );
}

/** The real multiplications in a thin product: of a matrix with that many rows and N + 1 columns, or its adjoint. */
export const productOperations = (rows: number, order: number): number => 4 * rows * (order + 1);
