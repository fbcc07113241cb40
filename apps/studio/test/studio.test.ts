import { get } from 'node:http';
import { deflateSync } from 'node:zlib';
import { parseFlowgraph } from '@ncflow/all';
import { expect, test } from 'vitest';
import { example, ncflowJson, reference, scratch } from '#testing';
import { gallery } from '../src/model/gallery.js';
import { inChromium, serve, visit } from './browser.js';

const aclrOf = (wanted) =>
  reference('figures').find(({ block }) => JSON.stringify(block) === JSON.stringify(wanted)).aclrDb;

test('the server hands out its assets and the one file, to this machine alone', async () => {
  const at = scratch({ 'mine.json': example('psd'), 'other.json': '{}' });
  const url = await serve(at('mine.json'));
  const status = (path, headers = {}) =>
    new Promise((resolve) => get(url, { path, headers }, (response) => resolve(response.resume().statusCode)));
  expect(await (await fetch(`${url}opened.json`)).json()).toEqual(example('psd'));
  const statuses = [
    status('/'),
    status('/other.json'),
    status('/../cli/main.js'),
    status('/opened.json', { host: 'elsewhere.example' }),
  ];
  expect(await Promise.all(statuses)).toEqual([200, 404, 404, 403]);
});

inChromium('in Chromium', () => {
  test('a graph is built, its scheme swapped, run and saved, and the command gives the same numbers', async () => {
    const { page, block, button, wire, type, finished, figure, download } = await visit(await serve());
    await button('New').click();
    await button('bit-source').dragTo(page.getByRole('region', { name: 'Flowgraph' }), {
      targetPosition: { x: 100, y: 100 },
    });
    await type('symbols', '300');
    for (const name of ['mapper', 'ifft', 'cp-ins', 'td-smoo', 'aclr']) await type('Search blocks', name);
    await button('Lay out automatically').click();

    await block('cp-insert').click();
    await page.getByLabel('input from').selectOption('mapper');
    await page.locator('.bubble', { hasText: 'cp-insert takes symbols, but "mapper" gives subcarriers.' }).waitFor();
    expect(await page.locator('.react-flow__edge').count()).toBe(5);
    await page.getByLabel('input from').selectOption('');
    await expect.poll(() => page.locator('.react-flow__edge').count()).toBe(4);
    await wire('ifft', 'cp-insert');
    await finished();

    await block('td-smoother').click();
    expect(await page.getByLabel('length samples').getAttribute('placeholder')).toBe('144');
    await page.getByLabel('scheme').selectOption('nc-precoder');
    await page.getByLabel('order slider').fill('2');
    await page.getByText(`exact ${aclrOf({ type: 'nc-precoder', order: 2 }).toFixed(1)}`).waitFor();
    await finished();
    const at = scratch({ 'saved.json': await download('Save'), 'exported.ts': await download('Export TypeScript') });
    for (const file of ['saved.json', 'exported.ts']) {
      const { lowerDb, upperDb } = ncflowJson('run', at(file)).results.aclr;
      // Node and Chromium may round a sine or a logarithm differently.
      expect(await figure('aclr ACLR')).toBeCloseTo(Math.min(lowerDb, upperDb), 9);
    }

    await page.getByRole('tab', { name: 'Link' }).click();
    await page.getByLabel('preset').selectOption('lte-1.4');
    await button('Oversample 3 times', page.locator('.bubble')).click();
    await finished();

    await block('ifft').click();
    for (const [keys, count] of [
      ['Delete', 0],
      ['Control+z', 1],
      ['Control+Shift+z', 0],
    ]) {
      await page.keyboard.press(keys, { delay: 50 });
      await expect.poll(() => block('ifft').count(), { timeout: 10_000 }).toBe(count);
    }
    await page.reload();
    await block('mapper').waitFor();
    expect(await block('ifft').count()).toBe(0);
  });

  test("it opens running on the paper's link, pins curves, and exports what it shows", async () => {
    const { page, button, finished, figure, download } = await visit(await serve());
    await finished();
    const { results } = ncflowJson('run', scratch({ 'paper.ts': await download('Export TypeScript') })('paper.ts'));
    const ber = Object.values(results).find((result) => 'errors' in result);
    expect(await figure('ber BER')).toBe(ber.ber);
    expect(
      (await download('CSV', page.getByRole('figure', { name: 'Bit error rate' }))).trim().split('\n').length,
    ).toBe(10);

    await button('Pin curves').click();
    await page.getByLabel('length slider').fill('36');
    await page.getByText(`exact ${aclrOf({ type: 'td-smoother', order: 4, length: 36 }).toFixed(1)}`).waitFor();
    await button('Stop').click();
    const svg = await download('SVG', page.getByRole('figure', { name: 'Power spectral density' }));
    for (const label of ['Plain OFDM', 'Exact', 'N-continuous smoother, N = 4, L = 144 (pinned)'])
      expect(svg).toContain(label);
  });

  test('blocks and their messages stay in sight, and outdated results say so', async () => {
    const { page, block, wire, type } = await visit(await serve());
    const canvas = await page.getByRole('region', { name: 'Flowgraph' }).boundingBox();
    const isInSight = async (locator) => {
      const { x, y, width, height } = await locator.boundingBox();
      const [right, bottom] = [canvas.x + canvas.width, canvas.y + canvas.height];
      return x >= canvas.x && y >= canvas.y && x + width <= right && y + height <= bottom;
    };
    for (const [name, last] of [
      ['psd', 'psd'],
      ['paper', 'ber'],
    ]) {
      const label = gallery.find(({ document }) => document.name === `${name}.json`).title;
      await page.getByLabel('Examples').selectOption({ label });
      await page.locator('.name', { hasText: name }).waitFor();
      await expect.poll(() => isInSight(block(last)), { timeout: 10_000 }).toBe(true);
    }
    await page.getByLabel('Search blocks').fill('ifft');
    await block('cp').click();
    await page.keyboard.type('/wola');
    expect(await page.getByLabel('Search blocks').inputValue()).toBe('wola');
    await wire('map', 'psd');
    expect(await isInSight(page.locator('.bubble'))).toBe(true);

    await block('smooth').click();
    await page.getByRole('tab', { name: 'Link' }).click();
    await block('smooth').click();
    await page.getByLabel('scheme').selectOption('optimal-smoother');
    await page.locator('[data-stale=false] .headline').first().waitFor();
    await type('length samples', '2000');
    await expect
      .poll(
        () =>
          page
            .locator('.headline')
            .first()
            .evaluate((element) => getComputedStyle(element).opacity),
        { timeout: 10_000 },
      )
      .toBe('0.35');
    expect(await page.locator('output').textContent()).toBe('Starting…');
  });

  test('a file survives editing, a link and bad arrivals, with its comments and Node blocks', async () => {
    const id = '<img src=x onerror=alert(1)>';
    const text = `// Mine.
{
  "link": "paper", /* for now */
  "blocks": {
    "bits": { "type": "bit-source", "symbols": 50 }, "map": { "type": "mapper" }, "ifft": { "type": "ifft" }, "cp": { "type": "cp-insert" },
    "smooth": { "type": "td-smoother", "order": 4 }, // The one to tune.
    "${id}": { "type": "psd-sink" },
    "iq": { "type": "iq-sink", "path": "out.cf32" },
    "own": { "type": "my-sink", "gain": [1, 2] },
  },
  "connections": [["bits", "map", "ifft", "cp", "smooth", "${id}"], ["smooth", "iq"], ["smooth", "own"]],
}`;
    const url = await serve(scratch({ 'mine.json': Buffer.from(`\ufeff${text}`, 'utf16le') })('mine.json'));
    const { page, block, button, type, open, finished, download } = await visit(url);
    await block('iq').getByText('needs Node').waitFor();
    await finished();
    expect([await download('Save'), await page.locator('img').count()]).toEqual([text, 0]);

    await type('order', '99');
    await page.locator('.bubble', { hasText: 'order: expected a whole number from 0 to 32, not 99.' }).waitFor();
    await type('order', '2');
    await page.reload();
    const edited = await download('Save');
    expect(edited).toBe(text.replace('"order": 4', '"order": 2'));

    const bomb = deflateSync(Buffer.alloc(2 ** 26, ' ')).toString('base64url');
    const arrivals = [
      [() => open('broken.json', '{ "blocks": '), 'broken.json:1: not valid JSON'],
      [() => open('huge.json', ' '.repeat(5e6)), 'the limit is 4 MB'],
      [() => page.goto(`${url}#v1=eJxL`), 'The link is damaged'],
      [() => page.goto(`${url}#v1=${bomb}`), 'shared.json: too large'],
    ];
    for (const [arrive, message] of arrivals) {
      await arrive();
      await page.getByRole('alert').getByText(message).waitFor();
    }
    expect(await download('Save')).toBe(edited);

    await button('Share').click();
    await page.getByText('on the clipboard').waitFor();
    const guest = await visit(await page.evaluate(() => navigator.clipboard.readText()));
    await guest.block('own').waitFor();
    expect(parseFlowgraph(await guest.download('Save')).flowgraph.blocks.smooth.order).toBe(2);
  });
});
