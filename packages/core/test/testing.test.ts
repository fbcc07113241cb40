import { defineBlock } from '@ncflow/core';
import { collect, dataSource, testBlock } from '@ncflow/core/testing';
import { expect, test } from 'vitest';
import { range } from '#testing';

const link = { fftSize: 8, cpLength: [2, 1], subcarriers: [[1, 2]], spacingHz: 1000, modulation: 'qpsk' };
const loose = dataSource({ kind: 'samples', data: [1, 2, 3, 4] });
const framed = dataSource({
  kind: 'samples',
  data: range(2 * 29),
  link,
  tags: { points: new Float64Array(range(12)) },
});
const mapping = (change) =>
  defineBlock({
    type: 'mapping',
    input: 'samples',
    output: 'samples',
    create: () => ({ process: (chunk) => ({ ...chunk, data: chunk.data.map(change) }) }),
  })();

test('the jig gives back data and tags', async () => {
  const { data, tags } = await testBlock(
    framed,
    mapping((value) => 2 * value),
  );
  expect([...data]).toEqual(range(58).map((i) => 2 * i));
  expect([...tags.points]).toEqual(range(12));
  expect((await collect(dataSource({ kind: 'bits', data: [1, 0, 1, 1], link }))).data).toEqual(
    Uint8Array.of(1, 0, 1, 1),
  );
});

test('it says where the output depends on the split, with or without symbols', async () => {
  await expect(
    testBlock(
      loose,
      mapping((_, i) => i),
    ),
  ).rejects.toThrow('pieces of 1, output.data[2] is 0, and was 2');
  await expect(
    testBlock(
      framed,
      mapping((_, i) => i),
    ),
  ).rejects.toThrow('pieces of 1, output.data[20] is 0, and was 20');
});

test('it finds state that outlives a run', async () => {
  let count = 0;
  await expect(
    testBlock(
      loose,
      mapping(() => count++),
    ),
  ).rejects.toThrow('second run differs: output.data[0] is 4, and was 0');
});

test("it checks a sink's result", async () => {
  const counting = (weigh) =>
    defineBlock({
      type: 'counting',
      input: 'samples',
      create() {
        const tally = { count: 0 };
        return { process: (chunk) => (tally.count += weigh(chunk)), flush: () => tally };
      },
    })();
  expect(
    await testBlock(
      framed,
      counting((chunk) => chunk.symbolCount),
    ),
  ).toEqual({ count: 3 });
  await expect(
    testBlock(
      framed,
      counting(() => 1),
    ),
  ).rejects.toThrow('output.count is 3, and was 1');
});

test('data that is not whole symbols is refused', () =>
  expect(collect(dataSource({ kind: 'bits', data: [1, 0, 1], link }))).rejects.toThrow('data-source'));
