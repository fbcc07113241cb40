/** Says which figures tell of the recording's noise, or of the FFT's resolution, more than of the signal. */
import type { PsdResult } from '@ncflow/sinks';
import { bandPower, edgesOf } from '@ncflow/sinks/internal';
import { bandOverFloor, floorOf, isOccupiedByNoise, NEAR_FLOOR } from './floor.js';
import { hertz } from './hertz.js';
import { LEAST_BINS, type Leakage } from './leakage.js';

const AT_FLOOR = "within 3 dB of the recording's floor. If that is a receiver's noise";

function ofOccupied({ spectrum, occupied }: Leakage, floor: number): string[] {
  const binHz = spectrum.frequencyHz[1] - spectrum.frequencyHz[0];
  const clear = bandOverFloor(spectrum, floor);
  if (occupied.bandwidthHz < LEAST_BINS * binHz) {
    return [
      `The occupied bandwidth is at the limit of the resolution: the window spreads even a tone over ${hertz(5.7 * binHz, 2)}. ` +
        'Give a longer --segment, up to an eighth of the samples.',
    ];
  }
  if (!clear) return ['The spectrum is flat, so noise sets the occupied bandwidth, or the signal fills the recording.'];
  if (!isOccupiedByNoise(spectrum, floor)) return [];
  const band = `${hertz(clear.bandwidthHz, 3)}, centred on ${hertz(clear.centerHz, 3)}`;
  return [`Noise sets the occupied bandwidth. What stands over the noise occupies ${band}.`];
}

function ofAclr({ spectrum, aclr }: Leakage, floor: number): string[] {
  if (!aclr) return [];
  const [lower, , upper] = edgesOf(aclr);
  const sides = Object.entries({ lower, upper })
    .filter(([, [from, to]]) => bandPower(spectrum, from, to) < NEAR_FLOOR * floor * (to - from))
    .map(([side]) => side);
  if (sides.length === 0) return [];
  const bands = sides.length > 1 ? 'Both adjacent bands lie' : `The ${sides[0]} adjacent band lies`;
  return [`${bands} ${AT_FLOOR}, noise sets the ACLR there, and the transmitter's is higher.`];
}

function ofMask({ spectrum }: Leakage, psd: PsdResult, floor: number): string[] {
  const { frequencyHz, evenDensityDb, maskWorstHz } = psd;
  if (maskWorstHz === undefined || !evenDensityDb) return [];
  const level = 10 ** (evenDensityDb[frequencyHz.indexOf(maskWorstHz)] / 10);
  const [binHz, fineHz] = [frequencyHz, spectrum.frequencyHz].map(([first, second]) => second - first);
  // Kaiser's window leaks nothing, so what it does not find nearby is not there.
  const reachHz = Math.max(binHz, 3 * fineHz);
  if (2 * bandPower(spectrum, maskWorstHz - reachHz, maskWorstHz + reachHz) < level * binHz)
    return ["The window's leakage sets the mask's margin. Give --window kaiser, or a longer --segment."];
  if (level > NEAR_FLOOR * floor) return [];
  return [`The mask's worst point lies ${AT_FLOOR}, noise sets the margin, and the transmitter's is wider.`];
}

export function caveats(leakage: Leakage, psd: PsdResult): string[] {
  const floor = floorOf(leakage.spectrum);
  return [...ofOccupied(leakage, floor), ...ofAclr(leakage, floor), ...ofMask(leakage, psd, floor)];
}
