import type { Convolver } from './convolver.js';

/** y[m] = Σ_n taps[m · down + advance − n · up] x[n]. Each output takes only every `up`th of the complex taps. */
export function createPolyphase(taps: Float64Array, up: number, down: number, advance: number): Convolver {
  const count = taps.length / 2;
  const depth = Math.ceil(count / up);
  /** For each phase, its taps from the oldest input to the newest. */
  const bank = new Float64Array(2 * depth * up);
  for (let i = 0; i < count; i++)
    bank.set(taps.subarray(2 * i, 2 * i + 2), 2 * ((i % up) * depth + depth - 1 - Math.floor(i / up)));
  const memory = 2 * (depth - 1);
  let line = new Float64Array(memory);
  /** Of the next output, at the high rate, from the next input. */
  let time = advance;

  const push: Convolver['push'] = (piece, allocate) => {
    if (line.length < memory + piece.length) {
      const past = line.subarray(0, memory);
      line = new Float64Array(memory + piece.length);
      line.set(past);
    }
    line.set(piece, memory);
    const span = (up * piece.length) / 2;
    const out = allocate(2 * Math.max(0, Math.ceil((span - time) / down)));
    for (let i = 0; i < out.length; i += 2, time += down) {
      let [re, im] = [0, 0];
      const first = 2 * depth * (time % up);
      for (let tap = first, at = 2 * Math.floor(time / up); tap <= first + memory; tap += 2, at += 2) {
        re += bank[tap] * line[at] - bank[tap + 1] * line[at + 1];
        im += bank[tap] * line[at + 1] + bank[tap + 1] * line[at];
      }
      out[i] = re;
      out[i + 1] = im;
    }
    time -= span;
    line.copyWithin(0, piece.length, piece.length + memory);
    return out;
  };

  return {
    push,
    flush() {
      // To the end of the ringing, and never shorter in time than the input.
      const end = Math.max(count - up, advance);
      const owed = 2 * Math.max(0, Math.ceil((end - time) / down));
      return push(new Float64Array(2 * Math.ceil(end / up)), (length) => new Float64Array(length)).subarray(0, owed);
    },
  };
}
