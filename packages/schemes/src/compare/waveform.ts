/** Leakage and interference: by exact analysis where there is one, and else by simulation. */
import { setImmediate } from 'node:timers/promises';
import { analyzePlan } from '@ncflow/flowgraph/internal';
import type { AclrResult, EvmResult, PsdResult } from '@ncflow/sinks';
import type { Chain, Scheme } from '../scheme-link.js';
import { demodOf, planScheme, receiverTiming, type Setup, simulateSchemes, TIMINGS } from './setup.js';

/** `faded` is in the channel. The other EVMs are without it. */
export type Waveform = { readonly psd: PsdResult; readonly aclr: AclrResult } & Readonly<
  Record<(typeof TIMINGS)[number] | 'faded', EvmResult>
>;

export interface Measured extends Waveform {
  /** The sinks that had no exact form. */
  readonly simulated: readonly string[];
  /** At each Eb/N0 asked for, or NaN where the closed form does not hold. */
  readonly exactBers: readonly number[];
}

function waveformBranches({ link, aclr, channel, advances }: Setup): Chain[] {
  const toEvm = (id: string, advance: number): Chain => ({
    [`${id}-demod`]: { type: 'fft-demod', advance },
    [id]: { type: 'evm-sink' },
  });
  const segment = 4 * link.fftSize;
  return [
    { psd: { type: 'psd-sink', window: 'kaiser', segment, overlap: 0.75 * segment } },
    { aclr },
    ...TIMINGS.map((timing) => toEvm(timing, advances[timing])),
    { channel, ...toEvm('faded', advances[receiverTiming({ link })]) },
  ];
}

/** Branches of one analysis share the work of finding the interference, so an error rate costs next to nothing. */
export function analyze(
  scheme: Scheme,
  branches: readonly Chain[],
  ebN0Db: readonly number[],
  setup: Setup,
): { results: Record<string, object>; bers: number[] } {
  const toBer = ebN0Db.map((level, i) => ({
    channel: setup.channel,
    demod: demodOf(setup),
    [`noise-${i}`]: { type: 'awgn', ebN0Db: level },
    [`equalize-${i}`]: { type: 'equalizer' },
    [`demap-${i}`]: { type: 'demapper' },
    [`ber-${i}`]: { type: 'ber-sink' },
  }));
  const plan = planScheme(scheme, { branches: [...branches, ...toBer] }, setup);
  const results = analyzePlan(plan).results as Record<string, { ber?: number }>;
  return { results, bers: ebN0Db.map((_, i) => results[`ber-${i}`].ber ?? Number.NaN) };
}

export async function measureWaveforms(
  schemes: readonly Scheme[],
  ebN0Db: readonly number[],
  setup: Setup,
): Promise<Measured[]> {
  const branches = waveformBranches(setup);
  const sinkOf = (branch: Chain): string => Object.keys(branch).at(-1) as string;
  const measured: Measured[] = [];
  await setup.track('1/3 Leakage and interference', async (onProgress) => {
    for (const scheme of schemes) {
      const { results, bers } = analyze(scheme, branches, ebN0Db, setup);
      const missing = branches.filter((branch) => 'unavailable' in results[sinkOf(branch)]);
      if (missing.length > 0) {
        const label = `Simulating ${scheme.label}`;
        const [simulated] = await simulateSchemes(label, [scheme], { branches: missing }, setup);
        Object.assign(results, simulated);
      }
      measured.push({ ...(results as Waveform), simulated: missing.map(sinkOf), exactBers: bers });
      onProgress?.({ done: measured.length, total: schemes.length });
      // Analysis never yields by itself, and signals must get in.
      await setImmediate();
    }
  });
  return measured;
}
