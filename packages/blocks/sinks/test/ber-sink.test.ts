import { berSink, bitSource } from '@ncflow/all';
import { lastValueFrom, map } from 'rxjs';
import { expect, test } from 'vitest';
import { smallLink as link, sourceOf, testBlock } from '#testing';

const bits = bitSource({ link, symbols: 128 });
const flipped = bits.pipe(map((chunk) => ({ ...chunk, data: chunk.data.map((bit, i) => bit ^ Number(i % 512 < 3)) })));

test('it counts the bits that differ from those sent', async () => {
  expect(await lastValueFrom(flipped.pipe(berSink()))).toMatchObject({ bits: 8192, errors: 48, ber: 48 / 8192 });
  await testBlock(flipped, berSink());
});

test('its reference port takes the place of the sent bits', async () => {
  expect((await lastValueFrom(flipped.pipe(berSink({ reference: flipped })))).errors).toBe(0);
});

test('no errors give an upper bound, z² / (n + z²)', async () => {
  const { ber, interval } = await lastValueFrom(bits.pipe(berSink()));
  expect([ber, interval[0]]).toEqual([0, 0]);
  expect(interval[1]).toBeCloseTo(3.8415 / (8192 + 3.8415), 7);
});

test('with nothing to compare with, it says what would supply it', async () => {
  await expect(lastValueFrom(sourceOf('bits', new Uint8Array(64), link, 1).pipe(berSink()))).rejects.toThrow(
    /bit-source.*"reference"/,
  );
});
