/** The part of the kernels' memory in which streams' arrays live, so that a kernel can work on them where they are. */

/** A stretch of an arena. It is never given out twice, and lasts as long as any view of it. */
export interface Plot {
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly byteLength: number;
}

export const ARENA_BYTES = 2 ** 23;
/** Plots start on a multiple of this, so that any address in one leads straight to it. */
const STEP = 2 ** 10;

const plotsByBuffer = new WeakMap<ArrayBufferLike, Plot[]>();

/** The plot in which an array lies, if it lies in one. */
export function plotOf(array: ArrayBufferView): Plot | undefined {
  const address = array.byteOffset;
  return address > 0 ? plotsByBuffer.get(array.buffer)?.[Math.floor(address / STEP)] : undefined;
}

/** Gives out plots from `start` on, and nothing once they no longer fit. */
export function createArena(buffer: ArrayBufferLike, start: number): (byteLength: number) => Plot | undefined {
  const plots: Plot[] = new Array(Math.ceil(start / STEP));
  plotsByBuffer.set(buffer, plots);
  return (byteLength) => {
    const plot = { buffer, byteOffset: plots.length * STEP, byteLength };
    // An empty view at its very end is still in it.
    const steps = Math.floor(byteLength / STEP) + 1;
    if (plot.byteOffset + steps * STEP > start + ARENA_BYTES) return undefined;
    for (let i = 0; i < steps; i++) plots.push(plot);
    return plot;
  };
}
