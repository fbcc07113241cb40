import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Chart, InputError } from '@ncflow/core';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { type Report, type Section, writeReport } from '../src/index.js';
import { checkReport } from '../src/internal.js';

const series = [{ label: 'a', x: [0, 1], y: [1, 2] }];
const chart: Chart = { title: 'PSD', x: { label: 'x' }, y: { label: 'y' }, series };
const table = { columns: ['n'], rows: [[1]] };
const reportOf = (...sections: Section[]): Report => ({ title: 'Report', sections });

let folder: string;
const at = (name: string): string => join(folder, name);
const listing = (): string[] => fs.readdirSync(folder).sort();

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'ncflow-'));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

describe('writeReport', () => {
  it('writes the page and each section’s files', async () => {
    const report = reportOf({ name: 'psd', chart, table }, { name: 'aclr', table });
    expect(await writeReport(report, folder, { extraFiles: { 'run.json': '{}' } })).toBe(at('report.html'));
    expect(listing()).toEqual([
      'aclr.csv',
      'psd-table.csv',
      'psd.csv',
      'psd.png',
      'psd.svg',
      'report.html',
      'run.json',
    ]);
    const pngWidth = fs.readFileSync(at('psd.png')).readUInt32BE(16);
    expect(fs.readFileSync(at('psd.svg'), 'utf8')).toContain(`width="${pngWidth / 2}"`);
  });

  it('draws text in the PNG, from SVG that a strict XML parser accepts', async () => {
    const titles = ['a & <b> "c" \0\u001b\ud800\uffff\u00a0', 'other'];
    await writeReport(reportOf(...titles.map((title) => ({ name: 'c', chart: { ...chart, title } }))), folder);
    expect(fs.readFileSync(at('c.png')).equals(fs.readFileSync(at('c-2.png')))).toBe(false);
  });

  it('makes names safe and unique', async () => {
    const names = ['../up', 'A', 'a', '', 'nul', 'data', 'x'.repeat(300)];
    await writeReport(reportOf(...names.map((name) => ({ name, table }))), folder, { extraFiles: { 'DATA.csv': '' } });
    const stems = ['up', 'A', 'a-2', 'section', 'nul_', 'data-2', 'DATA', 'x'.repeat(56)];
    expect(listing()).toEqual(['report.html', ...stems.map((stem) => `${stem}.csv`)].sort());
  });

  it.each(['../out.json', 'Report.html'])('refuses an extra file named %s', async (name) => {
    await expect(writeReport(reportOf(), at('out'), { extraFiles: { [name]: '' } })).rejects.toThrow(InputError);
    expect(listing()).toEqual([]);
  });

  it('refuses to overwrite a protected file under another name', async () => {
    fs.writeFileSync(at('input'), 'precious');
    fs.symlinkSync('input', at('ber.csv'));
    const writing = writeReport(reportOf({ name: 'ber', table }), folder, { protect: [at('input')] });
    await expect(writing).rejects.toThrow(InputError);
    expect(listing()).toEqual(['ber.csv', 'input']);
    expect(fs.readFileSync(at('input'), 'utf8')).toBe('precious');
  });

  it('leaves earlier outputs alone when a write fails', async () => {
    fs.writeFileSync(at('first'), 'old');
    const extraFiles = { first: 'new', unwritable: 5 as never };
    await expect(writeReport(reportOf(), folder, { extraFiles })).rejects.toThrow();
    expect(listing()).toEqual(['first']);
    expect(fs.readFileSync(at('first'), 'utf8')).toBe('old');
  });
});

it('checks a directory without creating it', () => {
  checkReport({ title: '', sections: [] }, at('new/deep'));
  expect(listing()).toEqual([]);
  fs.writeFileSync(at('file'), '');
  expect(() => checkReport({ title: '', sections: [] }, at('file'))).toThrow(/is a file/);
});

it('loads no chart library on import', async () => {
  const libraries = ['@observablehq/plot', 'linkedom/worker', '@resvg/resvg-js'];
  const load = vi.fn(() => ({}));
  vi.resetModules();
  for (const library of libraries) vi.doMock(library, load);
  try {
    await import('../src/index.js');
    await import('../src/internal.js');
    await import('../src/draw.js');
    expect(load).not.toHaveBeenCalled();
  } finally {
    for (const library of libraries) vi.doUnmock(library);
    vi.resetModules();
  }
});
