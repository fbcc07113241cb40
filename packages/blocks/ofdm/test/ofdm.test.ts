import { awgn, bitSource, cpInsert, equalizer, fftDemod, ifft, mapper } from '@ncflow/all';
import fc from 'fast-check';
import { firstValueFrom, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { anyLink, collect, expectClose, smallLink, testBlock } from '#testing';

const pointsOn = (link, symbols) => bitSource({ link, symbols }).pipe(mapper());

test('the receiver gives back what was sent, with its window and taper anywhere in the CP', () =>
  fc.assert(
    fc.asyncProperty(anyLink, fc.nat(30), fc.nat(30), async (link, wanted, length) => {
      const advance = Math.min(wanted, ...link.cpPattern);
      const taper = Math.min(length, Math.min(...link.cpPattern) - advance);
      const chain = pipe(ifft(), cpInsert(), fftDemod({ advance, taper }), equalizer());
      expectClose(await collect(pointsOn(link, 7).pipe(chain)), await collect(pointsOn(link, 7)), 1e-13);
      await testBlock(pointsOn(link, 7), chain);
    }),
  ));

test.each([
  ['lte-20', 2048, [160, ...Array(6).fill(144)], 15_360],
  ['lte-20-extended', 2048, Array(6).fill(512), 15_360],
  ['nr-100-30khz', 4096, [352, ...Array(13).fill(288)], 61_440],
])('%s has its CP pattern in every half millisecond', async (preset, fftSize, cpLength, samplesPerPattern) => {
  const samples = await collect(pointsOn(preset, 3 * cpLength.length).pipe(ifft(), cpInsert()));
  expect(samples.length / 2).toBe(3 * samplesPerPattern);
  let at = 0;
  for (const cp of [...cpLength, ...cpLength, ...cpLength]) {
    expect(samples.subarray(at, at + 2 * cp)).toEqual(samples.subarray(at + 2 * fftSize, at + 2 * (fftSize + cp)));
    at += 2 * (fftSize + cp);
  }
});

test('a window that would leave the CP is refused', async () => {
  const chain = pointsOn({ ...smallLink, cpLength: [12, 8] }, 1).pipe(ifft(), cpInsert(), fftDemod({ advance: 9 }));
  await expect(collect(chain)).rejects.toThrow(/"advance": 9 is more than the CP. Use at most 8/);
});

test.each([
  [{ taper: 9 }, '"taper": 9 is more than the CP. Use at most 8'],
  [{ taper: 6, advance: 3 }, '"taper": 6 is more than what an advance of 3 leaves of the CP. Use at most 5'],
])('a taper that would leave the shortest CP is refused: %j', async (params, message) => {
  const chain = pointsOn({ ...smallLink, cpLength: [12, 8] }, 1).pipe(ifft(), cpInsert(), fftDemod(params));
  await expect(collect(chain)).rejects.toThrow(message);
});

test('a taper of T lets 1 − T / 4M of the noise through, and says so', async () => {
  const points = pointsOn({ ...smallLink, cpLength: 64 }, 2000);
  const received = points.pipe(ifft(), cpInsert(), awgn({ snrDb: 0 }), fftDemod({ taper: 64 }));
  expect((await firstValueFrom(received)).stream.noise.variance).toBeCloseTo(0.75, 12);
  const [sent, got] = [await collect(points), await collect(received)];
  expect((2 * got.reduce((sum, value, i) => sum + (value - sent[i]) ** 2, 0)) / got.length).toBeCloseTo(0.75, 1);
});
