import {
  awgn,
  berSink,
  bitSource,
  cpInsert,
  demapper,
  equalizer,
  fftDemod,
  ifft,
  mapper,
  tdlChannel,
} from '@ncflow/all';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { range } from '#testing';

const link = { fftSize: 256, cpLength: 18, subcarriers: [[-96, 95]], spacingHz: 15_000, modulation: 'qpsk' };
const nearlyFlat = { delaysNs: [0, 260], powersDb: [0, -20] };

test.each([
  ['flat', 30],
  [nearlyFlat, 30],
  ['EVA', 38],
])('with few errors or none, the upper bound covers the closed form: %j', async (profile, ebN0Db) => {
  const snr = 10 ** (ebN0Db / 10);
  const truth = (1 - Math.sqrt(snr / (1 + snr))) / 2;
  const runs = [];
  for (const seed of range(200)) {
    const sent = bitSource({ link, symbols: 100, seed }).pipe(mapper(), ifft(), cpInsert(), tdlChannel({ profile }));
    runs.push(await lastValueFrom(sent.pipe(fftDemod(), awgn({ ebN0Db }), equalizer(), demapper(), berSink())));
  }
  const bounds = runs.map(({ interval }) => interval[1]);
  expect(runs.filter(({ errors }) => errors === 0).length).toBeGreaterThan(30);
  expect(bounds.filter((bound) => bound >= truth).length / runs.length).toBeGreaterThanOrEqual(0.95);
  // It is no wider than 100 draws of the channel make it: with no errors, about 1 in 100.
  expect(Math.min(...bounds)).toBeLessThan(profile === 'EVA' ? 3e-4 : 1e-2);
});
