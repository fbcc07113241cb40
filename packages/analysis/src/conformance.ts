/** What `conformance-sink` would sum at one end of its EVM window, for points of unit power. */
import type { FitTally } from '@ncflow/sinks/internal';
import type { Interference } from './interference.js';

/** The bias is a change of gain, which the fit takes out of the error. */
export function exactFit({ signal, error, bias }: Interference, noiseVariance: number): FitTally {
  const crossRe = signal.map((power, k) => Math.sqrt(power) + bias[2 * k]);
  const crossIm = signal.map((_, k) => bias[2 * k + 1]);
  const received = signal.map((power, k) => power + 2 * Math.sqrt(power) * bias[2 * k] + error[k] + noiseVariance);
  return { sent: signal.map(() => 1), received, crossRe, crossIm };
}
