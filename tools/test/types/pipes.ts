import {
  awgn,
  type BerResult,
  berSink,
  bitSource,
  bypass,
  type Chunk,
  cpInsert,
  demapper,
  equalizer,
  evaChannel,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  type PsdResult,
  psdSink,
  tdSmoother,
} from 'ncflow';
import {
  lastValueFrom,
  map,
  merge,
  type Observable,
  type OperatorFunction,
  pipe,
  Subject,
  take,
  tap,
  toArray,
} from 'rxjs';
import { typeOf } from './same.js';

const bits = bitSource({ link: 'paper' });
const samples = bits.pipe(mapper(), ifft(), cpInsert());
const noise = { ebN0Db: 3 };
declare const keep: OperatorFunction<Chunk<'samples'>, Chunk<'samples'>>;
const ten = [keep, keep, keep, keep, keep, keep, keep, keep, keep, keep] as const;

// Ten operators.
const link = bits.pipe(
  mapper(),
  ifft(),
  cpInsert(),
  tdSmoother(),
  evaChannel(),
  awgn(noise),
  fftDemod(),
  equalizer(),
  demapper(),
  berSink(),
);
typeOf(await lastValueFrom(link)).is<BerResult>(true);
// @ts-expect-error The result is not whatever is asked for.
export const wrong: Observable<string> = samples.pipe(...ten, psdSink());
bits.pipe(
  mapper(),
  ifft(),
  cpInsert(),
  tdSmoother(),
  evaChannel(),
  awgn(noise),
  fftDemod(),
  equalizer(),
  demapper(),
  // @ts-expect-error ifft takes no bits.
  ifft(),
  berSink(),
);

// Thirty, with generic operators and callbacks.
const thirty = samples.pipe(
  ...ten,
  ...ten,
  bypass(),
  awgn(noise),
  take(3),
  tap((chunk) => typeOf(chunk.kind).is<'samples'>(true)),
  fftDemod(),
  awgn(noise),
  demapper(),
  map((chunk) => chunk.data),
  map((data) => data.length),
  toArray(),
);
typeOf(await lastValueFrom(thirty)).is<number[]>(true);
samples.pipe(
  ...ten,
  ...ten,
  bypass(),
  awgn(noise),
  take(3),
  fftDemod(),
  awgn(noise),
  demapper(),
  bypass(),
  take(1),
  bypass(),
  // @ts-expect-error psd-sink takes no bits.
  psdSink(),
);

// Past those that have a type parameter each.
const longest = samples.pipe(
  ...ten,
  ...ten,
  ...ten,
  ...ten,
  awgn(noise),
  take(1),
  fftDemod(),
  bypass(),
  demapper(),
  berSink(),
);
typeOf(await lastValueFrom(longest)).is<BerResult>(true);
// @ts-expect-error ber-sink takes no samples.
samples.pipe(...ten, ...ten, ...ten, ...ten, bypass(), berSink());

// Operators written in place.
declare function same<T>(input: Observable<T>): Observable<T>;
const inPlace = samples.pipe(...ten, (input) => input.pipe(fftDemod()), demapper(), same, berSink());
typeOf(await lastValueFrom(inPlace)).is<BerResult>(true);
typeOf(await lastValueFrom(samples.pipe((input) => input.pipe(fftDemod()), demapper(), same, berSink()))).is<BerResult>(
  true,
);

// Branches.
const fanned = samples.pipe(
  ...ten,
  fanOut({
    psd: psdSink(),
    short: pipe(awgn(noise), fftDemod(), demapper(), berSink()),
    long: (input) => input.pipe(...ten, awgn(noise), fftDemod(), demapper(), berSink()),
  }),
);
typeOf(await lastValueFrom(fanned)).is<{ psd: PsdResult; short: BerResult; long: BerResult }>(true);
// @ts-expect-error ber-sink takes no samples.
samples.pipe(fanOut({ long: (input) => input.pipe(...ten, berSink()) }));
// @ts-expect-error psd-sink takes no bits.
bits.pipe(fanOut({ psd: psdSink() }));

// A pipe and an Observable stand for each other.
let source = bitSource({ link: 'paper' });
source = source.pipe(take(1));
source = merge(source, bits);
source = new Subject<Chunk<'bits'>>();
// @ts-expect-error Samples are not bits.
source = merge(samples);
let sink = berSink();
sink = sink as OperatorFunction<Chunk<'bits'>, BerResult>;
typeOf(await lastValueFrom(merge(bits).pipe(sink))).is<BerResult>(true);
export const plain: Observable<Chunk<'bits'>> = source;
export const fromContext: Observable<{ unit: 'dB' }> = bits.pipe(map(() => ({ unit: 'dB' })));
export const stated = bits.pipe<number>(map(({ symbolCount }) => symbolCount));
declare const some: (typeof keep)[];
export const spread = samples.pipe(...ten, ...some);
