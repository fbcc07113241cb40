import { existsSync } from 'node:fs';
import { createLink } from '@ncflow/core';
import { parseFlowgraph } from '@ncflow/flowgraph';
import { parseValue } from '@ncflow/flowgraph/internal';
import { AtomicFile, readMaskFile } from '@ncflow/io/internal';
import { expect, test } from 'vitest';
import { scratch } from '#testing';
import { parseMetadata } from '../src/iq/sigmf-metadata.js';

const read = (content) => readMaskFile(scratch({ 'mask.csv': content })('mask.csv'), () => {});

test.each([
  '2500000,-40.5\n5e6,-60',
  '[[2.5e6, -40.5], [5e6, -60]]',
  '\ufeffMask for 20 MHz LTE;\r\n\r\nOffset (MHz);Limit (dBr)\r\n2,5;-40,5\r\n5;-60\r\n;\r\n',
  'sep=;\n2.500.000;-40,5\n5.000.000;-60',
  ',"Offset, Hz",Limit\n,"2,500,000",-40.5\n,"5,000,000",−60',
  '# offset_kHz limit\n2500   -40.5\n5000   -60\n# end',
  '2.5 MHz,-40.5 dB\n5M,-60 dBr',
  '2 500 000;-40,5\n5 000 000;-60',
  'Name,MHz,dBr,Note\nedge,2.5,-40.5,from 3 tests\nfar,5,-60,',
  'limitDb,offsetMHz\n-40.5,2.5\n-60,5',
  Buffer.from('\ufeffOffset\tLimit\nkHz\tdB\n2500\t-40,5\n5000\t-60\n', 'utf16le'),
])('the mask %j is read', async (content) => {
  expect(await read(content)).toEqual([
    [2.5e6, -40.5],
    [5e6, -60],
  ]);
});

test.each([
  ['a;b\n1.500;-40', /:2: "1.500" could mean 1.5 or 1500/],
  ['1,5;-40\n2.5;-60', /:2: "2.5" is not a number with ","/],
  ['l000,-40\n2000,-60', /:1: "l000" is not a number/],
  ['#DIV/0!,-40\n2000,-60', /:1: "#DIV\/0!" is not a number/],
  ['1000,(40)', /:1: "\(40\)" is not a number/],
  ['1000,-40\n2000,', /:2: it fills 1 of/],
  ['1,5,-40,5', /:1: a mask has two columns/],
  ['Hz,dBm\n1000,-40', /:1: give the limits in dBr/],
  ['RBW in kHz\n1000,-40', /:1: if this is the offsets' unit/],
  ['offset,limit', /no rows of numbers/],
])('the mask %j is refused', (content, message) => expect(read(content)).rejects.toThrow(message));

// 表 in Shift-JIS and 功 in Big5 end in the byte of a backslash. The last is 表 in ISO-2022-JP.
test.each(['\x95\\', '\x95\\x', '\xa5\\ a', '\x1b$BI=\x1b(B'])('%j is blamed on its code page', (text) => {
  const bytes = Buffer.from(`{\n"description": "${text}",\n"version": 1 }`, 'latin1');
  expect(() => parseFlowgraph(bytes, 'a.json')).toThrow(/a.json:2: .*Save the file as UTF-8/);
});

test('a code page in a comment is not blamed for another fault', () => {
  expect(() => parseFlowgraph(Buffer.from('// \x95\\\n{"a": "C:\\x"}', 'latin1'))).toThrow(/backslash/);
});

test('SigMF metadata in Shift-JIS still opens', () => {
  const bytes = Buffer.from('{"global": {"core:description": "\x95\\", "core:sample_rate": 5}}', 'latin1');
  expect(parseMetadata(bytes, 'a')).toMatchObject({ global: { 'core:sample_rate': 5 }, isGarbled: true });
});

test('prefixes work in JSON on a command line, and in any numeric parameter', () => {
  expect(parseValue('{"a": [30.72M, -1.5 kHz, 2e3], "5G": "5G"}', '')).toEqual({
    a: [30.72e6, -1500, 2000],
    '5G': '5G',
  });
  expect(parseValue('5G', '')).toBe('5G');
  expect(createLink({ preset: 'paper', spacingHz: '7.5k' }).spacingHz).toBe(7500);
});

test.runIf(existsSync('/dev/full'))('a full disk is told with the path', async () => {
  await expect(new AtomicFile('/dev/full').write('a')).rejects.toMatchObject({
    code: 'ENOSPC',
    message: expect.stringMatching(/"\/dev\/full": the disk is full/),
  });
});
