import { accessSync, constants, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { lacks, startNcflow, until } from '#testing';

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find(isProgram);

let browser: Browser;

/** Tests that `visit` pages. They share one browser. */
export const inChromium = (name, tests) =>
  describe.skipIf(lacks(executablePath, "the studio's need Chromium on the PATH (apt-get install chromium)."))(
    name,
    () => {
      beforeAll(async () => {
        browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
      }, 60_000);
      afterAll(() => browser.close());
      tests();
    },
  );

export async function serve(...args) {
  const { output } = startNcflow(['studio', ...args, '--port', '0', '--no-open']);
  return (await until(() => output.stdout.match(/http:\S+/)))[0];
}

/** A page on the studio, which must raise no error and ask nothing of any other server. */
export async function visit(url) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const faults = [];
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on(
    'request',
    (request) =>
      /^(blob|data):/.test(request.url()) ||
      request.url().startsWith(new URL(url).origin) ||
      faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);

  const block = (id) => page.locator(`.react-flow__node[data-id="${id}"]`);
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  return {
    page,
    block,
    button,
    finished: () => page.locator('output[data-state=finished]').waitFor({ timeout: 60_000 }),
    figure: async (name) => Number(await page.locator(`[data-figure="${name}"]`).getAttribute('value')),
    wire: (from, to) => block(from).locator('.source').dragTo(block(to).locator('.target').first(), { steps: 3 }),
    type: async (label, text) => {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
    open: (name, content) =>
      page
        .locator('input[type=file]')
        .setInputFiles({ name, mimeType: 'application/json', buffer: Buffer.from(content) }),
    async download(name, within = page) {
      const [file] = await Promise.all([page.waitForEvent('download'), button(name, within).click()]);
      return readFileSync(await file.path(), 'utf8');
    },
  };
}
