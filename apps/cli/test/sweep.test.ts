import { readdirSync, readFileSync } from 'node:fs';
import { runSweep } from '@ncflow/all';
import { expect, test } from 'vitest';
import { example, fromRoot, ncflow, ncflowJson, scratch } from '#testing';

test('threads give exactly what one thread gives, and --out writes it all', async () => {
  const at = scratch();
  const flags = [
    '--vary',
    'noise.ebN0Db=10:15:40',
    '--vary',
    'smooth=bypass,{"type":"td-smoother","order":2}',
    '--min-errors',
    '300',
    '--min-draws',
    '1',
    '--max-symbols',
    '1100',
  ];
  const printed = ncflowJson('sweep', fromRoot('examples/ber.json'), ...flags, '--workers', '3', '--out', at());
  const vary = { 'noise.ebN0Db': [10, 25, 40], smooth: ['bypass', { type: 'td-smoother', order: 2 }] };
  expect(printed).toEqual(
    await runSweep(example('ber'), { vary, minErrors: 300, minDraws: 1, maxSymbols: 1100, workers: 1, onWarning() {} }),
  );
  expect(readdirSync(at())).toEqual(expect.arrayContaining(['ber.png', 'ber.svg', 'report.html', 'results.json']));
  expect(readFileSync(at('results.csv'), 'utf8')).toContain(
    `10,td-smoother order=2,256,errors,262144,${printed.points[1].results.ber.errors},`,
  );
});

test("threads load a user's blocks and merge their sink, and name the block that fails", () => {
  const at = scratch({
    'p.mjs': `import { defineBlock, z } from 'ncflow';
      export const counter = defineBlock({ type: 'counter', input: 'samples', params: { fail: z.boolean() }, merge: (a, b) => a + b,
        create({ fail }) { let n = 0; console.log('noisy');
          return { process(chunk) { if (fail) throw new Error('as asked'); n += chunk.symbolCount; }, flush: () => n }; } });`,
  });
  const args = [
    'sweep',
    fromRoot('examples/psd.json'),
    '--plugin',
    at('p.mjs'),
    '--set',
    'psd=counter',
    '--max-symbols',
    '700',
    '--workers',
    '2',
  ];
  expect(ncflowJson(...args, '--vary', 'psd.fail=false').points[0].results).toEqual({ psd: 700 });
  expect(ncflow(...args, '--vary', 'psd.fail=true')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: block "psd": as asked'),
  });
});

const withSink = (at, plugin) => [
  'sweep',
  fromRoot('examples/psd.json'),
  '--plugin',
  at(plugin),
  '--set',
  'psd=mine',
  '--max-symbols',
  '300',
  '--workers',
  '2',
];
const sinkThat = (kernel, imports = '') => `import { defineBlock } from 'ncflow'; ${imports}
  export const mine = defineBlock({ type: 'mine', input: 'samples', merge: (a) => a, create: () => ({ process() {}, ${kernel} }) });`;

test('a sink that never settles fails a sweep on threads, and one that is only slow does not', () => {
  const at = scratch({
    'never.mjs': sinkThat('flush: () => new Promise(() => {})'),
    'slow.mjs': sinkThat('flush: () => new Promise((resolve) => setTimeout(resolve, 100, 7))'),
  });
  expect(ncflow(...withSink(at, 'never.mjs'))).toMatchObject({ status: 1, stderr: expect.stringContaining('stalled') });
  expect(ncflowJson(...withSink(at, 'slow.mjs')).points[0].results).toEqual({ psd: 7 });
});

test("threads run a plugin's local imports as first read, or fail if CommonJS has changed", () => {
  const edit = (name, text) =>
    `import { writeFileSync } from 'node:fs'; writeFileSync(new URL('${name}', import.meta.url), '${text}');`;
  const at = scratch({
    'early.mjs': 'export default 1',
    'late.mjs': 'export default 10',
    'old.cjs': 'module.exports = 1',
    'p.mjs': sinkThat(
      "flush: async () => early + (await import('./late.mjs')).default",
      `import early from './early.mjs'; ${edit('early.mjs', 'export default 2')} writeFileSync(new URL('late.mjs', import.meta.url), 'export default 20');`,
    ),
    'q.mjs': sinkThat('flush: () => old', `import old from './old.cjs'; ${edit('old.cjs', 'module.exports = 2')}`),
  });
  expect(ncflowJson(...withSink(at, 'p.mjs')).points[0].results).toEqual({ psd: 11 });
  expect(ncflow(...withSink(at, 'q.mjs'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('old.cjs" has changed'),
  });
});

test.each([
  ['run', 'examples/psd.json'],
  ['analyze', 'examples/psd.json'],
  ['report', 'tools/test/released/journal/results.json'],
])("%s --out leaves a sweep's folder alone", (command, file) => {
  const at = scratch({ 'journal.jsonl': '', 'results.json': 'days of work' });
  expect(ncflow(command, fromRoot(file), '--out', at())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('belongs to a sweep'),
  });
  expect([readdirSync(at()).length, readFileSync(at('results.json'), 'utf8')]).toEqual([2, 'days of work']);
});
