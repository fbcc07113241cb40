import { describe, expect, it } from 'vitest';
import { chartToCsv, tableToCsv } from '../src/draw/csv.js';
import { formatNumber } from '../src/draw/format.js';
import { tableToText } from '../src/draw/text-table.js';

describe('formatNumber', () => {
  it.each([
    [123_456_789, '123456789'],
    [0.001_754_32, '1.754e-3'],
    [-12.3456, '-12.35'],
    [0.5, '0.5'],
    [12_345.6, '12346'],
    [1.234_56e20, '1.235e+20'],
    [-Infinity, '-Infinity'],
  ])('shows %d as %s', (value, text) => expect(formatNumber(value)).toBe(text));
});

describe('CSV', () => {
  it('lists a chart at full precision, with units and intervals', () => {
    const csv = chartToCsv({
      title: '',
      x: { label: 'SNR', unit: 'dB' },
      y: { label: 'EVM', unit: '%' },
      series: [
        { label: 'N = 2, L = 36', x: [-1], y: [1 / 3], intervals: [[0.25, 0.5]] },
        { label: 'theory', x: [0], y: [1e-9] },
      ],
    });
    expect(csv.split('\n')).toEqual([
      'series,SNR (dB),EVM (%),EVM low (%),EVM high (%)',
      '"N = 2, L = 36",-1,0.3333333333333333,0.25,0.5',
      'theory,0,1e-9,,',
      '',
    ]);
  });

  it('defuses formulas in text and leaves numbers alone', () => {
    const rows = [
      ['=1+1', -3],
      ['-x', null],
      ['@"a"\nb', true],
    ];
    expect(tableToCsv({ columns: ['+id', 'value'], rows })).toBe(`'+id,value\n'=1+1,-3\n'-x,\n"'@""a""\nb",true\n`);
  });
});

describe('tableToText', () => {
  it('aligns numbers to the right and neutralises control characters', () => {
    const rows = [
      ['a\u001b[2J\nb', 0.001_754_3],
      ['日本', 12],
      ['none', null],
    ];
    expect(tableToText({ columns: ['id', 'ber'], rows }).split('\n')).toEqual([
      'id            ber',
      '-------  --------',
      'a\ufffd[2J b  1.754e-3',
      '日本           12',
      'none            –',
    ]);
  });
});
