/** The effect of noise can be computed without drawing it only while no block has drawn any, or would have reacted to it. */
import type { ProcessorDefinition, StreamChanges } from '../block/definition.js';
import type { Stream } from './chunk.js';

export type BarrierTraits = Pick<ProcessorDefinition, 'type' | 'output' | 'provides' | 'decides'>;

function reasonOf(
  { output, provides, decides }: BarrierTraits,
  input: Stream,
  { stream, isIdle }: { readonly stream?: StreamChanges; readonly isIdle?: boolean },
): string | undefined {
  if (stream?.noise) return 'adds noise';
  if (provides?.includes('estimate')) return 'estimates the channel from what it receives';
  const givesBits = input.kind === 'subcarriers' && (output === 'bits' || output === 'soft-bits');
  if (decides || givesBits) return 'decides or estimates from what it receives';
  return input.isEqualized && !isIdle ? 'works on equalised points, and would change their noise too' : undefined;
}

/** @internal */
export function noiseBarrierAfter(...[traits, input, kernel]: Parameters<typeof reasonOf>): Stream['noiseBarrier'] {
  const reason = !input.noiseBarrier && reasonOf(traits, input, kernel);
  return reason ? { type: traits.type, reason } : input.noiseBarrier;
}
