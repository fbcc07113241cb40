/**
 * The mean power of all that disturbs subcarrier k, before the equaliser: floor + |H|² distortion[k].
 *
 * The floor does not fade with the signal: noise, a neighbour, or the error of an estimate. The distortion does: it is what
 * the transmitter added. Both are fitted to the errors that have been seen, so no block needs to declare them.
 */

/** Each subcarrier's distortion is a mean of at least so many errors. Its neighbours make up for what it lacks. */
const POOLED_ERRORS = 256;
/** Points with less than this share of the mean power show the floor, once there are enough of them. */
const [FADED, ENOUGH_FADED] = [1 / 4, 64];
/** Far below any real noise, and above rounding. */
const LEAST_VARIANCE = 1e-20;

export class Disturbance {
  /** Sums over the symbols so far, of |H|² and of |r − H x|². */
  readonly #powers: Float64Array;
  readonly #errors: Float64Array;
  readonly #all = { count: 0, power: 0, error: 0 };
  readonly #faded = { count: 0, power: 0, error: 0 };
  readonly #distortion: Float64Array;
  #floor: number = 0;

  constructor(
    carriers: number,
    readonly knownNoise: number,
  ) {
    [this.#powers, this.#errors, this.#distortion] = [0, 1, 2].map(() => new Float64Array(carriers));
  }

  /** Takes note of one symbol: its equalised points, those that were sent, and |H|². */
  observe(points: Float64Array, sent: Float64Array, powers: Float64Array): void {
    const [all, faded] = [this.#all, this.#faded];
    all.count += powers.length;
    for (let k = 0; k < powers.length; k++) all.power += powers[k];
    const threshold = (FADED * all.power) / all.count;
    for (let k = 0; k < powers.length; k++) {
      const re = points[2 * k] - sent[2 * k];
      const im = points[2 * k + 1] - sent[2 * k + 1];
      const error = powers[k] * (re * re + im * im);
      this.#powers[k] += powers[k];
      this.#errors[k] += error;
      all.error += error;
      if (powers[k] >= threshold) continue;
      faded.count++;
      faded.power += powers[k];
      faded.error += error;
    }
  }

  /** Where the line through the means of the faded points and of all points meets |H|² = 0. */
  #measuredFloor(): number {
    const [all, faded] = [this.#all, this.#faded];
    const determinant = faded.count * all.power - all.count * faded.power;
    if (faded.count < ENOUGH_FADED || determinant <= 0) return 0;
    return Math.min(all.error / all.count, (faded.error * all.power - all.error * faded.power) / determinant);
  }

  /** Brings the weights up to date with all that has been observed. */
  fit(): void {
    const carriers = this.#powers.length;
    const symbols = this.#all.count / carriers;
    const reach = Math.ceil((POOLED_ERRORS / Math.max(1, symbols) - 1) / 2);
    this.#floor = Math.max(this.knownNoise, this.#measuredFloor());
    for (let k = 0; k < carriers; k++) {
      let excess = 0;
      let power = 0;
      for (let near = Math.max(0, k - reach); near <= Math.min(carriers - 1, k + reach); near++) {
        excess += this.#errors[near] - symbols * this.#floor;
        power += this.#powers[near];
      }
      this.#distortion[k] = excess > 0 ? excess / power : 0;
    }
  }

  /** For each equalised point, 1 over the variance of its error. */
  weigh(powers: Float64Array, out: Float64Array): Float64Array {
    for (let k = 0; k < out.length; k++)
      out[k] = powers[k] > 0 ? 1 / (this.#floor / powers[k] + this.#distortion[k] + LEAST_VARIANCE) : 0;
    return out;
  }
}
