/** A standard measures EVM in two FFT windows, each advanced into the CP. */
import type { Link, Transition } from '@ncflow/core';
import { columnsOf, createOfdmTransform, multiplyAdd, multiplyAdjoint } from '@ncflow/dsp';
import { limitsOf, type Taps } from '@ncflow/link';

/** How much echoes count beside the windows, which alone decide the test. */
const ECHO_SHARE = 0.01;

/** The windows as delays, and the echoes as the later window meets them, since it has the most room. */
export function withWindows(link: Link, { delays, powers }: Taps): Taps {
  const { advances } = limitsOf(link).evm;
  return {
    delays: [...advances, ...delays.map((delay) => advances[0] + delay)],
    powers: [0.5, 0.5, ...powers.map((power) => ECHO_SHARE * power)],
  };
}

/** The EVM that transitions leave in the worse window, after the shortest CP: √(2 Σ_k ‖what it sees of w_k‖² / K). */
export function windowEvmPercent(link: Link, { shapes, end, lead = 0 }: Transition): number {
  const { fftSize, carriers, cpPattern } = link;
  const transform = createOfdmTransform(fftSize, carriers);
  const seen = (signal: Float64Array, from: number, to: number): Float64Array => {
    const window = new Float64Array(2 * fftSize);
    window.set(signal.subarray(2 * Math.max(0, from), 2 * Math.max(0, to)));
    return transform.demodulate(window, new Float64Array(2 * carriers.length));
  };
  // Σ_k w_k w_kᴴ = S (Aᴴ A) Sᴴ, and these are the columns of S Aᴴ A.
  const mixed = columnsOf(end).map((column) =>
    multiplyAdd(
      shapes,
      multiplyAdjoint(end, column, new Float64Array(2 * end.columns)),
      new Float64Array(2 * shapes.rows),
    ),
  );
  const energyFrom = (start: number): number =>
    columnsOf(shapes).reduce((energy, shape, n) => {
      const [a, b] = [shape, mixed[n]].map((signal) => seen(signal, start, start + fftSize));
      return a.reduce((sum, value, i) => sum + value * b[i], energy);
    }, 0);
  const errors = limitsOf(link).evm.advances.map(
    (advance) => energyFrom(lead - advance - fftSize) + energyFrom(lead + Math.min(...cpPattern) - advance),
  );
  return 100 * Math.sqrt((2 * Math.max(0, ...errors)) / carriers.length);
}
