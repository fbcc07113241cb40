/** What every scheme is measured under, checked before anything runs. */
import { type Link, z } from '@ncflow/core';
import { seedSchema } from '@ncflow/core/internal';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import { type Plan, planFlowgraph } from '@ncflow/flowgraph/internal';
import { limitsOf } from '@ncflow/link';
import { runSweep } from '@ncflow/sweep';
import { limitsSchema, type StartThreads } from '@ncflow/sweep/internal';
import { parseParams, refuse } from '@ncflow/validation';
import type { Code } from '../coded-loss.js';
import type { CompareOptions } from '../options.js';
import { type Chain, type Scheme, schemeLink, schemeSettings, withCode } from '../scheme-link.js';
import { hardwareByPlace, type Study, studyOf } from '../study.js';

/** The FFT window at the end of the CP, and at the two ends of 3GPP's EVM window. */
export const TIMINGS = ['nominal', 'late', 'early'] as const;
export type ByTiming = Readonly<Record<(typeof TIMINGS)[number], number>>;

export interface Setup extends Study, Pick<CompareOptions, 'workers'> {
  readonly targetBer: number;
  readonly advances: ByTiming;
  readonly symbols: number;
  /** Why so many symbols are too few to count errors at the target, if they are. */
  readonly uncountable?: string;
  readonly seed: number;
  readonly signal?: AbortSignal;
  readonly startThreads?: StartThreads;
}

const [MIN_ERRORS, MIN_SYMBOLS, USUAL_SYMBOLS, MOST_SYMBOLS_UNASKED] = [200, 250, 3000, 1e6];

const optionsSchema = z.object({
  targetBer: z.number().min(1e-12).max(0.1).default(1e-3),
  advance: z.int().min(0).optional(),
  symbols: z.int().min(MIN_SYMBOLS).max(1e12).optional(),
  workers: limitsSchema.shape.workers,
  seed: seedSchema,
});

function symbolsFor(
  { bitsPerSymbol }: Link,
  targetBer: number,
  given?: number,
): Pick<Setup, 'symbols' | 'uncountable'> {
  const needed = Math.ceil(MIN_ERRORS / (targetBer * bitsPerSymbol));
  if (needed <= (given ?? MOST_SYMBOLS_UNASKED)) return { symbols: given ?? Math.max(needed, USUAL_SYMBOLS) };
  const uncountable = `${MIN_ERRORS} errors at a BER of ${targetBer} take ${needed} symbols. Ask for that many, or raise the target.`;
  return { symbols: given ?? USUAL_SYMBOLS, uncountable };
}

/** A sweep repeats what was said when a scheme was checked, under ids that are not the user's. */
function onceForEachMessage(onWarning: Study['onWarning']): Study['onWarning'] {
  const said = new Set<string>();
  return (warning) => {
    // One that names what the user asked for is not such a repeat.
    if (warning.file !== undefined || !said.has(warning.message)) onWarning(warning);
    said.add(warning.message);
  };
}

export function setUp(options: CompareOptions): Setup {
  const study = studyOf(options, { bands: options.bands ?? {} });
  const { link } = study;
  const cp = Math.min(...link.cpPattern);
  // An EVM window of W samples, centred on the CP, has its ends at advances of (CP ± W) / 2. By default W = CP / 2.
  const usual = link.standard ? limitsOf(link).evm.advances[1] : Math.round(0.75 * cp);
  const { advance = usual, symbols, ...checked } = parseParams(optionsSchema, options);
  if (advance > cp) refuse(`${advance} is more than the CP. Use at most ${cp}.`, 'advance');
  if (study.channel.type === 'awgn') refuse('noise is always added. For noise alone, use "bypass".', 'channel');
  return {
    ...checked,
    ...study,
    onWarning: onceForEachMessage(study.onWarning),
    advances: { nominal: 0, late: Math.min(advance, cp - advance), early: advance },
    ...symbolsFor(link, checked.targetBer, symbols),
  };
}

/** A standard lets a transition use the end of the CP, so its receiver starts at the late end of the EVM window. */
export const receiverTiming = ({ link }: Pick<Setup, 'link'>): keyof ByTiming => (link.standard ? 'late' : 'nominal');

export const demodOf = (setup: Setup): BlockEntry => ({
  type: 'fft-demod',
  advance: setup.advances[receiverTiming(setup)],
});

/** What follows the transmitter: a trunk, and branches from its end. */
export interface Bench {
  readonly code?: Code;
  readonly trunk?: Chain;
  readonly branches?: readonly Chain[];
}

export function sourceOf({ code, trunk = {}, branches }: Bench, setup: Setup): FlowgraphSource {
  const { link, seed, withOwnBlocks } = setup;
  const flowgraph = { ...schemeLink(link, trunk, branches, hardwareByPlace(setup)), seed };
  return withOwnBlocks(code ? withCode(flowgraph, code) : flowgraph);
}

export function planScheme(scheme: Scheme, bench: Bench, setup: Setup, onWarning: Setup['onWarning'] = () => {}): Plan {
  return planFlowgraph(sourceOf(bench, setup), { set: schemeSettings(scheme, setup.registry), onWarning });
}

/** One sweep, in which all cases get the same bits, fades and noise. Gives the results of each. */
export async function simulateCases<Results>(
  label: string,
  cases: readonly Readonly<Record<string, unknown>>[],
  bench: Bench,
  setup: Setup,
): Promise<Results[]> {
  if (cases.length === 0) return [];
  const { symbols: maxSymbols, workers, track, onWarning, signal, startThreads } = setup;
  const settings = { maxSymbols, cases: Object.fromEntries(cases.entries()), workers, onWarning, signal, startThreads };
  const { points } = await track(label, (onProgress) =>
    runSweep<Results>(sourceOf(bench, setup), { ...settings, onProgress }),
  );
  return points.map(({ results }) => results);
}

export function simulateSchemes<Results>(
  label: string,
  schemes: readonly Scheme[],
  bench: Bench,
  setup: Setup,
): Promise<Results[]> {
  return simulateCases(
    label,
    schemes.map((scheme) => schemeSettings(scheme, setup.registry)),
    bench,
    setup,
  );
}
