/** What each scheme gains and costs, on one link and channel. */
import type { Link } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { resultHeader } from '@ncflow/flowgraph/internal';
import type { AclrResult, EvmResult, PaprResult, PsdResult } from '@ncflow/sinks';
import { LIMIT_DB, ratioDb, sum } from '@ncflow/sinks/internal';
import { withKeptThreads } from '@ncflow/sweep/internal';
import { alongside } from '../alongside.js';
import type { AtBlers, Code } from '../coded-loss.js';
import type { CompareOptions } from '../options.js';
import type { Chain } from '../scheme-link.js';
import type { LeftOut } from '../study.js';
import { type Candidate, candidatesFor } from './candidates.js';
import { measureCoded } from './coded.js';
import { type Loss, levelsToTry, measureLosses, overwhelmsPlainReceiver } from './loss.js';
import { type ByTiming, receiverTiming, type Setup, setUp, simulateSchemes } from './setup.js';
import { type Tested, testSchemes } from './standard.js';
import { type Measured, measureWaveforms } from './waveform.js';

export interface SchemeFigures extends Tested, Pick<Candidate, 'label' | 'block' | 'operations'> {
  /** On the worse side. */
  readonly aclrDb: number;
  /** With no channel. */
  readonly evmPercent: ByTiming;
  /** In the channel, without noise. `LIMIT_DB` stands for no interference at all. */
  readonly sinrDb: number;
  /** Which of the three above had no exact form. */
  readonly simulated: readonly string[];
  readonly loss: Loss;
  readonly lossWithRecovery?: Loss;
  /** With a code rate: the same after error correction. */
  readonly codedLoss?: AtBlers;
  readonly codedLossWithRecovery?: AtBlers;
  /** Mean transmit power over plain OFDM's, which the losses leave out. */
  readonly extraPowerDb: number;
  readonly paprAt1e3Db: number;
  readonly bitsPerSecond: number;
  /** Over the subcarriers that it takes, with or without data. */
  readonly bitsPerSecondPerHz: number;
  readonly receiverMustChange: boolean;
  /** No other scheme is as good in both ACLR and SINR, and better in one. */
  readonly isParetoOptimal: boolean;
}

/** Each scheme's figures, as `ncflow compare --json` prints them. */
export interface Comparison extends Pick<Setup, 'link' | 'targetBer' | 'advances' | 'symbols' | 'seed'> {
  readonly formatVersion: number;
  readonly version: string;
  /** What every scheme went through, if anything. */
  readonly hardware?: Chain;
  /** With a standard: how many symbols its test took. */
  readonly testSymbols?: number;
  readonly channel: BlockEntry;
  readonly bands: Pick<AclrResult, 'centerHz' | 'bandwidthHz' | 'offsetHz' | 'adjacentBandwidthHz'>;
  /** What plain OFDM needs for the target BER. */
  readonly plainEbN0Db: number;
  /** With a code rate: the code block, and what plain OFDM needs with it. */
  readonly code?: Code & { readonly plainEbN0: AtBlers };
  readonly schemes: readonly SchemeFigures[];
  readonly leftOut: readonly LeftOut[];
}

/** A peak in a thousand takes more symbols to find than an error rate does. */
export const PAPR_SYMBOLS_FACTOR = 4;
/** Interference this far down is rounding. */
const CLEAN_DB = 200;
/** Figures this close are a tie. */
const TIE_DB = 1e-3;
const NOTABLE_GAIN_DB = 1;
const FIGURE_OF_SINK = { aclr: 'aclrDb', nominal: 'evmPercent', faded: 'sinrDb' };

const evmOf = ({ sinrDb, evmPercent }: EvmResult): number => (sinrDb > CLEAN_DB ? 0 : evmPercent);

function tradeOffOf({ aclr, faded }: Measured): Pick<SchemeFigures, 'aclrDb' | 'sinrDb'> {
  return { aclrDb: Math.min(aclr.lowerDb, aclr.upperDb), sinrDb: faded.sinrDb > CLEAN_DB ? LIMIT_DB : faded.sinrDb };
}

function beats(one: Measured, other: Measured): boolean {
  const [a, b] = [tradeOffOf(one), tradeOffOf(other)];
  const leads = [a.aclrDb - b.aclrDb, a.sinrDb - b.sinrDb];
  return Math.min(...leads) > -TIE_DB && Math.max(...leads) > TIE_DB;
}

/** Plain OFDM's mean power is K/M. */
function extraPowerDb({ densityDb }: PsdResult, link: Link): number {
  const power = (sum(densityDb.map((level) => 10 ** (level / 10))) * link.sampleRateHz) / densityDb.length;
  return ratioDb(power, link.carriers.length / link.fftSize);
}

interface Compared {
  readonly comparison: Comparison;
  readonly spectra: readonly PsdResult[];
}

export const compare = (options: CompareOptions): Promise<Compared> =>
  withKeptThreads((startThreads) => compareUnder({ ...setUp(options), startThreads }, options));

async function compareUnder(setup: Setup, options: CompareOptions): Promise<Compared> {
  const { link, hardware, testSymbols, channel, targetBer, advances, symbols, seed } = setup;
  const { candidates, leftOut } = candidatesFor(options.schemes, setup);
  const receivers = [...candidates, ...candidates.flatMap(({ recovered }) => recovered ?? [])];
  if (setup.uncountable && receivers.length > candidates.length)
    setup.onWarning({ message: `losses with recovery are left out, since they must be counted: ${setup.uncountable}` });
  const coded = options.codeRate === undefined ? undefined : await measureCoded(receivers, options.codeRate, setup);
  const tested = await testSchemes(candidates, options, setup);
  const measurePeaks = (controls: Partial<Setup>): Promise<{ papr: PaprResult }[]> =>
    simulateSchemes(
      '3/3 Peaks',
      candidates,
      { trunk: { papr: { type: 'papr-sink' } } },
      { ...setup, ...controls, symbols: PAPR_SYMBOLS_FACTOR * symbols },
    );
  const [peaks, { waveforms, plainEbN0Db, losses }] = await alongside(
    measurePeaks,
    async () => {
      const levelsDb = await levelsToTry(setup);
      const waveforms = await measureWaveforms(candidates, levelsDb, setup);
      const exactBers = waveforms.map(({ exactBers }) => exactBers);
      return {
        waveforms,
        ...(await measureLosses(setup.uncountable ? candidates : receivers, exactBers, levelsDb, setup)),
      };
    },
    setup.track,
  );

  // What the hardware does to plain OFDM too is not the scheme's doing.
  const errorOf = (waveform: Measured): number => evmOf(waveform[receiverTiming(setup)]) ** 2;
  const ownEvmOf = (waveform: Measured): number => Math.sqrt(Math.max(0, errorOf(waveform) - errorOf(waveforms[0])));
  const period = link.cpPattern.length;
  const bitsPerSecond = (link.bitsPerSymbol * period * link.sampleRateHz) / link.sampleCount(0, period);
  const schemes = candidates.map((candidate, i): SchemeFigures => {
    const { label, block, operations, recovered, extraCarriers } = candidate;
    const waveform = waveforms[i];
    const { nominal, late, early, psd, simulated } = waveform;
    return {
      label,
      block,
      ...tradeOffOf(waveform),
      evmPercent: { nominal: evmOf(nominal), late: evmOf(late), early: evmOf(early) },
      simulated: Object.entries(FIGURE_OF_SINK).flatMap(([id, figure]) => (simulated.includes(id) ? [figure] : [])),
      loss: losses.get(candidate) as Loss,
      lossWithRecovery: recovered && losses.get(recovered),
      ...(coded && {
        codedLoss: coded.losses.get(candidate),
        codedLossWithRecovery: recovered && coded.losses.get(recovered),
      }),
      extraPowerDb: extraPowerDb(psd, link),
      paprAt1e3Db: peaks[i].papr.paprAt1e3Db as number,
      bitsPerSecond,
      bitsPerSecondPerHz: bitsPerSecond / ((link.carriers.length + extraCarriers) * link.spacingHz),
      operations,
      receiverMustChange: overwhelmsPlainReceiver(ownEvmOf(waveform), setup),
      isParetoOptimal: !waveforms.some((other) => beats(other, waveform)),
      ...tested[i],
    };
  });
  for (const { label, extraPowerDb } of schemes) {
    const gainDb = extraPowerDb - schemes[0].extraPowerDb;
    if (Math.abs(gainDb) > NOTABLE_GAIN_DB)
      setup.onWarning({
        message: `${label} changes the power that is sent by ${gainDb.toFixed(1)} dB, which its loss does not allow for.`,
      });
  }
  const { centerHz, bandwidthHz, offsetHz, adjacentBandwidthHz } = waveforms[0].aclr;
  const bands = { centerHz, bandwidthHz, offsetHz, ...(adjacentBandwidthHz && { adjacentBandwidthHz }) };
  return {
    comparison: {
      ...resultHeader,
      link,
      ...(Object.keys(hardware).length > 0 && { hardware }),
      ...(link.standard && { testSymbols }),
      channel,
      bands,
      targetBer,
      advances,
      symbols,
      seed,
      plainEbN0Db,
      ...(coded && { code: coded.code }),
      schemes,
      leftOut,
    },
    spectra: waveforms.map(({ psd }) => psd),
  };
}
