/** Q(z), the chance that a standard normal value exceeds z. Its error is relative, however far out the tail. */

/** erfc(x) for x ≥ 0: by its series near 0, and by its continued fraction in the tail, where digits must not cancel. */
export function erfc(x: number): number {
  const scale = Math.exp(-x * x) / Math.sqrt(Math.PI);
  let sum = x;
  if (x < 2) {
    for (let n = 1, term = x; n < 60; n++) {
      term *= (2 * x * x) / (2 * n + 1);
      sum += term;
    }
    return 1 - 2 * scale * sum;
  }
  for (let n = 100; n > 0; n--) sum = x + n / 2 / sum;
  return scale / sum;
}

/** Past this z, Q is under 1e-299, and counts as 0. */
const FARTHEST = 37;
const [NODES_PER_UNIT, TERMS] = [128, 6];

/** Taylor's series of Q at each node, in steps between nodes. Its n-th derivative is (−1)ⁿ Heₙ₋₁(z) φ(z). */
function tabulate(): Float64Array {
  const table = new Float64Array(TERMS * (FARTHEST * NODES_PER_UNIT + 1));
  for (let at = 0; at < table.length; at += TERMS) {
    const z = at / TERMS / NODES_PER_UNIT;
    table[at] = erfc(z * Math.SQRT1_2) / 2;
    let factor = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
    for (let n = 1, hermite = 1, previous = 0; n < TERMS; n++) {
      factor /= -n * NODES_PER_UNIT;
      table[at + n] = factor * hermite;
      const next = z * hermite - (n - 1) * previous;
      previous = hermite;
      hermite = next;
    }
  }
  return table;
}

let series: Float64Array | undefined;

/** Σ weights[i] · Q(scale · values[i]) over the first `count`. Each Q is right to 12 digits down to 1e-12, and to 7 beyond. */
export function sumGaussianTails(values: Float64Array, weights: Float64Array, count: number, scale: number): number {
  series ??= tabulate();
  const table = series;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const z = values[i] * scale;
    const place = Math.abs(z) * NODES_PER_UNIT;
    let tail = 0;
    if (place < FARTHEST * NODES_PER_UNIT) {
      const node = (place + 0.5) | 0;
      const d = place - node;
      const at = TERMS * node;
      tail =
        table[at] +
        d * (table[at + 1] + d * (table[at + 2] + d * (table[at + 3] + d * (table[at + 4] + d * table[at + 5]))));
    }
    sum += weights[i] * (z < 0 ? 1 - tail : tail);
  }
  return sum;
}
