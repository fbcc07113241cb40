import * as nc from '@ncflow/all';
import { lastValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { chunksOf, decibels, directDft, range, testBlock } from '#testing';

const link = nc.createLink({
  fftSize: 64,
  cpLength: 8,
  subcarriers: [
    [-26, -1],
    [1, 26],
  ],
  spacingHz: 15e3,
  modulation: '64qam',
  pilots: [-21, -7, 7, 21],
});
const points = (symbols) => nc.bitSource({ link, symbols, seed: 2 }).pipe(nc.mapper());
const symbolsIn = async (stream) => (await chunksOf(stream)).flatMap((chunk) => nc.symbolsOf(chunk.data, chunk));

it.each([3, 8])('spends an EVM of %d percent', async (evmPercent) => {
  const measured = await lastValueFrom(points(4000).pipe(nc.peakReducer({ evmPercent }), nc.evmSink()));
  expect(Math.abs(measured.evmPercent / evmPercent - 1)).toBeLessThan(0.05);
});

it('cuts the peaks between samples as far as those on them, and leaves the pilots alone', async () => {
  const [sent, cut] = await Promise.all(
    [points(300), points(300).pipe(nc.peakReducer({ evmPercent: 8 }))].map(symbolsIn),
  );
  const peakDb = (symbols, size) => {
    const powers = symbols.flatMap((symbol) => {
      const grid = new Float64Array(2 * 53);
      for (const [i, k] of link.carriers.entries()) grid.set(symbol.subarray(2 * i, 2 * i + 2), 2 * (k + 26));
      const envelope = directDft(grid, range(size), 1, size);
      return Math.max(...range(size).map((m) => envelope[2 * m] ** 2 + envelope[2 * m + 1] ** 2)) / 52;
    });
    return decibels(powers.sort((a, b) => b - a)[3]);
  };
  expect(peakDb(cut, 512)).toBeLessThan(peakDb(sent, 512) - 3);
  expect(peakDb(cut, 512)).toBeLessThan(peakDb(cut, 64) + 0.3);
  const pilotsOf = (symbol) => link.pilotCarriers.map((k) => symbol.slice(2 * link.carriers.indexOf(k)).slice(0, 2));
  expect(cut.map(pilotsOf)).toEqual(sent.map(pilotsOf));
});

it('is refused after a precoder, and declined by analysis', () => {
  expect(() =>
    nc.checkFlowgraph(points(9).pipe(nc.ncPrecoder(), nc.peakReducer({ evmPercent: 3 }), nc.evmSink())),
  ).toThrow('before the precoder');
  const { results } = nc.analyzeFlowgraph(points(9).pipe(nc.peakReducer({ evmPercent: 3 }), nc.evmSink()), {
    onWarning() {},
  });
  expect(results['evm-sink'].unavailable).toContain('"peak-reducer" is not linear');
});

it('gives the same for any split of its input', async () => {
  const { data } = await testBlock(points(9), nc.peakReducer({ evmPercent: 8 }));
  expect(data.length).toBe(9 * 2 * 52);
});
