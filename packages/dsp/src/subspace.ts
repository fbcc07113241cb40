import { energyOf } from './complex-vector.js';
import { type Pairs, portablePairs, withCopies } from './vector-pairs.js';

/** Orthonormal complex vectors, strongest first, and how much of the given vectors each accounts for. */
export interface Directions {
  readonly vectors: Float64Array[];
  readonly energies: number[];
}

/** The share of the greatest energy below which only rounding is left. */
const ROUNDING = 1e-27;

/** x −= unit (unitᴴ x) */
function removePart(unit: Float64Array, x: Float64Array): void {
  portablePairs.subtractScaled(unit, x, 1, ...portablePairs.dot(unit, x));
}

/** A basis of the span, by Gram–Schmidt with the largest remainder first. It ends where only rounding is left. */
export function orthonormalBasis(given: readonly Float64Array[]): Directions {
  const rests = given.map((vector) => vector.slice());
  const { vectors, energies }: Directions = { vectors: [], energies: [] };
  while (rests.length > 0 && 2 * vectors.length < rests[0].length) {
    const sizes = rests.map(energyOf);
    const largest = sizes.reduce((a, b) => Math.max(a, b));
    if (!(largest > ROUNDING * (energies[0] ?? 0))) break;
    const [pivot] = rests.splice(sizes.indexOf(largest), 1);
    // A second pass, since a small remainder is mostly rounding from the first.
    for (const earlier of vectors) removePart(earlier, pivot);
    const norm = Math.sqrt(energyOf(pivot));
    const unit = pivot.map((value) => value / norm);
    for (const rest of rests) removePart(unit, rest);
    vectors.push(unit);
    energies.push(largest);
  }
  return { vectors, energies };
}

/** Rotates two vectors until they are orthogonal, with the stronger first. It says whether they were not. */
function separate(a: Float64Array, b: Float64Array, { dot, rotate }: Pairs): boolean {
  const [[first], [second], [re, im]] = [dot(a, a), dot(b, b), dot(a, b)];
  const overlap = Math.hypot(re, im);
  if (!(overlap > 1e-13 * Math.sqrt(first * second))) return false;
  const angle = Math.atan2(2 * overlap, first - second) / 2;
  rotate(a, b, Math.cos(angle), (Math.sin(angle) * re) / overlap, (Math.sin(angle) * im) / overlap);
  return true;
}

/** Far more than convergence takes, which is quadratic. */
const MAX_SWEEPS = 30;

/**
 * The left singular vectors of the matrix with these columns, and its squared singular values, by Jacobi's one-sided
 * method. ml-matrix has no complex numbers, and its real decomposition of twice the size is far slower.
 */
export function singularDirections(columns: readonly Float64Array[]): Directions {
  const rotated = withCopies(columns, (copies, pairs) => {
    for (let sweep = 0, hasMoved = true; hasMoved && sweep < MAX_SWEEPS; sweep++) {
      hasMoved = false;
      for (const [i, a] of copies.entries())
        for (const b of copies.slice(i + 1)) if (separate(a, b, pairs)) hasMoved = true;
    }
    return copies.map((copy) => copy.slice());
  });
  const found = rotated.map((vector) => ({ vector, energy: energyOf(vector) })).sort((a, b) => b.energy - a.energy);
  const kept = found.filter(({ energy }) => energy > ROUNDING * found[0].energy);
  return {
    vectors: kept.map(({ vector, energy }) => vector.map((value) => value / Math.sqrt(energy))),
    energies: kept.map(({ energy }) => energy),
  };
}
