import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { measureRecording, runFlowgraph } from '@ncflow/all';
import { expect, test } from 'vitest';
import { example, expectClose, fromRoot, scratch, smallLink } from '#testing';
import { errorCurves } from '../src/engine/error-curve.js';
import { gallery } from '../src/model/gallery.js';
import { inChromium, serve, visit } from './browser.js';

const PINS = 'ncflow-studio-pins-v1';

test('the gallery has every example that touches no file', () => {
  const names = readdirSync(fromRoot('examples')).filter((name) => name.endsWith('.json'));
  const isForBrowser = (name) => Object.values(example(basename(name, '.json')).blocks).every(({ path }) => !path);
  expect(gallery.map(({ document }) => document.name).sort()).toEqual(names.filter(isForBrowser).sort());
});

test.each([
  [2, 4],
  [9, 10],
  [30, 40],
  [99, 40],
])('errors that end at %d dB are drawn up to %d dB', async (cleanDb, lastDb) => {
  const count = async (levelDb) =>
    levelDb < cleanDb ? { ber: 0.1, interval: [0.1, 0.1] } : { ber: 0, interval: [0, 1e-3] };
  const curves = [];
  for await (const curve of errorCurves(count)) curves.push(curve);
  const { domain, series } = curves.at(-1);
  expect([domain, series[0].x.length, series[0].x.at(-1)]).toEqual([[0, lastDb], 9, lastDb]);
});

/** How many pixels of the first chart have a colour, which its axes and grid do not. */
const colouredPixels = (page) =>
  page
    .locator('[data-stale=false] canvas')
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) if (data[i + 3] > 200 && Math.abs(data[i] - data[i + 2]) > 60) count++;
      return count;
    });

inChromium('results in Chromium', () => {
  test('it opens on two spectra, pins outlive a reload, and every example draws', async () => {
    const { page, button } = await visit(await serve());
    const legend = () => page.locator('[data-role=spectrum] .legend li').allTextContents();
    const listed = () => expect.poll(legend, { timeout: 30_000 });
    await listed().toEqual(expect.arrayContaining([expect.stringMatching(/^N-continuous smoother/), 'Plain OFDM']));
    await button('Pin curves').click();
    await page.evaluate((key) => {
      const stored = JSON.parse(localStorage[key]);
      localStorage[key] = JSON.stringify({ ...stored, pins: [{ label: 'Damaged', curves: [{}] }, ...stored.pins] });
    }, PINS);
    await page.reload();
    await page.getByRole('alert').getByText('Some pinned curves were damaged').waitFor();
    await listed().toContain('N-continuous smoother, N = 4, L = 144 (pinned)');

    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      };
    });
    await button('Pin curves').click();
    await page.getByRole('alert').getByText('no room to keep').waitFor();
    await listed().toContain('N-continuous smoother, N = 4, L = 144 (2) (pinned)');
    for (const _ of [1, 2]) await page.locator('.pin').first().click();

    for (const { title, document } of gallery.toReversed()) {
      await page.getByLabel('Examples').selectOption({ label: title });
      await page.locator('.name', { hasText: document.name }).waitFor();
      await expect.poll(() => colouredPixels(page), { timeout: 30_000, message: title }).toBeGreaterThan(5);
      if (document.name === 'nr.json') await page.locator('.verdict[data-status=pass]').waitFor();
      expect(await page.locator('[data-level=warning]').count(), title).toBe(0);
    }
  });

  test('a recording gives the numbers of the command, and leaves the flowgraph as it was', async () => {
    const at = scratch({ 'odd.bin': 'fLaC\0\0\0"' });
    const names = ['a.sigmf-meta', 'b.sigmf', 'c.wav', 'd.npy', 'e.cf32'];
    const sinks = Object.fromEntries(names.map((name, i) => [`out${i}`, { type: 'iq-sink', path: at(name) }]));
    const blocks = { bits: { type: 'bit-source', symbols: 500 }, tx: { type: 'ofdm-transmitter' }, ...sinks };
    const connections = [['bits', 'tx'], ...Object.keys(sinks).map((id) => ['tx', id])];
    await runFlowgraph({ link: { ...smallLink, oversample: 4 }, blocks, connections });

    const { page, button, open, download } = await visit(await serve());
    await button('Stop').click();
    const before = await download('Save');
    const give = (name, content = readFileSync(at(name))) => open(name, content);
    const said = (text) => page.getByRole('alert').getByText(text).waitFor();
    async function expectAsCommand(shown, name = shown, options = {}) {
      await page.getByRole('heading', { name: shown }).waitFor();
      const { results } = JSON.parse(await download('Save as JSON'));
      const figuresOf = ({ aclr, occupied, papr, psd }) => [
        ...[aclr.lowerDb, aclr.upperDb, occupied.bandwidthHz, papr.paprDb],
        ...psd.densityDb,
      ];
      // Node and Chromium may round a sine or a logarithm differently.
      expectClose(figuresOf(results), figuresOf((await measureRecording(at(name), options)).results), 1e-6);
    }

    await give('a.sigmf-meta');
    await said('"a.sigmf-data" is needed too');
    await give('a.sigmf-data');
    await expectAsCommand('a.sigmf-meta');
    await give('b.sigmf');
    await expectAsCommand('b.sigmf');
    const packed = gzipSync(readFileSync(at('c.wav')));
    await give('c.wav.gz', packed);
    await expectAsCommand('c.wav.gz', 'c.wav');
    await give('cut.wav.gz', packed.subarray(0, -99));
    await said('cut or damaged');
    await give('d.npy');
    await said('what its sample rate is');
    await page.keyboard.type('2M\n');
    await expectAsCommand('d.npy', 'd.npy', { sampleRateHz: 2e6 });
    await give('e.dat', readFileSync(at('e.cf32')));
    await said('what its datatype is');
    await page.getByLabel('Datatype').fill('cf32');
    await page.getByLabel('Sample rate').fill('2M');
    await button('Measure').click();
    await expectAsCommand('e.dat', 'e.cf32', { sampleRateHz: 2e6 });
    await give('odd.bin');
    await said('is audio');

    await page.keyboard.press('Delete');
    await button('Back to the flowgraph').click();
    expect(await download('Save')).toBe(before);
  });
});
