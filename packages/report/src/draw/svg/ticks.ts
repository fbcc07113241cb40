import type { Axis } from '@ncflow/core';
import { type Domain, powerOfTen } from './domain.js';

export interface Ticks {
  /** In a label, `^` starts the exponent. */
  readonly major: readonly { readonly value: number; readonly label: string }[];
  readonly minor: readonly number[];
}

const MAX_STEPS = 10;
const MAX_DECADES = 12;

export function ticksOf(axis: Axis, domain: Domain): Ticks {
  const [low, high] = domain.toSorted((a, b) => a - b);
  // Within a decade, powers of ten are too few to read the axis by.
  return axis.scale === 'log' && high / low > 9.99 ? logTicks(low, high) : linearTicks(low, high, MAX_STEPS);
}

function linearTicks(low: number, high: number, maxSteps: number): Ticks {
  const step = roundStep(high / maxSteps - low / maxSteps);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const scientific = decimals > 4 || Math.max(-low, high) >= 1e6;
  const major = multiples(step, low, high).map((value) => ({
    value,
    label: withMinus(scientific ? inPowersOfTen(value) : value.toFixed(decimals)),
  }));
  const crowded = major.length > 5 && major.some(({ label }) => label.length * major.length > 60);
  return crowded ? linearTicks(low, high, maxSteps / 2) : { major, minor: multiples(step / 2, low, high) };
}

function logTicks(low: number, high: number): Ticks {
  const [first, last] = [Math.log10(low), Math.log10(high)];
  const step = Math.max(1, roundStep((last - first) / MAX_DECADES));
  const major = multiples(step, first, last).map((exponent) => ({
    value: powerOfTen(exponent),
    label: withMinus(`10^${exponent}`),
  }));
  const factors = step === 1 ? [2, 3, 4, 5, 6, 7, 8, 9] : step <= 5 ? [1] : [];
  const minor = multiples(1, Math.floor(first), last)
    .flatMap((exponent) => factors.map((factor) => factor * powerOfTen(exponent)))
    .filter((value) => value >= low && value <= high);
  return { major, minor };
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `step`. */
function roundStep(step: number): number {
  const decade = powerOfTen(Math.floor(Math.log10(step)));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= step * 0.999) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}

function inPowersOfTen(value: number): string {
  return value === 0 ? '0' : value.toExponential().replace(/e\+?/, '×10^');
}

function withMinus(label: string): string {
  return label.replaceAll('-', '−');
}
