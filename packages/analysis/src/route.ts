/**
 * The shape of flowgraph that has exact results:
 *
 *     bit-source → mapper → any linear blocks → [fading] → [fft-demod] → [equalizer] → [demapper] → sink
 *
 * with `awgn` anywhere after the fading and before the equaliser, and `bypass` anywhere at all.
 */
import { awgn } from '@ncflow/channel';
import type { Link, Stream } from '@ncflow/core';
import { demapper, mapper } from '@ncflow/modem';
import { equalizer, fftDemod } from '@ncflow/ofdm';
import { bitSource } from '@ncflow/sources';
import { giveUp, isA, nameOf, type Stage } from './stage.js';

export interface Route {
  readonly link: Link;
  /** The mapper, then the blocks whose effect is found by probing them. */
  readonly linear: readonly Stage[];
  readonly fading?: Stream['blockFading'];
  readonly noiseVariance: number;
  /** Those of the FFT window which follows the linear blocks. */
  readonly advance: number;
  readonly taper: number;
  readonly sink: Stage;
}

const fades = ({ definition, stream }: Stage): boolean =>
  stream.coherenceSymbols !== undefined && 'provides' in definition && !!definition.provides?.includes('response');

function checkReceiver(stages: readonly Stage[]): void {
  for (const [i, stage] of stages.entries()) {
    const name = nameOf(stage);
    // A gain or a filter after the fading has a response too, but is no second fading.
    if (fades(stage) && (i === 0 || 'dopplerHz' in (stage.definition.params ?? {}))) {
      if (i > 0) giveUp(`${name} fades what ${nameOf(stages[i - 1])} has already made random.`);
      if (!stage.stream.blockFading)
        giveUp(
          `${name} has a Doppler frequency or fractional delays, and only whole-sample paths redrawn for each symbol have an exact form.`,
        );
    } else if (isA(stage, equalizer) && stage.params.method === 'mmse') {
      giveUp(`${name} is biased by mmse, and the closed forms hold for zero forcing.`);
    } else if (!isA(stage, awgn, fftDemod, equalizer, demapper)) {
      giveUp(`${name} acts on noise, fading or decisions, and only linear blocks before those have an exact form.`);
    } else if (
      isA(stage, awgn, equalizer) &&
      stage.stream.tags.includes('response') &&
      stages.slice(0, i).some((each) => isA(each, equalizer))
    ) {
      giveUp(`${name} comes after the equalizer.`);
    }
  }
}

/** What analysis takes from the source's link: the shape of a symbol, and for points and bits what they mean. */
function layoutOf(link: Link | undefined, { kind }: Stream): string {
  const meaning = kind === 'samples' ? [] : [link?.modulation, link?.pilotCarriers];
  return JSON.stringify([link?.fftSize, link?.cpPattern, link?.carriers, ...meaning]);
}

export function routeOf(chain: readonly Stage[]): Route {
  const forked = chain.find(({ inputs }) => Object.keys(inputs).length > 1);
  if (forked) giveUp(`${nameOf(forked)} has more than one input.`);
  const sink = chain[chain.length - 1];
  const [source, ...stages] = chain.slice(0, -1).filter(({ isIdle }) => !isIdle);
  if (!isA(source, bitSource))
    giveUp(`the data of ${nameOf(source)} is not known to be random, as that of bit-source is.`);
  const decoder = stages.find(({ stream }) => stream.decoded);
  if (decoder) giveUp(`${nameOf(decoder)} corrects errors, and what it leaves has no closed form.`);
  const encoder = stages.find(({ stream }) => stream.code);
  if (encoder)
    giveUp(`${nameOf(encoder)} makes the bits depend on one another, and analysis takes them to be independent.`);
  if (!isA(stages[0], mapper)) giveUp('the bits do not go straight to a mapper.');
  const layout = layoutOf(source.stream.link, sink.stream);
  const changer = stages.find(({ stream }) => layoutOf(stream.link, sink.stream) !== layout);
  if (changer) giveUp(`${nameOf(changer)} changes the link, and analysis follows one link from end to end.`);
  const cutter = stages.find(({ isDone }) => isDone !== undefined);
  if (cutter) giveUp(`${nameOf(cutter)} ends the stream early, and analysis holds for one that goes on.`);
  const estimator = stages.find(({ stream }) => stream.tags.includes('estimate'));
  if (estimator) giveUp(`${nameOf(estimator)} estimates the channel, and the closed forms hold for a known one.`);

  let end = stages.findIndex((stage) => isA(stage, awgn, demapper, equalizer) || fades(stage));
  if (end < 0) end = stages.length;
  if (isA(stages[end - 1], fftDemod)) end--;
  const receiver = stages.slice(end);
  checkReceiver(receiver);
  const { advance = 0, taper = 0 } = receiver.find((stage) => isA(stage, fftDemod))?.params ?? {};
  return {
    link: source.stream.link as Link,
    linear: stages.slice(0, end),
    fading: sink.stream.blockFading,
    noiseVariance: sink.stream.noise?.variance ?? 0,
    advance: Number(advance),
    taper: Number(taper),
    sink,
  };
}
