/** What is left of a pulse without its wanted tone. It is the same for every receiver, so it is found once. */
import type { Link } from '@ncflow/core';
import { addScaled, createOfdmTransform } from '@ncflow/dsp';
import type { Pulse, Reach } from './pulses.js';

/** A window that holds less of a pulse than this holds only rounding. */
export const ROUNDING = 1e-28;

/** In whole samples, from the first that is more than rounding to just past the last. */
type Support = readonly [from: number, to: number];

interface Residue {
  /** All that windows can see of the pulse's own symbol, up to its end, less the wanted tone. */
  readonly residue: Float64Array;
  readonly residueSupport: Support;
  /** Of the whole pulse. */
  readonly support: Support;
}

export interface Residues {
  /** Makes room for a window that lags by so many samples. */
  cover(lag: number): void;
  /** Good until the next pulse. */
  of(pulse: Pulse): Residue;
}

function supportOf(values: Float64Array, floor: number): Support {
  let from = 0;
  let to = values.length;
  while (from < to && Math.abs(values[from]) < floor) from++;
  while (from < to && Math.abs(values[to - 1]) < floor) to--;
  return [from - (from % 2), to + (to % 2)];
}

/** Fills `out` with the values from `start` on, and with zeros where there are none. */
export function copyFrom(values: Float64Array, start: number, out: Float64Array): Float64Array {
  const seen = values.subarray(Math.max(0, start), Math.max(0, start + out.length));
  out.fill(0).set(seen, seen.length > 0 ? Math.max(0, -start) : 0);
  return out;
}

/** Where in a pulse's data the first `count` symbols end. */
export const endOfSymbol = (link: Link, { before }: Reach, { symbol }: Pulse, count: number): number =>
  2 * link.sampleCount(symbol - before, count);

export function createResidues(link: Link, reach: Reach): Residues {
  const { fftSize, carriers } = link;
  const transform = createOfdmTransform(fftSize, carriers);
  const [tone, points] = [fftSize, carriers.length].map((length) => new Float64Array(2 * length));
  const floor = Math.sqrt(ROUNDING / tone.length);
  let residue = new Float64Array(tone.length);
  let latest: { readonly pulse: Pulse; readonly found: Residue } | undefined;

  function find(pulse: Pulse): Residue {
    const { carrier, data, gain } = pulse;
    points.fill(0).set(gain, 2 * carrier);
    transform.modulate(points, tone);
    copyFrom(data, endOfSymbol(link, reach, pulse, reach.before + 1) - residue.length, residue);
    for (let end = residue.length; end > 0; end -= tone.length)
      addScaled(tone.subarray(Math.max(0, tone.length - end)), -1, residue.subarray(Math.max(0, end - tone.length)));
    return { residue, residueSupport: supportOf(residue, floor), support: supportOf(data, floor) };
  }

  return {
    cover(lag) {
      if (residue.length < 2 * (fftSize + lag)) residue = new Float64Array(2 * (fftSize + lag));
    },
    of(pulse) {
      if (latest?.pulse !== pulse) latest = { pulse, found: find(pulse) };
      return latest.found;
    },
  };
}
