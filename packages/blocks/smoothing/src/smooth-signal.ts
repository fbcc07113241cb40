/** The shapes from which a smooth signal is mixed: column n is what one unit of the jump's nth part adds. */
import type { Link } from '@ncflow/core';
import {
  type ComplexMatrix,
  columnsOf,
  createOfdmTransform,
  type FadeWindow,
  fade,
  fromColumns,
  fromParts,
  memoize,
  multiplyAdd,
  scaleRows,
  solve,
} from '@ncflow/dsp';
import { Matrix } from 'ml-matrix';
import { continuityOf } from './continuity.js';

/** f_n(u) = Σ_k q_n(k) exp(j w_k u) / √M for u = 0…length−1: (12), with the sign that makes it peak at the join. */
export const basisSignals: (link: Link, order: number, length: number) => ComplexMatrix = memoize(
  (link: Link, order: number, length: number) => {
    const transform = createOfdmTransform(link.fftSize, link.carriers);
    const period = new Float64Array(2 * link.fftSize);
    const signals = columnsOf(continuityOf(link, order).end).map((polynomial) => {
      transform.modulate(polynomial, period);
      return Float64Array.from({ length: 2 * length }, (_, i) => period[i % period.length]);
    });
    return fromColumns(signals);
  },
);

/**
 * P_f of (13): the value and derivatives of g·f_n at the join. By Leibniz's rule it is the transpose of
 * Σ_i g⁽ⁱ⁾(0) (D/j)ⁱ / i!, where D differentiates the polynomials. The paper keeps only i = 0.
 */
function joinMatrix(derivative: Matrix, { length, window, paperMatrix }: Fade): ComplexMatrix {
  const size = derivative.rows;
  const [re, im] = [Matrix.eye(size), Matrix.zeros(size, size)];
  let power = Matrix.eye(size);
  for (let i = 1; i < size && !paperMatrix; i++) {
    power = power.mmul(derivative).div(i * (length - 1));
    const sign = [1, -1, -1, 1][i % 4]; // 1/jⁱ = 1, −j, −1, j
    (i % 2 ? im : re).add(Matrix.mul(power, sign * fade(window, 0, i)));
  }
  return fromParts(re.transpose(), im.transpose());
}

export interface Fade {
  /** L */
  readonly length: number;
  readonly window: FadeWindow;
  readonly paperMatrix: boolean;
}

/** Q_f P_f⁻¹ of (13) and (14). */
export const fadedSignals: (link: Link, order: number, fading: Fade) => ComplexMatrix = memoize(
  (link: Link, order: number, fading: Fade) => {
    const { length, window } = fading;
    const gains = new Float64Array(2 * length);
    for (let u = 0; u < length; u++) gains[2 * u] = fade(window, u / (length - 1));
    const faded = scaleRows(basisSignals(link, order, length), gains);
    const inverse = solve(joinMatrix(continuityOf(link, order).derivative, fading), fromParts(Matrix.eye(order + 1)));
    return fromColumns(columnsOf(inverse).map((mix) => multiplyAdd(faded, mix, new Float64Array(2 * length))));
  },
);

/** The power of the smooth signal's strongest sample over the data's mean power. The jump itself has 3 dB. */
export function peakPowerDb(link: Link, shapes: ComplexMatrix): number {
  const power = new Float64Array(shapes.rows);
  for (let i = 0; i < shapes.data.length; i++) power[(i >> 1) % shapes.rows] += 2 * shapes.data[i] ** 2;
  return 10 * Math.log10((power.reduce((a, b) => Math.max(a, b)) * link.fftSize) / link.carriers.length);
}
