/**
 * Touching new pages costs more than most blocks' arithmetic, so a block's arrays are filled again once the blocks after
 * it have returned. They lie in the kernels' memory where they can, and the only reader of one may change it in place.
 *
 * Users' code gets a chunk through `release`, and a slow sink through `keep`. It then never changes. A queue, a fork and
 * a block that holds symbols back only borrow.
 */
import { claimPlot, isInKernels, type Plot, plotOf, usesSimd } from '@ncflow/dsp';
import { map, Observable, type Subscription } from 'rxjs';
import { type Allocate, type Chunk, type Data, type Kind, type Tags, withTags } from '../stream/chunk.js';

/** The memory under an array that may be filled again. */
interface Store {
  readonly plot: Plot;
  /** Of the block that it belongs to. It has none once it is kept. */
  home?: Home;
  /** How many have borrowed it, and whether its block has asked for it back meanwhile. */
  loans: number;
  isDue: boolean;
}

interface Home {
  free: Store[];
  /** Its arrays get kept, and would use up the kernels' memory. */
  isLosing: boolean;
}

type Arrays = Pick<Chunk, 'data' | 'tags'>;

const stores = new WeakMap<Plot | ArrayBufferLike, Store>();
const storeOf = (array: ArrayBufferView): Store | undefined => stores.get(plotOf(array) ?? array.buffer);

/** Memory from kernels that have ended. */
const spare: Store[] = [];
const [MAX_SPARES, MAX_SPARE_BYTES] = [64, 2 ** 20];
/** A block whose output varies in size must not gather a store of each. */
const MAX_FREE = 64;

function forEachStore({ data, tags }: Arrays, visit: (store: Store) => void): void {
  visitStore(data, visit);
  for (const name in tags) visitStore(tags[name], visit);
}

function visitStore(value: Tags[string], visit: (store: Store) => void): void {
  const store = ArrayBuffer.isView(value) && storeOf(value);
  if (store) visit(store);
}

/** Takes a store from among the free ones, where an earlier chunk that was cut from the same array may have put it. */
function withdraw(store: Store): boolean {
  const index = store.home?.free.indexOf(store) ?? -1;
  if (index >= 0) store.home?.free.splice(index, 1);
  return index >= 0;
}

function giveUp(store: Store): void {
  withdraw(store);
  if (store.home) store.home.isLosing = true;
  store.home = undefined;
}

export const keep = (chunk: Chunk): void => forEachStore(chunk, giveUp);

/** The chunk for users' code, which may keep its arrays, or clone or transfer their whole buffers. */
export function release(chunk: Chunk): Chunk {
  function own<Value>(value: Value): Value {
    if (!ArrayBuffer.isView(value)) return value;
    if (plotOf(value)) return (value as unknown as Uint8Array).slice() as Value;
    const store = storeOf(value);
    if (store) giveUp(store);
    return value;
  }
  const data = own(chunk.data);
  const copies: Record<string, Tags[string]> = {};
  for (const [name, tag] of Object.entries(chunk.tags)) {
    const copy = tag === chunk.data ? data : own(tag);
    if (copy !== tag) copies[name] = copy;
  }
  const isSame = data === chunk.data && Object.keys(copies).length === 0;
  return isSame ? chunk : { ...chunk, data, tags: withTags(chunk.tags, copies) };
}

/** Keeps a chunk as it is until the function that this gives is called. */
export function borrow(chunk: Chunk): () => void {
  const borrowed: Store[] = [];
  forEachStore(chunk, (store) => {
    store.loans++;
    store.isDue = withdraw(store) || store.isDue;
    borrowed.push(store);
  });
  return () => {
    for (const store of borrowed) if (--store.loans === 0 && store.isDue) giveBack(store);
  };
}

/** Goes before whatever sends each chunk to several readers, so that none of them changes it. */
export const forked = <Value>(chunks: Observable<Value>): Observable<Value> =>
  new Observable((subscriber) =>
    chunks.subscribe({
      next(value) {
        const giveItBack = isChunk(value) ? borrow(value) : undefined;
        subscriber.next(value);
        giveItBack?.();
      },
      error: (error) => subscriber.error(error),
      complete: () => subscriber.complete(),
    }),
  );

const isChunk = (value: unknown): value is Chunk =>
  ArrayBuffer.isView((value as Chunk | undefined)?.data) && (value as Chunk).tags instanceof Object;

function giveBack(store: Store): void {
  store.isDue = store.loans > 0;
  if (store.home && !store.isDue) addTo(store.home.free, store, MAX_FREE);
}

function takeFrom(list: Store[], bytes: number): Store | undefined {
  const index = list.findIndex(({ plot }) => plot.byteLength >= bytes && plot.byteLength <= 2 * bytes);
  return index < 0 ? undefined : list.splice(index, 1)[0];
}

function addTo(list: Store[], store: Store, most: number): void {
  if (!list.includes(store) && list.push(store) > most) list.shift();
}

function createStore(byteLength: number, claimed?: Plot): Store {
  const plot = claimed ?? { buffer: new ArrayBuffer(byteLength), byteOffset: 0, byteLength };
  const store = { plot, home: undefined, loans: 0, isDue: false };
  stores.set(claimed ?? plot.buffer, store);
  return store;
}

/** Whether nobody but the block that has just been sent this chunk will read its data again. */
function hasOneReader({ data, tags }: Chunk): boolean {
  const store = storeOf(data);
  if (!store?.home || store.loans > 0 || store.home.free.includes(store)) return false;
  return !Object.values(tags).some((tag) => ArrayBuffer.isView(tag) && storeOf(tag) === store);
}

export interface Pool {
  readonly allocate: Allocate;
  /** The chunk's own data if the block may write over it, or else an array as long, which may hold anything. */
  overwrite<K extends Kind>(chunk: Chunk<K>): Data<K>;
  /** Takes back the block's own arrays from a chunk that it has sent. */
  reclaim(chunk: Arrays): void;
}

const arrayFor = (kind: string): Float64ArrayConstructor => (kind === 'bits' ? Uint8Array : Float64Array) as never;

/** Users' blocks may keep what they return, too. */
export const freshArrays: Pool = {
  allocate: (kind, length) => new (arrayFor(kind))(length) as never,
  overwrite: ({ kind, data }) => freshArrays.allocate(kind, data.length),
  reclaim() {},
};

/** A store that the kernels must copy would keep a later run from a better one. */
const isWorthSparing = ({ plot }: Store): boolean =>
  usesSimd() ? isInKernels(plot) : plot.byteLength <= MAX_SPARE_BYTES;

export function createPool(lifetime: Subscription): Pool {
  const home: Home = { free: [], isLosing: false };
  lifetime.add(() => {
    for (const store of home.free.splice(0)) {
      store.home = undefined;
      if (isWorthSparing(store)) addTo(spare, store, MAX_SPARES);
    }
  });
  const allocate: Allocate = (kind, length) => {
    const array = arrayFor(kind);
    const bytes = length * array.BYTES_PER_ELEMENT;
    const store =
      takeFrom(home.free, bytes) ??
      (home.isLosing ? createStore(bytes) : (takeFrom(spare, bytes) ?? createStore(bytes, claimPlot(bytes))));
    store.home = home;
    return new array(store.plot.buffer, store.plot.byteOffset, length) as never;
  };
  return {
    allocate,
    overwrite: (chunk) => (hasOneReader(chunk) ? chunk.data : allocate(chunk.kind, chunk.data.length)),
    reclaim: (chunk) => forEachStore(chunk, (store) => store.home === home && giveBack(store)),
  };
}

const hidden = new WeakMap<Observable<unknown>, Observable<unknown>>();

/** The chunks as users' operators may have them. A block that is piped straight after finds them `unexposed`. */
export function exposed(chunks: Observable<Chunk>): Observable<Chunk> {
  const kept = chunks.pipe(map(release));
  hidden.set(kept, chunks);
  return kept;
}

/** Exposes what was made from `unexposed(original)`, if that was hidden. */
export const exposedLike = <Value>(original: Observable<Value>, values: Observable<Value>): Observable<Value> =>
  hidden.has(original) ? (exposed(values as Observable<Chunk>) as Observable<Value>) : values;

export const unexposed = <Value>(values: Observable<Value>): Observable<Value> =>
  (hidden.get(values) as Observable<Value>) ?? values;
