import { type AtBlers, type Code, codeFor, lossOver, neededEbN0 } from '../coded-loss.js';
import { receiver, type Scheme, schemeSettings } from '../scheme-link.js';
import { demodOf, type Setup, sourceOf } from './setup.js';

export interface Coded {
  readonly code: Code & { readonly plainEbN0: AtBlers };
  readonly losses: ReadonlyMap<Scheme, AtBlers>;
}

/** The schemes start with plain OFDM. */
export async function measureCoded(schemes: readonly Scheme[], rate: number, setup: Setup): Promise<Coded> {
  const { link, channel, registry, workers, track, onWarning } = setup;
  const code = codeFor(link, rate);
  const trunk = { channel, noise: { type: 'awgn' }, demod: demodOf(setup), ...receiver };
  const flowgraph = sourceOf({ trunk, code }, setup);
  const settings = schemes.map((scheme) => schemeSettings(scheme, registry));
  const needed = await track('Block errors', (onProgress) =>
    neededEbN0(flowgraph, settings, code.k / link.bitsPerSymbol, { workers, onProgress, onWarning }),
  );
  return {
    code: { ...code, plainEbN0: needed[0] },
    losses: new Map(schemes.map((scheme, i) => [scheme, lossOver(needed[0], needed[i])])),
  };
}
