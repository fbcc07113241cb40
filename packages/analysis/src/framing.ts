import type { Chunk } from '@ncflow/core';
import { type MonoTypeOperatorFunction, tap } from 'rxjs';
import { giveUp, nameOf, type Stage } from './stage.js';

/** Pulses are read symbol by symbol, so a block must give symbols, and nothing else but a tail once its input ends. */
export function requireSymbols(stage: Stage, hasInputEnded: () => boolean): MonoTypeOperatorFunction<Chunk> {
  let hasSymbols = false;
  const decline = (): never => giveUp(`the output of ${nameOf(stage)} is not cut into symbols.`);
  return tap({
    next({ symbolCount, data }) {
      if (symbolCount > 0) hasSymbols = true;
      else if (data.length > 0 && !hasInputEnded()) decline();
    },
    complete: () => hasSymbols || decline(),
  });
}
