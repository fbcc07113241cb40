/** What a transmitter must meet, the flowgraph that measures it, and its margins. */
import { z } from '@ncflow/core';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import type { AclrResult, ConformanceResult, EvmResult, PsdResult } from '@ncflow/sinks';
import type { DesignOptions } from '../options.js';
import { type Chain, idOf, schemeLink } from '../scheme-link.js';
import { hardwareByPlace, type Study } from '../study.js';
import { type TestFigures, testFigures, testMargins } from './standard.js';

export const targetSchema = z.object({
  aclrDb: z.number().optional(),
  mask: z.unknown().optional(),
  evmPercent: z.number().positive().optional(),
});

export interface Goal extends Study, Pick<DesignOptions, 'advance' | 'seed'> {
  readonly target: NonNullable<DesignOptions['target']>;
}

export interface Measures {
  /** Each of these three is the target's if it has one, and else that of the standard's test. */
  readonly aclrDb?: number;
  readonly maskMarginDb?: number;
  readonly evmPercent: number;
  /** By how many dB the spectrum meets its target, and the EVM its limit. Either is negative if it does not. */
  readonly leakageMarginDb: number;
  readonly evmMarginDb?: number;
  /** With a standard. */
  readonly test?: TestFigures;
  /** How many were simulated. Exact figures have none. */
  readonly symbols?: number;
}

export interface SinkResults {
  readonly psd?: PsdResult;
  readonly aclr?: AclrResult;
  readonly evm?: EvmResult;
  readonly test?: ConformanceResult;
}

/** Hardware has no exact form, and a standard's test must pass as it is run. */
export const isSimulated = ({ hardware, link }: Goal): boolean => Object.keys(hardware).length > 0 || !!link.standard;

/** The same paths, on whole samples and redrawn for each symbol, which is what has an exact form. */
export function withBlockFading(goal: Goal): Goal {
  const { dopplerHz, fractionalDelays, ...channel } = goal.channel;
  return isSimulated(goal) || (dopplerHz === undefined && !fractionalDelays) ? goal : { ...goal, channel };
}

/** The link with one scheme in it, and the sinks that judge it. `isShown` adds a spectrum that only people need. */
export function flowgraphFor(
  goal: Goal,
  scheme: BlockEntry,
  symbols: number,
  isShown: boolean = false,
): FlowgraphSource {
  const { link, channel, target, aclr, advance, seed } = goal;
  const segment = Math.min(2 ** 20, 8 * link.fftSize);
  const psd = { type: 'psd-sink', window: 'kaiser', segment, overlap: 0.75 * segment, mask: target.mask };
  const receiver = {
    demod: { type: 'fft-demod', advance },
    equalize: { type: 'equalizer' },
    evm: { type: 'evm-sink' },
  };
  const branches: (Chain | false)[] = [
    (target.mask !== undefined || (isShown && !link.standard)) && { psd },
    target.aclrDb !== undefined && { aclr },
    (target.evmPercent !== undefined || !link.standard) && { channel, ...receiver },
    !!link.standard && { test: { type: 'conformance-sink' } },
  ];
  const { blocks, connections } = schemeLink(
    link,
    {},
    branches.filter((branch) => !!branch),
    hardwareByPlace(goal),
  );
  const place = idOf(scheme, goal.registry);
  const filled = { ...blocks, bits: { type: 'bit-source', symbols }, [place]: scheme };
  // Few schemes go between the IFFT and the CP, so that place is not left empty in the user's file.
  const isKept = (id: string): boolean => id !== 'shape' || id === place;
  return goal.withOwnBlocks({
    seed,
    link,
    blocks: Object.fromEntries(Object.entries(filled).filter(([id]) => isKept(id))),
    connections: connections.map((chain) => chain.filter(isKept)),
  });
}

function least(...margins: (number | undefined)[]): number | undefined {
  const known = margins.filter((margin) => margin !== undefined);
  return known.length > 0 ? Math.min(...known) : undefined;
}

export function measure({ psd, aclr, evm, test: tested }: SinkResults, { target }: Goal): Measures {
  const test = tested && testFigures(tested);
  const margins = tested && testMargins(tested);
  const aclrDb = aclr && Math.min(aclr.lowerDb, aclr.upperDb);
  const aclrMarginDb = aclrDb === undefined ? undefined : aclrDb - (target.aclrDb ?? 0);
  const evmMarginDb = evm && target.evmPercent && evm.sinrDb + 20 * Math.log10(target.evmPercent / 100);
  return {
    aclrDb: aclrDb ?? test?.aclrDb,
    maskMarginDb: psd?.maskMarginDb ?? test?.maskMarginDb,
    evmPercent: (evm ?? test)?.evmPercent as number,
    leakageMarginDb: least(psd?.maskMarginDb, aclrMarginDb, ...(margins?.leakageDb ?? [])) as number,
    evmMarginDb: least(evmMarginDb, ...(margins?.evmDb ?? [])),
    ...(test && { test }),
  };
}

export const worstMargin = ({ leakageMarginDb, evmMarginDb = leakageMarginDb }: Measures): number =>
  Math.min(leakageMarginDb, evmMarginDb);

export const meets = (measures: Measures): boolean => worstMargin(measures) >= 0 && measures.test?.passes !== false;
