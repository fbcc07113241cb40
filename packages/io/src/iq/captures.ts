/** What SigMF's captures say of the samples that were chosen. */
import type { Problem } from '@ncflow/core';
import { diagnosed } from '@ncflow/validation';
import type { Metadata } from './sigmf-metadata.js';

/** Indices should count from core:offset, but some tools count from the start of the file. */
export const originOf = ({ global, captures }: Metadata): number =>
  (captures[0]?.['core:sample_start'] ?? 0) >= global['core:offset'] ? global['core:offset'] : 0;

export function describeCaptures(
  metadata: Metadata,
  { skip = 0, count = Number.POSITIVE_INFINITY }: { readonly skip?: number; readonly count?: number },
): { readonly centerHz?: number; readonly warnings: Problem[] } {
  const origin = originOf(metadata);
  const all = metadata.captures.map((capture) => {
    const { 'core:sample_start': index = origin, 'core:global_index': counted, 'core:frequency': centerHz } = capture;
    return { start: index - origin, centerHz, lost: counted === undefined ? undefined : counted - index };
  });
  const chosen = all.filter(
    ({ start }, i) => (i === 0 || start < skip + count) && (i === all.length - 1 || all[i + 1].start > skip),
  );
  const warnings: Problem[] = [];
  const remedy = 'Pick one capture with skip and count.';
  const centers = [...new Set(chosen.flatMap(({ centerHz }) => centerHz ?? []))];
  if (centers.length > 1) {
    warnings.push(diagnosed('several-captures', `its captures have ${centers.length} centre frequencies.`, remedy));
  }
  const gaps = chosen
    .map(({ start, lost }, i) => ({ start, size: i > 0 && lost !== undefined ? lost - (chosen[i - 1].lost ?? 0) : 0 }))
    .filter(({ size }) => size !== 0);
  if (gaps.length > 0) {
    const more = gaps.length > 1 ? `, and ${gaps.length - 1} more` : '';
    const gap = `core:global_index shows a gap of ${gaps[0].size} samples before sample ${gaps[0].start}${more}.`;
    warnings.push(diagnosed('several-captures', `${gap} Joining across a gap spreads the spectrum.`, remedy));
  }
  return { centerHz: centers[0], warnings };
}
