/** What an export says of itself: in its README, on the terminal, and as JSON. */
import type { Cost } from './cost.js';
import type { Emissions } from './emissions.js';
import { nameOf, type Transmitter } from './find-transmitter.js';
import type { HardwareTest } from './through-hardware.js';

export interface FixedPoint extends Emissions {
  readonly bits: number;
  readonly unrounded: Omit<Emissions, 'notMeasured'>;
  readonly throughHardware?: HardwareTest;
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

function describeTest({ passes, aclrDb, maskMarginDb, evmPercent }: HardwareTest): string {
  const figure = (value: number | undefined, unit: string): string =>
    value === undefined ? 'not measured' : `${value.toFixed(1)}${unit}`;
  return `Through the flowgraph's hardware it ${passes ? 'passes' : 'DOES NOT PASS'} its test: ACLR ${figure(aclrDb, ' dB')}, mask margin ${figure(maskMarginDb, ' dB')}, EVM ${figure(evmPercent, '%')}.`;
}

function describeFixedPoint(fixedPoint: FixedPoint): string[] {
  const { bits, maskMarginDb = 0, unrounded, throughHardware, notMeasured } = fixedPoint;
  const figures = Object.entries({ aclrDb: 'ACLR', maskMarginDb: 'mask margin' }).flatMap(([key, name]) => {
    const [now, before] = [fixedPoint, unrounded].map((each) => each[key as keyof typeof unrounded]?.toFixed(1));
    return now ? `${name} ${now} dB (${before} unrounded)` : [];
  });
  return [
    `Coefficients are ${bits}-bit integers, with a power of two as each column's scale${figures.length > 0 ? `: ${figures.join(', ')}` : ''}.`,
    'That assumes that only they are rounded: points, FFTs, products and sums are float64, with no DAC or amplifier.',
    ...(maskMarginDb < 0 ? ['It BREAKS the mask.'] : []),
    ...(throughHardware ? [describeTest(throughHardware)] : []),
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
    `Level: give it points of unit mean power. Plain OFDM's samples then have an RMS of ${Math.sqrt(link.carriers.length / link.fftSize).toPrecision(3)}, and peaks of about four times that.`,
    latencySamples > 0
      ? `Latency: a symbol's samples follow its last point at once, but for ${whole(latencySamples)} (${microseconds} µs) that wait for the next.`
      : "Latency: all of a symbol's samples follow its last point at once.",
    `Cost: ${whole(multiplications)} real multiplications a symbol, of which ${whole(fftMultiplications)} are in FFTs.`,
    ...(fixedPoint ? describeFixedPoint(fixedPoint) : []),
  ];
}
