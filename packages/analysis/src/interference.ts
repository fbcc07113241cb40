/**
 * What an FFT window holds beyond the wanted tone. Paths fade independently, so their powers add:
 * I = Σ_l p_l Σ_pulses ‖window(pulse delayed by τ_l) − wanted‖².
 */
import { addScaled, createOfdmTransform, energyOf, powersOf } from '@ncflow/dsp';
import { createTaper } from '@ncflow/ofdm/internal';
import type { Chain } from './probe.js';
import type { PulseSum } from './pulse-sums.js';
import type { Pulse, Reach } from './pulses.js';
import { copyFrom, endOfSymbol, type Residues, ROUNDING } from './residues.js';
import { kindOf } from './response.js';
import type { Route } from './route.js';

export interface Interference {
  /** The mean power on each used subcarrier: of the wanted signal, and of all else that the data puts there. */
  readonly signal: readonly number[];
  readonly error: readonly number[];
  /** For samples: the mean of what each point adds to its own error, as re, im, with the wanted signal's phase as 0. */
  readonly bias: readonly number[];
  /** The error's energy in a whole window, on used subcarriers or not, as the paper's (22) to (24) count it. */
  readonly windowEnergy: number;
}

/** Whether windows of that length at `start` and at `other` hold the same, but for a cyclic shift, as within a CP. */
function isShiftOf(values: Float64Array, start: number, other: number, length: number): boolean {
  const [from, to] = [Math.min(start, other), Math.max(start, other)];
  if (from < 0 || to + length > values.length) return false;
  let energy = 0;
  for (let i = from; i < to && energy < ROUNDING; i++) energy += (values[i] - values[i + length]) ** 2;
  return energy < ROUNDING;
}

export function exactInterference(
  chain: Chain,
  reach: Reach,
  residues: Residues,
  { fading, advance, taper }: Route,
): PulseSum<Interference> {
  const { link } = chain;
  const { fftSize, carriers } = link;
  const share = 1 / link.cpPattern.length;
  const [signal, error] = [new Float64Array(carriers.length), new Float64Array(carriers.length)];
  const bias = new Float64Array(2 * carriers.length);
  let windowEnergy = 0;

  function addError(points: Float64Array, power: number): void {
    for (let k = 0; k < error.length; k++) error[k] += share * power * (points[2 * k] ** 2 + points[2 * k + 1] ** 2);
  }

  function onSubcarriers({ carrier, data, gain, weight }: Pulse): void {
    const width = 2 * carriers.length;
    addScaled(Float64Array.from(gain), -1, data.subarray(reach.before * width + 2 * carrier));
    for (let at = 0; at < data.length; at += width) addError(data.subarray(at, at + width), weight);
    windowEnergy += share * weight * energyOf(data);
  }

  const transform = createOfdmTransform(fftSize, carriers);
  const { delays, powers } = fading ?? { delays: [0], powers: [1] };
  const longestLag = Math.max(...delays) + advance + taper;
  const { fold } = createTaper(taper, fftSize);
  const [seen, points] = [fftSize + taper, carriers.length].map((length) => new Float64Array(2 * length));
  residues.cover(longestLag);

  function onSamples(pulse: Pulse): void {
    const { carrier, data, gain, weight } = pulse;
    const { residue, residueSupport, support } = residues.of(pulse);
    function addBias(lag: number, power: number): void {
      const angle = (2 * Math.PI * carriers[carrier] * lag) / fftSize - Math.atan2(gain[1], gain[0]);
      const [re, im] = [points[2 * carrier], points[2 * carrier + 1]];
      bias[2 * carrier] += share * power * (re * Math.cos(angle) - im * Math.sin(angle));
      bias[2 * carrier + 1] += share * power * (re * Math.sin(angle) + im * Math.cos(angle));
    }
    /** Adds what each path shows of `values` to a window that, with no lag, ends at `end`. */
    function addWindows(values: Float64Array, [from, to]: readonly number[], end: number): void {
      const startOf = (path: number): number => end - 2 * (fftSize + delays[path] + advance + taper);
      for (let path = 0; path < delays.length; path++) {
        const [delay, start] = [delays[path], startOf(path)];
        if (start >= to || start + seen.length <= from) continue;
        // A shift only turns the points, so one transform serves all those paths.
        let power = weight * powers[path];
        while (taper === 0 && path + 1 < delays.length && isShiftOf(values, start, startOf(path + 1), seen.length))
          power += weight * powers[++path];
        const isInside = start >= 0 && start + seen.length <= values.length;
        const window = fold(isInside ? values.subarray(start, start + seen.length) : copyFrom(values, start, seen));
        const [{ energy }] = powersOf([taper > 0 ? window : window.subarray(Math.max(0, from - start), to - start)]);
        if (energy < ROUNDING) continue;
        windowEnergy += share * power * energy;
        addError(transform.demodulate(window, points), power);
        if (values === residue) addBias(delay + advance, power);
      }
    }
    const endOf = (count: number): number => endOfSymbol(link, reach, pulse, count);
    const own = reach.before + 1;
    addWindows(residue, residueSupport, residue.length);
    for (let count = 1; endOf(count) - 2 * (fftSize + longestLag) < data.length; count++)
      if (count !== own) addWindows(data, support, endOf(count));
  }

  // A window that lags by more than its CP reaches back, and so sees pulses that ended before its symbol began.
  const beyond = Math.max(0, Math.ceil((longestLag - Math.min(...link.cpPattern)) / fftSize));
  return {
    beyond,
    add(pulse) {
      signal[pulse.carrier] += share * pulse.weight * (pulse.gain[0] ** 2 + pulse.gain[1] ** 2);
      (kindOf(chain) === 'samples' ? onSamples : onSubcarriers)(pulse);
    },
    total: () => ({ signal: Array.from(signal), error: Array.from(error), bias: Array.from(bias), windowEnergy }),
  };
}
