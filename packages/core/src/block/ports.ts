import { refuse } from '@ncflow/validation';
import type { Kind, Stream, TagName } from '../stream/chunk.js';
import { inputPorts, type ProcessorDefinition, placeOf, type SinkDefinition, schemeOf } from './definition.js';

/** Kinds in the transmitter's order, and the block that leads from each to the next. */
const kinds: readonly Kind[] = ['bits', 'subcarriers', 'symbols', 'samples'];
const transmitter = ['mapper', 'ifft', 'cp-insert'];

function blocksBetween(from: Kind, to: Kind): string[] {
  if (from === 'soft-bits') return ['ldpc-decoder', ...blocksBetween('bits', to)];
  if (to === 'soft-bits') return [...blocksBetween(from, 'subcarriers'), 'soft-demapper'];
  const [start, end] = [kinds.indexOf(from), kinds.indexOf(to)];
  if (start <= end) return transmitter.slice(start, end);
  if (from === 'subcarriers') return ['demapper'];
  return [...blocksBetween(from, 'samples'), 'fft-demod', ...blocksBetween('subcarriers', to)];
}

const places: Partial<Record<Kind, string>> = {
  subcarriers: 'A precoder goes between mapper and ifft.',
  symbols: 'This scheme goes between ifft and cp-insert.',
  samples: 'This scheme goes straight after cp-insert.',
};

const suppliers: Record<string, string> = {
  bits: 'the bits that were sent, which bit-source, file-source and mapper supply',
  points: 'the points that were sent, which mapper supplies',
  ifftPoints:
    'the points that went into the IFFT, which ifft supplies and which last only until a block changes the samples. ' +
    'Put it straight after ifft and cp-insert',
  response: "the channel's response, which eva-channel supplies",
  estimate: 'an estimate of the channel, which channel-estimator supplies',
};

/** Refuses a stream that a port cannot take, and says how to mend the order of blocks. */
export function checkInput(
  definition: ProcessorDefinition | SinkDefinition,
  port: string,
  stream: Stream,
  sender: string = 'the block before it',
): void {
  const accepted = inputPorts(definition).find(({ name }) => name === port)?.kinds ?? [];
  const receiver = port === 'in' ? definition.type : `its port "${port}"`;
  if (!accepted.includes(stream.kind)) {
    const fault = `${receiver} takes ${accepted.join(' or ')}, but ${sender} gives ${stream.kind}.`;
    const place = port === 'in' && schemeOf(definition) && placeOf(definition);
    if (place) refuse(`${fault} ${places[place]} Or use ofdm-transmitter, which puts any scheme in its place.`);
    const [route] = accepted.map((kind) => blocksBetween(stream.kind, kind)).sort((a, b) => a.length - b.length);
    refuse(
      `${fault} Check the order of the blocks: ${accepted[0]} come from ${origins[accepted[0]]}. ` +
        `Or put ${route.join(', ')} between them.`,
    );
  }
  const missing = port === 'in' && definition.needs?.find((tag) => !stream.tags.includes(tag as TagName));
  if (missing)
    refuse(`${receiver} needs ${suppliers[missing] ?? `the tag "${missing}", which no block before it provides`}.`);
}

const origins: Record<Kind, string> = {
  bits: 'a source or demapper',
  'soft-bits': 'soft-demapper',
  subcarriers: 'mapper or fft-demod',
  symbols: 'ifft',
  samples: 'cp-insert',
};
