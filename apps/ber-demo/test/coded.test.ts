import { expect, test, vi } from 'vitest';
import { scratch } from '#testing';
import { BLOCKS_BY_ROUND } from '../../../packages/schemes/src/coded-loss.js';

// The demo runs in this process, on one thread and few blocks: at full size it takes half a minute.
vi.mock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 1 }));
vi.mock('@ncflow/command', async (original) => ({
  ...(await original()),
  runCommand: (program) =>
    program.parseAsync(
      ['--code-rate', '1/2', '--orders', '1', '--ebn0', '0,14', '--symbols', '20', '--out', scratch()()],
      { from: 'user' },
    ),
  showReport: vi.fn(),
}));

test('--code-rate decodes the errors away, and adds the losses after error correction', async () => {
  BLOCKS_BY_ROUND.splice(0, 3, 6, 12);
  const { runDemo } = await import('../src/error-rates.js');
  await runDemo(new URL('../flowgraph.json', import.meta.url));
  const { showReport } = await import('@ncflow/command');
  const [{ intro, sections }] = showReport.mock.calls[0];
  const [counts, coded] = ['counts', 'coded'].map((name) => sections.find((section) => section.name === name));
  expect(intro).toContain('Eb/N0 of information bits');
  // With no code, Rayleigh's closed form has 1.8% of the bits wrong at 14 dB. At 0 dB, no code of this rate can work.
  const [[, , , errorsAt0], [, , , errorsAt14]] = counts.table.rows;
  expect([errorsAt0 > 1000, errorsAt14]).toEqual([true, 0]);
  expect(coded.text).toContain('512 bits in 1024');
  expect(coded.table.rows).toHaveLength(6);
  expect(coded.table.rows[0]).toEqual(['Plain OFDM', 0, 0]);
});
