import { simd } from './simd/kernels.js';

export interface Powers {
  /** Σ |x|² */
  readonly energy: number;
  /** max |x|² */
  readonly peak: number;
}

function portablePowers(run: Float64Array): Powers {
  let [energy, peak] = [0, 0];
  for (let i = 0; i < run.length; i += 2) {
    const power = run[i] * run[i] + run[i + 1] * run[i + 1];
    energy += power;
    if (power > peak) peak = power;
  }
  return { energy, peak };
}

/** For each run of samples. The kernel takes two of one length at a time, and rounds as plain JavaScript does. */
export function powersOf(runs: readonly Float64Array[]): Powers[] {
  const space = simd();
  if (!space) return runs.map(portablePowers);
  const powers: Powers[] = [];
  while (powers.length < runs.length) {
    const [first, next] = [runs[powers.length], runs[powers.length + 1]];
    const isPair = next?.length === first.length;
    const kernels = space.begin();
    const [firstAt, out] = [space.input(first), space.reserve(32)];
    kernels.measurePair(firstAt, isPair ? space.input(next) : firstAt, 8 * first.length, out);
    powers.push({ energy: space.floatAt(out), peak: space.floatAt(out + 16) });
    if (isPair) powers.push({ energy: space.floatAt(out + 8), peak: space.floatAt(out + 24) });
  }
  return powers;
}
