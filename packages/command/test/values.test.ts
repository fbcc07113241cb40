import { parseNumber, parseValues } from '@ncflow/command';
import { expect, test } from 'vitest';

test.each([
  ['0:5:20', [0, 5, 10, 15, 20]],
  ['0:0.1:0.3', [0, 0.1, 0.2, 0.3]],
  ['30.72M,30.72 MHz,15k,2GS/s', [30.72e6, 30.72e6, 15e3, 2e9]],
  ['1k:500:2k,-1M:1M:0', [1000, 1500, 2000, -1e6, 0]],
  ['4:-3:-4', [4, 1, -2]],
  ['1, 1e3,0:2:2', [1, 1000, 0, 2]],
])('%s', (text, values) => expect(parseValues(text, parseNumber)).toEqual(values));

test('commas inside JSON do not split it', () => {
  expect(parseValues('bypass,{"a":[1,2],"b":"},"}', String)).toEqual(['bypass', '{"a":[1,2],"b":"},"}']);
});

test.each(['0:0:5', '5:1:0', '0:5', '0:1e-9:1', '1,,2', 'NaN', '5m', 'M'])('%s is refused', (text) => {
  expect(() => parseValues(text, parseNumber)).toThrow();
});
