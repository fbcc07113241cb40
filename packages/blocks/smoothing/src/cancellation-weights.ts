/** c = Wᴴ x minimises ‖A x + B c‖² + μ ‖c‖², where A and B are the spectra of the data and the cancelling tones. */
import type { Link } from '@ncflow/core';
import { type ComplexMatrix, cholesky, energyOf, fromColumns, memoize, multiplyAdjoint } from '@ncflow/dsp';
import { toneSpectrum } from './sidelobes.js';

export interface Cancellation {
  /** The subcarriers that cancel. */
  readonly tones: readonly number[];
  /** Where they do so. */
  readonly frequencies: readonly number[];
  /** Their mean power, at most, over the data's. */
  readonly powerLimit: number;
}

/** The search for μ: its range as powers of ten of ‖B‖², and its steps. */
const [LEAST, MOST, HALVINGS] = [-13, 12, 20];

/** W for symbols with that CP. The phases of c count from the start of the CP. */
export const cancellationWeights: (link: Link, cp: number, request: Cancellation) => ComplexMatrix = memoize(
  ({ fftSize, carriers }: Link, cp: number, { tones, frequencies, powerLimit }: Cancellation) => {
    function spectrumOf(k: number, origin: number): Float64Array {
      const spectrum = new Float64Array(2 * frequencies.length);
      for (const [i, nu] of frequencies.entries()) spectrum.set(toneSpectrum(fftSize, cp, origin, k, nu), 2 * i);
      return spectrum;
    }
    const b = fromColumns(tones.map((k) => spectrumOf(k, 0)));
    const correlate = (spectrum: Float64Array): Float64Array =>
      multiplyAdjoint(b, spectrum, new Float64Array(2 * tones.length));
    // Bᴴ B is Hermitian, so its rows are its columns conjugated.
    const gram = tones.map((k) => correlate(spectrumOf(k, 0)).map((value, i) => (i % 2 ? -value : value)));
    const targets = carriers.map((k) => correlate(spectrumOf(k, cp)));

    /** (Bᴴ B + μ I)⁻¹ Bᴴ a for each data subcarrier, unless that takes too much power. */
    function solveWithin(exponent: number): Float64Array[] | undefined {
      const mu = energyOf(b.data) * 10 ** exponent;
      const factor = cholesky(gram.map((row, u) => row.map((value, i) => (i === 2 * u ? value + mu : value))));
      const mixes = factor && targets.map((target) => factor.unwhiten(factor.whiten(target.slice())));
      const power = mixes?.reduce((sum, mix) => sum + energyOf(mix), 0) ?? Number.POSITIVE_INFINITY;
      return power <= powerLimit * carriers.length ? mixes : undefined;
    }

    let [low, high] = [LEAST, MOST];
    let best: Float64Array[] = targets.map((target) => new Float64Array(target.length));
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      const mixes = solveWithin(middle);
      if (mixes) [high, best] = [middle, mixes];
      else low = middle;
    }
    return fromColumns(tones.map((_, n) => Float64Array.from(best.flatMap((mix) => [-mix[2 * n], mix[2 * n + 1]]))));
  },
);
