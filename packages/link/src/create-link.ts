import { type Problem, parseParams, printWarning, quote, refuse } from '@ncflow/validation';
import { adjacentGapHz, measuredBand } from './bands.js';
import type { LinkFields } from './fields.js';
import { Link } from './link.js';
import { linkPresets, presetName } from './presets.js';
import { type LinkSpec, linkSchema, MAX_FFT_SIZE, type WrittenFields } from './spec.js';
import { checkFit } from './standards/fit.js';
import { checkStandard } from './standards/names.js';
import { keptCpWarning, overlapWarning } from './warnings.js';

function oversampled({ oversample = 1, ...fields }: WrittenFields): LinkFields {
  const { fftSize, cpLength } = fields;
  const most = Math.floor(MAX_FFT_SIZE / fftSize);
  if (oversample > most) refuse(`an FFT may have ${MAX_FFT_SIZE} points. Use at most ${most}.`, 'link', 'oversample');
  const scale = (samples: number): number => samples * oversample;
  return {
    ...fields,
    fftSize: scale(fftSize),
    cpLength: typeof cpLength === 'number' ? scale(cpLength) : cpLength.map(scale),
  };
}

function checkChannelSpacing(link: Link): void {
  const { channelSpacingHz, measurementBandwidthHz = 0 } = link;
  if (channelSpacingHz === undefined) return;
  // The neighbour is a link like this one. Reaching only into a wider measuring band gets a warning.
  const gapHz = adjacentGapHz(link, measuredBand(link).bandwidthHz) ?? 0;
  const least = Math.max(channelSpacingHz - gapHz, measurementBandwidthHz);
  if (channelSpacingHz < least) {
    refuse(
      `channels ${channelSpacingHz} Hz apart would overlap. Use at least ${least}, or a narrower band.`,
      'link',
      'channelSpacingHz',
    );
  }
}

function checkSubcarriers({ fftSize, subcarriers }: LinkFields): void {
  const [lowest, highest] = [-Math.floor(fftSize / 2), Math.ceil(fftSize / 2) - 1];
  let previous: readonly number[] | undefined;
  for (const [index, range] of [...subcarriers.entries()].sort(([, a], [, b]) => a[0] - b[0])) {
    const fail = (fault: string): never => refuse(`the range ${quote(range)} ${fault}.`, 'link', 'subcarriers', index);
    const [first, last] = range;
    if (first > last) fail(`runs backwards. Write ${quote([last, first])}`);
    if (first < lowest || last > highest) {
      fail(`does not fit an FFT of ${fftSize}, which has ${lowest} to ${highest}. Narrow it, or raise fftSize`);
    }
    if (previous && first <= previous[1]) fail(`overlaps ${quote(previous)}. Give each subcarrier once`);
    previous = range;
  }
}

/** `createLink`, for callers that have their own way to warn, or whose user hears the warnings elsewhere. */
export function readLink(spec: LinkSpec, onWarning?: (warning: Problem) => void): Link {
  if (spec instanceof Link) return spec;
  if (typeof spec === 'string') return readLink({ preset: spec }, onWarning);
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec)) {
    const fields = Object.keys(linkSchema.shape).join(', ');
    refuse(`expected a preset's name, such as "paper", or an object { ${fields} }, not ${quote(spec)}.`, 'link');
  }
  const { preset, ...given } = spec as { preset?: unknown; standard?: unknown };
  given.standard &&= checkStandard(given.standard, 'link', 'standard');
  const base = preset === undefined ? undefined : linkPresets[presetName(preset)];
  const written = parseParams(linkSchema, { ...base, ...given }, ['link']);
  const fields = oversampled(written);
  checkSubcarriers(fields);
  const longest = Math.max(...[written.cpLength].flat());
  if (longest > written.fftSize) {
    refuse(
      `a CP of ${longest} is longer than its symbol. Use at most fftSize, ${written.fftSize}.`,
      'link',
      'cpLength',
    );
  }
  const link = new Link(fields);
  checkChannelSpacing(link);
  if (link.standard) checkFit(link.standard, link, 'link', 'standard');
  const warnings = {
    fftSize: base && !('cpLength' in given) && keptCpWarning(base, written.fftSize),
    subcarriers: overlapWarning(link),
  };
  for (const [field, message] of Object.entries(warnings)) if (message) onWarning?.({ path: ['link', field], message });
  return link;
}

/** Checks a preset's name or a link's fields, and gives the link with all that follows from them. */
export function createLink(spec: LinkSpec): Link {
  return readLink(spec, printWarning);
}
