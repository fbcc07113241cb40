import { ARENA_BYTES, type Plot } from './arena.js';
import { binary } from './made-by-npm-run-build.js';
import { Workspace } from './workspace.js';

function load(): Workspace | undefined {
  try {
    const module = new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
    return new Workspace(module);
  } catch {
    // There is no WebAssembly, no SIMD or no address space for it, or a page's policy forbids it.
    return undefined;
  }
}

let isPortable = globalThis.process?.env?.NCFLOW_KERNELS === 'portable';
let loaded: { workspace?: Workspace } | undefined;

/** This thread's SIMD kernels, or nothing where plain JavaScript must do. */
export function simd(): Workspace | undefined {
  if (isPortable) return undefined;
  loaded ??= { workspace: load() };
  return loaded.workspace;
}

/** Does synchronous work in plain JavaScript, to check the kernels against. */
export function portably<Result>(work: () => Result): Result {
  const wasPortable = isPortable;
  isPortable = true;
  try {
    return work();
  } finally {
    isPortable = wasPortable;
  }
}

/** Room for an array on which the kernels can work without a copy, if there are kernels and it is not too large. */
export const claimPlot = (byteLength: number): Plot | undefined =>
  byteLength <= ARENA_BYTES / 8 ? simd()?.claim(byteLength) : undefined;

/** Whether it lies in the memory that the kernels use now. */
export const isInKernels = (plot: Plot): boolean => simd()?.holds(plot) ?? false;

export const usesSimd = (): boolean => simd() !== undefined;
