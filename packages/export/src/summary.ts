/** What an export says of itself: in its README, on the terminal, and as JSON. */
import type { Cost } from './cost.js';
import type { Emissions } from './emissions.js';
import { nameOf, type Transmitter } from './find-transmitter.js';

export interface FixedPoint extends Emissions {
  readonly bits: number;
  readonly unrounded: Omit<Emissions, 'notMeasured'>;
}

export interface Summary extends Cost {
  /** The ids of the blocks that it does, and of those about it that it does not. */
  readonly blocks: readonly string[];
  readonly leftOut: readonly string[];
  readonly fixedPoint?: FixedPoint;
}

const whole = (value: number): string => value.toLocaleString('en-US');

export function describeLeftOut({ leftOut: { before, after } }: Transmitter): string[] {
  return [
    ...(before.length > 0
      ? [`Left out: ${before.map(nameOf).join(', ')}. The export starts from the points after that.`]
      : []),
    ...(after.length > 0 ? [`Left out: ${after.map(nameOf).join(', ')}. The export ends before that.`] : []),
  ];
}

function describeFixedPoint(fixedPoint: FixedPoint): string[] {
  const { bits, unrounded, notMeasured } = fixedPoint;
  const figures = Object.entries({ aclrDb: 'ACLR', maskMarginDb: 'mask margin' }).flatMap(([key, name]) => {
    const [now, before] = [fixedPoint, unrounded].map((each) => each[key as keyof typeof unrounded]?.toFixed(1));
    return now ? `${name} ${now} dB (${before} unrounded)` : [];
  });
  return [
    `Coefficients are ${bits}-bit integers, with a power of two as each column's scale${figures.length > 0 ? `: ${figures.join(', ')}` : ''}.`,
    'That assumes that only they are rounded: points, FFTs, products and sums are float64, with no DAC or amplifier.',
    ...(notMeasured.length > 0 ? [`Not measured. ${notMeasured.join(' ')}`] : []),
  ];
}

export function describe(transmitter: Transmitter, summary: Summary): string[] {
  const { link, stages } = transmitter;
  const { latencySamples, multiplications, fftMultiplications, fixedPoint } = summary;
  const microseconds = Number(((1e6 * latencySamples) / link.sampleRateHz).toPrecision(3));
  const scheme = stages.length > 0 ? `OFDM with ${stages.map(({ node }) => nameOf(node)).join(', ')}` : 'Plain OFDM';
  return [
    `${scheme}: ${whole(link.carriers.length)} points a symbol, by ascending subcarrier, to ${link.sampleRateHz / 1e6} million samples a second.`,
    latencySamples > 0
      ? `Latency: a symbol's samples follow its last point at once, but for ${whole(latencySamples)} (${microseconds} µs) that wait for the next.`
      : "Latency: all of a symbol's samples follow its last point at once.",
    `Cost: ${whole(multiplications)} real multiplications a symbol, of which ${whole(fftMultiplications)} are in FFTs.`,
    ...(fixedPoint ? describeFixedPoint(fixedPoint) : []),
  ];
}
