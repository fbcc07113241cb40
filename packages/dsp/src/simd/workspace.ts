import { ARENA_BYTES, createArena, type Plot } from './arena.js';

/** What assembly/index.ts exports. Arrays are addresses, and sizes are in bytes. */
export interface Kernels {
  firstFree(): number;
  fft(data: number, end: number, rows: number, width: number, twiddles: number): void;
  adjointFft(data: number, end: number, rows: number, width: number, twiddles: number): void;
  gather(grid: number, places: number, width: number, weights: number, points: number, count: number): void;
  scatter(grid: number, places: number, width: number, weights: number, points: number, count: number): void;
  combine(data: number, offsets: number, gains: number, terms: number, out: number, size: number, adds: boolean): void;
  multiplyAdjoint(matrix: number, size: number, columns: number, x: number, out: number): void;
  combineMirrored(matrix: number, size: number, places: number, gains: number, terms: number, out: number): void;
  fold(values: number, size: number, places: number, pairs: number): void;
  mixPairs(matrices: number, pairs: number, columns: number, out: number, rows: number): void;
  unfold(pairs: number, places: number, values: number, size: number): void;
  multiply(a: number, b: number, out: number, size: number): void;
  addScaled(a: number, scale: number, b: number, out: number, size: number): void;
  divide(a: number, b: number, out: number, size: number): void;
  addPeriodogram(samples: number, window: number, scratch: number, rows: number, twiddles: number, sum: number): void;
  addPairedPeriodogram: Kernels['addPeriodogram'];
  addInnerDraws(
    state: number,
    edges: number,
    sigma: number,
    data: number,
    out: number,
    size: number,
    misses: number,
  ): number;
  map(bits: number, bitsPerPoint: number, table: number, points: number, size: number): void;
  demap(points: number, size: number, rms: number, table: number, bits: number, bitsPerPoint: number): void;
  subtractScaled(a: number, b: number, size: number, c: number, re: number, im: number): void;
  rotate(a: number, b: number, size: number, c: number, re: number, im: number): void;
  measurePair(a: number, b: number, size: number, out: number): void;
  countErrors(a: number, b: number, size: number): number;
  decodeLdpc(
    correction: number,
    degrees: number,
    edges: number,
    rows: number,
    liftingSize: number,
    beliefs: number,
    messages: number,
    scratch: number,
    inputs: number,
    maxIterations: number,
  ): number;
}

type Numbers = Float64Array | Int32Array | Uint8Array;

const PAGE = 2 ** 16;
/** A cache line. Each array in scratch space is followed by at least that much, into which a kernel may run on. */
const LINE = 64;
/** Past so many bytes of tables, all are dropped, and those still in use are copied in again. */
const TABLE_LIMIT = 2 ** 23;

const SCRATCH_BYTES = 2 ** 22;
/** So few numbers are copied sooner by a loop than by `set`. */
const FEW = 48;

/** On Node 20 each read of `byteLength`, `byteOffset` or `buffer` takes as long as a small kernel, and `length` nothing. */
const bytesIn = (data: Numbers): number => data.length * data.BYTES_PER_ELEMENT;

function copyFew(from: Float64Array, start: number, to: Float64Array, at: number, count: number): void {
  for (let i = 0; i < count; i++) to[at + i] = from[start + i];
}

/**
 * The kernels' memory: an arena, a cache of constant tables, then scratch space for one call. A call goes `begin`,
 * `table`s, the addresses of its arrays, kernels, `take`. Arrays in the arena stay where they are, and others are copied.
 *
 * Growth would detach every view, so a memory that is too small or whose arena is used up is left for a new one. Arrays
 * in the old one are then like any others, and the garbage collector frees it after the last of them.
 */
export class Workspace {
  /** They follow a move, even one in the middle of a call. */
  readonly kernels: Kernels;
  readonly #module: WebAssembly.Module;
  readonly #tablesStart: number;
  #exports!: Kernels;
  #functions!: ((...addresses: number[]) => number)[];
  #buffer!: ArrayBuffer;
  #claim!: (byteLength: number) => Plot | undefined;
  #bytes!: Uint8Array;
  #words!: Int32Array;
  #floats!: Float64Array;
  #tables = new WeakMap<Numbers, number>();
  #tablesEnd: number;
  #top = 0;
  /** The array that this call's kernels write where it lies. */
  #inPlace?: Numbers;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
    this.#move(ARENA_BYTES + SCRATCH_BYTES);
    this.#tablesStart = this.#tablesEnd = this.#exports.firstFree() + ARENA_BYTES;
    const forward = (name: string, i: number): unknown[] => [name, (...args: number[]) => this.#functions[i](...args)];
    this.kernels = Object.fromEntries(Object.keys(this.#exports).map(forward));
  }

  /** Starts afresh in a memory of that size, with the first `kept` bytes of the last. */
  #move(size: number, kept: number = 0): void {
    const { exports } = new WebAssembly.Instance(this.#module);
    const memory = exports.memory as WebAssembly.Memory;
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    const { buffer } = memory;
    if (kept > 0) new Uint8Array(buffer).set(this.#bytes.subarray(0, kept));
    this.#exports = exports as never;
    this.#functions = Object.values(exports) as never;
    this.#inPlace = undefined;
    this.#buffer = buffer;
    this.#claim = createArena(buffer, this.#exports.firstFree());
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Int32Array(buffer);
    this.#floats = new Float64Array(buffer);
  }

  get byteLength(): number {
    return this.#bytes.length;
  }

  /** Room in the arena, for at most half of it. Not to be asked for during a call. */
  claim(byteLength: number): Plot {
    const plot = this.#claim(byteLength);
    if (plot) return plot;
    this.#move(this.byteLength);
    this.#dropTables();
    return this.#claim(byteLength) as Plot;
  }

  /** Where kernels reach it without a copy, or 0 if they do not. */
  addressOf(array: Numbers): number {
    const address = array.byteOffset;
    return address > 0 && array.buffer === this.#buffer ? address : 0;
  }

  holds(plot: Plot): boolean {
    return plot.buffer === this.#buffer;
  }

  #dropTables(): void {
    this.#tables = new WeakMap();
    this.#tablesEnd = this.#tablesStart;
  }

  /** Starts a call. Addresses from earlier ones are void. */
  begin(): Kernels {
    if (this.#tablesEnd > this.#tablesStart + TABLE_LIMIT) this.#dropTables();
    this.#top = this.#tablesEnd;
    this.#inPlace = undefined;
    return this.kernels;
  }

  /** The address of an array that never changes. */
  table(constants: Numbers): number {
    let address = this.#tables.get(constants);
    if (address === undefined) {
      address = this.put(constants);
      this.#tables.set(constants, address);
      this.#tablesEnd = this.#top;
    }
    return address;
  }

  reserve(size: number): number {
    const address = this.#top;
    this.#top += (Math.ceil(size / LINE) + 1) * LINE;
    if (this.#top > this.#bytes.length) this.#move(Math.max(this.#top, Math.min(2 * this.#top, 2 ** 30)), address);
    return address;
  }

  /** The address of an array that a kernel only reads. */
  input(data: Numbers): number {
    return this.addressOf(data) || this.put(data);
  }

  /** The address of an array that a kernel changes, before a `take`. */
  update(out: Numbers): number {
    return this.#keepInPlace(out) || this.put(out);
  }

  /** Where a kernel that writes just so many bytes should put them, before a `take`. */
  output(out: Numbers, size: number = bytesIn(out)): number {
    return (size <= bytesIn(out) && this.#keepInPlace(out)) || this.reserve(size);
  }

  #keepInPlace(out: Numbers): number {
    const address = this.addressOf(out);
    if (address) this.#inPlace = out;
    return address;
  }

  /** Copies an array in. */
  put(data: Numbers, address: number = this.reserve(bytesIn(data))): number {
    if (data instanceof Float64Array && data.length <= FEW) copyFew(data, 0, this.#floats, address >>> 3, data.length);
    else if (data instanceof Float64Array) this.#floats.set(data, address >>> 3);
    else if (data instanceof Int32Array) this.#words.set(data, address >>> 2);
    else this.#bytes.set(data, address);
    return address;
  }

  /** Copies an array out, unless it is there already. */
  take<Out extends Numbers>(address: number, out: Out, length: number = out.length): Out {
    if (out === this.#inPlace) return out;
    const buffer = this.#buffer;
    if (out instanceof Float64Array && length <= FEW) copyFew(this.#floats, address >>> 3, out, 0, length);
    else if (out instanceof Float64Array) out.set(new Float64Array(buffer, address, length));
    else if (out instanceof Int32Array) out.set(new Int32Array(buffer, address, length));
    else out.set(new Uint8Array(buffer, address, length));
    return out;
  }

  clear(address: number, size: number): void {
    this.#bytes.fill(0, address, address + size);
  }

  /** Numbers in scratch space, until more of it is reserved. */
  view(address: number, length: number): Float64Array {
    return this.#floats.subarray(address >>> 3, (address >>> 3) + length);
  }

  floatAt(address: number): number {
    return this.#floats[address >>> 3];
  }
}
