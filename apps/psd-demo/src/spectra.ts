/** The spectra of plain OFDM, the paper's three schemes and the optimal smoother, from a flowgraph written in code. */
import {
  bitSource,
  fanOut,
  type Modulation,
  ncPrecoder,
  ofdmTransmitter,
  optimalSmoother,
  psdSink,
  runSweep,
  tdSmoother,
} from '@ncflow/all';
import { addedSchemes, type DemoFlags, demoCommand, runCommand, showReport, withProgress } from '@ncflow/command';
import { expectedSpectra } from '@ncflow/schemes/internal';
import { type Observable, pipe } from 'rxjs';
import { precoderLabel, smootherLabel } from './labels.js';
import { psdReport } from './report.js';

type Scheme = NonNullable<Parameters<typeof ofdmTransmitter>[0]>['scheme'];

async function main(flags: DemoFlags): Promise<void> {
  const { orders, lengths, symbols, seed } = flags;
  const schemes = new Map<string, Scheme>([['Plain OFDM', 'bypass']]);
  for (const order of orders) {
    // At full length the smoother makes the precoder's very waveform, so one spectrum serves both.
    const precoder = ncPrecoder({ order });
    schemes.set(precoderLabel(order), precoder).set(smootherLabel(order, 'full'), precoder);
    for (const length of lengths) schemes.set(smootherLabel(order, length), tdSmoother({ order, length }));
  }
  schemes.set('Optimal smoother', optimalSmoother());
  for (const { label, block, params } of (await addedSchemes(flags)).schemes)
    schemes.set(label, (block as unknown as (params: object) => Scheme)(params));

  const welch = psdSink({ segment: 2048, overlap: 512, window: 'hann' });
  const link = { preset: 'paper', modulation: flags.modulation as Modulation };
  const flowgraphOf = (chosen: readonly (readonly [string, Scheme])[]): Observable<unknown> => {
    const spectra = chosen.map(([label, scheme]) => [label, pipe(ofdmTransmitter({ scheme }), welch)]);
    return bitSource({ link, symbols, seed }).pipe(fanOut(Object.fromEntries(spectra)));
  };

  const firstWith = (scheme: Scheme): string => [...schemes.keys()][[...schemes.values()].indexOf(scheme)];
  const distinct = [...schemes].filter(([label, scheme]) => label === firstWith(scheme));

  // Unless a certain run is asked for, take what the estimates converge on.
  const isRunAsked = ['symbols', 'seed'].some((option) => program.getOptionValueSource(option) !== 'default');
  const results = isRunAsked ? {} : expectedSpectra(flowgraphOf(distinct));
  const rest = distinct.filter(([label]) => !Object.hasOwn(results, label));
  if (rest.length > 0) {
    const { points } = await withProgress('Spectra', (onProgress) => runSweep(flowgraphOf(rest), { onProgress }));
    Object.assign(results, points[0].results);
  }
  const inOrder = Object.fromEntries([...schemes].map(([label, scheme]) => [label, results[firstWith(scheme)]]));
  await showReport(psdReport(inOrder, flags), flags.out);
}

const program = demoCommand('psd-demo', 'Spectra of OFDM with and without smoothing.', {
  orders: '2,4',
  symbols: 20_000,
});
// The standalone build is CommonJS, which cannot await here.
void runCommand(program.action(main));
