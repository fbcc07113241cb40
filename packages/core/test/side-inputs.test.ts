import { bitSource, cpInsert, defineBlock, ifft, mapper } from '@ncflow/all';
import { expect, test } from 'vitest';
import { captureWarnings, collect, smallLink as link, range } from '#testing';

const subtract = defineBlock({
  type: 'subtract',
  input: 'samples',
  output: 'samples',
  sideInputs: { other: { kind: 'samples' } },
  create: () => ({ process: (chunk, { other }) => ({ ...chunk, data: chunk.data.map((x, i) => x - other.data[i]) }) }),
});

/** The numbers 0, 1, 2… as samples in no symbol, in chunks of that size. */
const ramp = (samples, size) =>
  defineBlock({
    type: 'ramp',
    output: 'samples',
    create: () => ({
      batches: () =>
        range(samples / size).map((i) => ({
          data: Float64Array.from(range(2 * size), (j) => 2 * size * i + j),
          symbolCount: 0,
        })),
    }),
  })({ link });
const framed = bitSource({ link, symbols: 5 }).pipe(mapper(), ifft(), cpInsert());

test('symbols beside samples that are in none are refused, either way round', async () => {
  await expect(collect(framed.pipe(subtract({ other: ramp(380, 10) })))).rejects.toThrow(
    'block "subtract": port "in" is cut into symbols and port "other" is not',
  );
  await expect(collect(ramp(380, 10).pipe(subtract({ other: framed })))).rejects.toThrow('port "in" is not');
});

test('inputs with no symbols are matched sample for sample, and what is left over is told', async () => {
  const warnings = captureWarnings();
  expect(await collect(ramp(60, 4).pipe(subtract({ other: ramp(70, 7) })))).toEqual(new Float64Array(120));
  expect(warnings()).toMatch('the last 10 samples on port "other"');
});
