import { expect, it } from 'vitest';
import { example, ncflow, ncflowJson, scratch } from '#testing';

it("counts operations on a file's link, with its settings", () => {
  const file = scratch({ 'ber.json': { ...example('ber'), blocks: { mine: { type: 'from-a-plugin' } } } })('ber.json');
  const settings = ['link.fftSize=64', 'link.cpLength=8', 'link.subcarriers=[[-8,7]]'].flatMap((text) => [
    '--set',
    text,
  ]);
  const { costs, length } = ncflowJson('complexity', file, ...settings, '--order', '1', '--iterations', '1');
  expect([length, costs.precoder.paper.table, costs.recovery.paper.table]).toEqual([8, 8 * 16 ** 2, 16 * 2 * 16]);
});

it('refuses a setting that the counts would ignore', () => {
  const { status, stderr } = ncflow('complexity', '--set', 'smooth.order=2');
  expect(status).not.toBe(0);
  expect(stderr).toContain('only the link can be set here');
});

it('refuses a report that cannot be written before it simulates', () => {
  const { status, stdout, stderr } = ncflow('reproduce', '--out', scratch({ taken: '' })('taken'));
  expect([status === 0, stdout]).toEqual([false, '']);
  expect(stderr).toContain('taken');
});

it("compares schemes on a file's channel and another link", () => {
  const file = scratch({ 'ber.json': example('ber') })('ber.json');
  const link = '{"preset":"paper","fftSize":128,"cpLength":16,"subcarriers":[[-16,15]]}';
  const result = ncflowJson('compare', file, '--link', link, '--scheme', 'wola', '--workers', '1');
  expect(result).toMatchObject({ formatVersion: 1, link: { fftSize: 128 }, channel: { type: 'eva-channel' } });
  expect(result.schemes.map(({ label }: { label: string }) => label)).toEqual(['Plain OFDM', 'wola']);
});

it('finds the Eb/N0 that a code needs, and no loss for a smoother that stays in the CP', () => {
  const link = ['--channel', 'bypass', '--set', 'link.modulation=qpsk', '--symbols', '400'];
  const { code, schemes } = ncflowJson('compare', ...link, '--scheme', 'td-smoother', '--code-rate', '1/2');
  expect([code.k, code.n]).toEqual([512, 1024]);
  // No code of this length reaches 1% under about 1 dB. The published curve for k = 500 is at 1.9% at 1.75 dB.
  expect(code.plainEbN0.at1PercentDb).toBeGreaterThan(1);
  expect(code.plainEbN0.at1PercentDb).toBeLessThan(2);
  expect(code.plainEbN0.at10PercentDb).toBeLessThan(code.plainEbN0.at1PercentDb);
  expect(schemes[1].codedLoss).toEqual({ at10PercentDb: 0, at1PercentDb: 0 });
});
