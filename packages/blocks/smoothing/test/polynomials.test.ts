import { Matrix } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose, range } from '#testing';
import { orthonormalPolynomials } from '../src/polynomials.js';

test('polynomials stay orthonormal at degree 32 on two narrow, far-apart bands', () => {
  const points = range(40).map((i) => (i < 20 ? -1 + i / 1000 : 1 - (39 - i) / 1000));
  const { values } = orthonormalPolynomials(points, 32);
  expectClose(values.transpose().mmul(values).to1DArray(), Matrix.eye(33).to1DArray(), 1e-13);
});

test('their derivative matrix takes x³ to 3x²', () => {
  const points = range(9).map((i) => (i * i) / 32 - 1);
  const { values, derivative } = orthonormalPolynomials(points, 4);
  const cube = values.transpose().mmul(Matrix.columnVector(points.map((x) => x ** 3)));
  expectClose(
    values.mmul(derivative).mmul(cube).to1DArray(),
    points.map((x) => 3 * x * x),
    1e-12,
  );
});
