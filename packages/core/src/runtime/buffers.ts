import type { Subscription } from 'rxjs';
import type { Data, Kind } from '../stream/chunk.js';

/** An array to fill, with any contents. */
export type Allocate = <K extends Kind>(kind: K, length: number) => Data<K>;

const arrayFor = (kind: Kind): Uint8ArrayConstructor | Float64ArrayConstructor =>
  kind === 'bits' ? Uint8Array : Float64Array;

export const allocateFresh: Allocate = (kind, length) => new (arrayFor(kind))(length) as never;

/** Memory from kernels that have ended. Touching new pages costs more than most blocks' arithmetic. */
const spare: ArrayBuffer[] = [];
const [MAX_SPARES, MAX_SPARE_BYTES] = [64, 2 ** 20];

function takeSpare(bytes: number): ArrayBuffer {
  const index = spare.findIndex(({ byteLength }) => byteLength >= bytes && byteLength <= 2 * bytes);
  return index < 0 ? new ArrayBuffer(bytes) : spare.splice(index, 1)[0];
}

/** Gives the same memory each time, until the subscription ends. */
export function reusingAllocator(lifetime: Subscription): Allocate {
  let memory = new ArrayBuffer(0);
  // Later blocks may still be reading it when this one ends, but not once the call stack has unwound.
  lifetime.add(() =>
    queueMicrotask(() => {
      if (memory.byteLength > 0 && memory.byteLength <= MAX_SPARE_BYTES) spare.push(memory);
      if (spare.length > MAX_SPARES) spare.shift();
    }),
  );
  return (kind, length) => {
    const array = arrayFor(kind) as Float64ArrayConstructor;
    if (memory.byteLength < length * array.BYTES_PER_ELEMENT) memory = takeSpare(length * array.BYTES_PER_ELEMENT);
    return new array(memory, 0, length) as never;
  };
}
