import {
  analyzeFlowgraph,
  type BerResult,
  berSink,
  bitSource,
  cpInsert,
  defineBlock,
  demapper,
  type Flowgraph,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  type PsdResult,
  psdSink,
  type RunResult,
  readFlowgraph,
  runFlowgraph,
  runSweep,
} from 'ncflow';
import { pipe } from 'rxjs';
import { typeOf } from './same.js';

const bits = bitSource({ link: 'paper' });
const samples = bits.pipe(mapper(), ifft(), cpInsert());
const counter = defineBlock({
  type: 'counter',
  description: 'Counts nothing.',
  input: 'bits',
  create: () => ({ process() {}, flush: () => ({ count: 0 }) }),
});

// From a pipe.
typeOf((await runFlowgraph(samples.pipe(psdSink()))).results['psd-sink'].referenceDb).is<number>(true);
const own = (await runFlowgraph(bits.pipe(counter()))).results;
typeOf(own.counter).is<{ count: number }>(true);
typeOf(own.count).is<unknown>(true);
const long = samples.pipe(
  fftDemod(),
  ifft(),
  cpInsert(),
  fftDemod(),
  ifft(),
  cpInsert(),
  fftDemod(),
  ifft(),
  cpInsert(),
  fftDemod(),
  demapper(),
  berSink(),
);
typeOf((await runFlowgraph(long)).results['ber-sink'].ber).is<number>(true);
const nested = samples.pipe(
  fanOut({ psd: psdSink(), rx: pipe(fftDemod(), demapper(), fanOut({ ber: berSink(), own: counter() })) }),
);
const fanned = (await runSweep(nested, { workers: 1 })).points[0].results;
fanned.psd satisfies PsdResult;
typeOf(fanned['rx-ber'].ber).is<number>(true);
typeOf(fanned['rx-own']).is<{ count: number }>(true);
typeOf(fanned.rx).is<unknown>(true);

// From an object.
const { results } = await runFlowgraph(
  {
    link: 'paper',
    blocks: {
      bits: { type: 'bit-source' },
      ber: { type: 'ber-sink' },
      psd: { type: 'psd-sink', segment: 64 },
      own: { type: 'counter' },
      plugin: { type: 'other' },
    },
    connections: [['bits', 'ber']],
  },
  { blocks: [counter, mapper] },
);
results.ber satisfies BerResult;
typeOf(results.psd.densityDb).is<number[]>(true);
typeOf(results.own).is<{ count: number }>(true);
typeOf(results.plugin).is<unknown>(true);
typeOf(results.bits).is<unknown>(true);
// @ts-expect-error A spectrum has no error rate.
results.psd.ber;

// An exact result may be unavailable.
const exact = analyzeFlowgraph(nested).results.psd;
// @ts-expect-error It must be asked first.
exact.densityDb;
if ('unavailable' in exact) typeOf(exact.unavailable).is<string>(true);
else typeOf(exact.densityDb).is<number[]>(true);
const exactBer = analyzeFlowgraph(long).results['ber-sink'];
if ('ber' in exactBer) typeOf(exactBer.ber).is<number>(true);
// @ts-expect-error A closed form counts no errors.
if ('ber' in exactBer) exactBer.errors;

// What cannot be known.
declare const loose: Flowgraph;
const file = await readFlowgraph('ber.json');
typeOf((await runFlowgraph(loose)).results).is<Record<string, unknown>>(true);
typeOf((await runFlowgraph(file)).results).is<Record<string, unknown>>(true);
typeOf((await runFlowgraph(JSON.parse('{}'))).results.ber).is<unknown>(true);

// Programs that state the type, or cast to it.
declare const id: string;
typeOf((await runFlowgraph<{ a: number }>(nested)).results).is<{ a: number }>(true);
typeOf((await runSweep<{ a: number }>(loose)).points[0].results).is<{ a: number }>(true);
typeOf(analyzeFlowgraph<{ psd: PsdResult }>(nested).results.psd).is<PsdResult>(true);
export const annotated: RunResult<{ ber: BerResult }> = await runFlowgraph(file);
export const general: RunResult = await runFlowgraph(nested);
export const casts = [
  exactBer as BerResult,
  exactBer as { ber: number; closedForm: string },
  results[id] as BerResult,
  results.psd as PsdResult,
  results.psd as { densityDb: number[] },
  results.psd as { maskMarginDb: number },
  results.ber as { interval: [number, number] },
  results as { ber: BerResult },
  results as Record<string, BerResult>,
  analyzeFlowgraph(nested).results.psd as PsdResult,
  analyzeFlowgraph(nested).results.psd as { unavailable: string },
];
export const generic = async <Given extends Flowgraph>(given: Given) =>
  (await runFlowgraph(given)).results.ber as BerResult;
