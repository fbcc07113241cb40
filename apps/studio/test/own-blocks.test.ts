import { expect, test } from 'vitest';
import { ncflow, scratch } from '#testing';
import { inChromium, serve, visit } from './browser.js';

const files = {
  'gain.ts': 'export const GAIN: number = 1.5; // </script>',
  'plugin.ts': `import { defineBlock, z } from 'ncflow';
    import { GAIN } from './gain.js';
    export const louder = defineBlock({
      type: 'louder', description: 'Scales.', input: 'samples', output: 'samples', scheme: { name: 'Louder' },
      params: { times: z.number().default(1) },
      create: ({ times }) => ({ process: (chunk) => ({ ...chunk, data: chunk.data.map((x) => x * GAIN ** times) }) }),
    });`,
  'link.json': {
    link: 'paper',
    definitions: { wire: { blocks: { idle: { type: 'bypass' } }, connections: [['in', 'idle', 'out']] } },
    blocks: {
      bits: { type: 'bit-source', symbols: 50 },
      tx: { type: 'ofdm-transmitter', scheme: 'louder' },
      wire: { type: 'wire' },
      psd: { type: 'psd-sink' },
      demod: { type: 'fft-demod' },
      evm: { type: 'evm-sink' },
    },
    connections: [
      ['bits', 'tx', 'wire', 'demod', 'evm'],
      ['wire', 'psd'],
    ],
  },
};

test('a plugin that needs Node is refused', () => {
  const at = scratch({ ...files, 'gain.ts': "import { EOL } from 'node:os'; export const GAIN = EOL.length;" });
  expect(ncflow('studio', '--plugin', at('plugin.ts'), '--port', '0', '--no-open')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/gain.ts.*"node:os"/),
  });
});

inChromium('own blocks in a browser', () => {
  test("a plugin's scheme runs in a transmitter, beside a definition", async () => {
    const at = scratch(files);
    const { page, block, finished, figure, type, open, download } = await visit(
      await serve(at('link.json'), '--plugin', at('plugin.ts')),
    );
    const evm = () => expect.poll(() => figure('evm EVM'), { timeout: 20_000 });
    await block('tx').waitFor();
    await evm().toBeCloseTo(50, 6);
    await type('times', '2');
    await evm().toBeCloseTo(125, 6);
    expect(await page.locator('[data-level=error]').count()).toBe(0);
    const saved = JSON.parse(await download('Save'));
    expect([saved.definitions, saved.blocks.tx.scheme]).toEqual([
      files['link.json'].definitions,
      { type: 'louder', times: 2 },
    ]);
    expect(await download('Export TypeScript')).toContain('"definitions"');

    await page.getByLabel('scheme').selectOption({ label: 'Cross-fade (WOLA)' });
    await page.getByLabel(/^length samples/).fill('9999');
    await page.keyboard.press('Enter');
    await block('tx').locator('[data-level=error]').waitFor();

    await open('results.json', JSON.stringify({ formatVersion: 1, candidates: [] }));
    await page.getByText('holds results, with no flowgraph').waitFor();
    await open('results.json', ncflow('run', at('link.json'), '--plugin', at('plugin.ts'), '--json').stdout);
    await evm().toBeCloseTo(50, 6);
    await finished();
  }, 60_000);
});
