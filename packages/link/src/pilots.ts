import { refuse } from '@ncflow/validation';
import type { LinkFields } from './fields.js';

/** Ascending subcarriers, cut into runs with no gap. */
export function bandsOf(carriers: readonly number[]): number[][] {
  const bands: number[][] = [];
  for (const [i, k] of carriers.entries()) {
    if (k === carriers[i - 1] + 1) bands[bands.length - 1].push(k);
    else bands.push([k]);
  }
  return bands;
}

const combOf = (carriers: readonly number[], step: number): number[] =>
  bandsOf(carriers).flatMap((band) => band.filter((_, i) => i % step === 0 || i === band.length - 1));

/** Shares the used subcarriers out between pilots and data. */
export function placePilots(
  carriers: readonly number[],
  given: LinkFields['pilots'],
): { pilots: readonly number[]; data: readonly number[] } {
  if (given === undefined) return { pilots: [], data: carriers };
  const free = new Set(carriers);
  const pilots = typeof given === 'number' ? combOf(carriers, given) : given;
  for (const [index, k] of pilots.entries()) {
    if (free.delete(k)) continue;
    const fault = carriers.includes(k) ? 'comes twice. Give it once' : 'is not used. Choose one within "subcarriers"';
    refuse(`subcarrier ${k} ${fault}.`, 'link', 'pilots', index);
  }
  if (free.size === 0) refuse('they leave no subcarrier for data. Use fewer, or wider bands.', 'link', 'pilots');
  return { pilots: [...pilots].sort((a, b) => a - b), data: [...free] };
}
