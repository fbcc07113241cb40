/** What assembly/index.ts exports. Arrays are addresses, and sizes are in bytes. */
export interface Kernels {
  firstFree(): number;
  fft(data: number, end: number, rows: number, width: number, twiddles: number): void;
  adjointFft(data: number, end: number, rows: number, width: number, twiddles: number): void;
  gather(grid: number, rows: number, width: number, weights: number, points: number, count: number): void;
  scatter(grid: number, rows: number, width: number, weights: number, points: number, count: number): void;
  combine(data: number, offsets: number, gains: number, terms: number, out: number, size: number, adds: boolean): void;
  multiplyAdjoint(matrix: number, size: number, columns: number, x: number, out: number): void;
  divide(a: number, b: number, size: number): void;
  taper(data: number, window: number, size: number): void;
  addPower(data: number, power: number, size: number): void;
  addInnerDraws(state: number, edges: number, sigma: number, data: number, size: number, misses: number): number;
  map(bits: number, bitsPerPoint: number, table: number, points: number, size: number): void;
  demap(points: number, size: number, rms: number, table: number, bits: number, bitsPerPoint: number): void;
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
/** A cache line. Each array is followed by at least that much, into which a kernel may run on. */
const LINE = 64;
/** Past so many bytes of tables, all are dropped, and those still in use are copied in again. */
const TABLE_LIMIT = 2 ** 23;

/**
 * The kernels' memory: a cache of constant tables, then scratch space for one call. A call goes `begin`, `table`s,
 * `put`s and `reserve`s, kernels, `take`. All state stays in JavaScript and no view leaves this class, so there is
 * nothing to free, and growth detaches nothing in use.
 */
export class Workspace {
  readonly kernels: Kernels;
  readonly #memory: WebAssembly.Memory;
  #bytes: Uint8Array = new Uint8Array(0);
  #words: Int32Array = new Int32Array(0);
  #floats: Float64Array = new Float64Array(0);
  #tables = new WeakMap<Numbers, number>();
  #tablesEnd: number;
  #top = 0;

  constructor({ exports }: WebAssembly.Instance) {
    this.kernels = exports as unknown as Kernels;
    this.#memory = exports.memory as WebAssembly.Memory;
    this.#tablesEnd = this.kernels.firstFree();
  }

  get byteLength(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Starts a call. Addresses from earlier ones are void. */
  begin(): Kernels {
    if (this.#tablesEnd > TABLE_LIMIT) {
      this.#tables = new WeakMap();
      this.#tablesEnd = this.kernels.firstFree();
    }
    this.#top = this.#tablesEnd;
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
    if (this.#top > this.#bytes.length) this.#grow();
    return address;
  }

  #grow(): void {
    this.#memory.grow(Math.max(0, Math.ceil((this.#top - this.byteLength) / PAGE)));
    const { buffer } = this.#memory;
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Int32Array(buffer);
    this.#floats = new Float64Array(buffer);
  }

  /** Copies an array in. */
  put(data: Numbers, address: number = this.reserve(data.byteLength)): number {
    if (data instanceof Float64Array) this.#floats.set(data, address >>> 3);
    else if (data instanceof Int32Array) this.#words.set(data, address >>> 2);
    else this.#bytes.set(data, address);
    return address;
  }

  /** Copies an array out. */
  take<Out extends Numbers>(address: number, out: Out, length: number = out.length): Out {
    const { buffer } = this.#bytes;
    if (out instanceof Float64Array) out.set(new Float64Array(buffer, address, length));
    else if (out instanceof Int32Array) out.set(new Int32Array(buffer, address, length));
    else out.set(new Uint8Array(buffer, address, length));
    return out;
  }

  clear(address: number, size: number): void {
    this.#bytes.fill(0, address, address + size);
  }

  floatAt(address: number): number {
    return this.#floats[address >>> 3];
  }
}
