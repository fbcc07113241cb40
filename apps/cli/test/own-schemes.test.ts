import { readdirSync, readFileSync } from 'node:fs';
import { bitSource, cpInsert, defineBlock, ifft, mapper, transitionKernel } from '@ncflow/all';
import { describe, expect, test } from 'vitest';
import { collect, expectClose, fromRoot, ncflowJson, node, range, scratch, smallLink } from '#testing';

const link = { ...smallLink, cpLength: [16, 12] };
const HOME = fromRoot('packages/blocks/smoothing/src/');

/** These files and those that they import, as a user would have them. */
function copiesOf(names, copies = {}) {
  for (const name of names.filter((each) => !copies[each])) {
    const text = readFileSync(HOME + name, 'utf8');
    copies[name] = text
      .replace(/'@ncflow\/(core\/kit|[\w/]+)'/g, (_, path) => `'ncflow/${path === 'core/kit' ? 'core' : path}'`)
      .replace(/(?<=defineBlock\(\{\s+type: ')/, 'my-');
    copiesOf(
      [...text.matchAll(/from '\.\/(.*)\.js'/g)].map(([, path]) => `${path}.ts`),
      copies,
    );
  }
  return copies;
}

const flowgraph = (chain) => {
  const blocks = { bits: { type: 'bit-source', symbols: 70 }, map: { type: 'mapper' }, ...chain };
  return { version: 1, link, blocks, connections: [Object.keys(blocks)] };
};
const ofdm = { ifft: { type: 'ifft' }, cp: { type: 'cp-insert' } };

describe('copies of built-in schemes, loaded as plugins', () => {
  const files = {
    ...copiesOf(['td-smoother.ts', 'wola.ts']),
    'plugin.ts': "export * from './td-smoother.js';\nexport * from './wola.js';",
  };
  /** What `read` gets from the built-in block, and from its copy. */
  const both = (block, sink, read) =>
    ['', 'my-'].map((prefix) => {
      const smooth = { ...block, type: prefix + block.type };
      const at = scratch({ ...files, 'graph.json': flowgraph({ ...ofdm, smooth, sink }) });
      return read([at('graph.json'), ...(prefix ? ['--plugin', at('plugin.ts')] : [])], at);
    });
  const short = { type: 'td-smoother', order: 2, length: 12 };
  const psd = { type: 'psd-sink', segment: 64 };

  test('import only what users can', () => {
    const imports = Object.values(files).flatMap((text) => text.match(/(?<=from ')[^.][^']*/g) ?? []);
    expect([...new Set(imports)].sort()).toEqual(['ml-matrix', 'ncflow/core', 'ncflow/dsp']);
  });

  test.each([{ type: 'wola' }, short, { ...short, length: 'full' }])(
    '%j gives the same samples and analysis',
    (block) => {
      const [samples, copied] = both(block, { type: 'iq-sink', path: 'out.cf64', datatype: 'cf64_le' }, (args, at) => {
        ncflowJson('run', ...args);
        return readFileSync(at('out.cf64'));
      });
      expect(samples.length).toBeGreaterThanOrEqual(16 * 70 * (64 + 14));
      expect(copied.equals(samples)).toBe(true);
      const [exact, exactOfCopy] = both(block, psd, (args) => ncflowJson('analyze', ...args).results);
      expect(exact).toHaveProperty('sink');
      expect(exactOfCopy).toEqual(exact);
    },
  );

  test('a transition exports the same matrices and test vector', () => {
    const [arrays, copied] = both(short, psd, (args, at) => {
      ncflowJson('export', ...args, '--out', at('out'));
      expect(readdirSync(at('out')).filter((name) => name.endsWith('.npy'))).toHaveLength(6);
      return JSON.parse(readFileSync(at('out/smoother.json'), 'utf8')).arrays;
    });
    expect(arrays.shapes.shape).toEqual([12, 3]);
    expect(copied).toEqual(arrays);
  });
});

test('the example smoother closes each step, and nc-recovery undoes the example precoder', () => {
  const script = `
    import { bitSource, cpInsert, ifft, mapper, ncRecovery } from 'ncflow';
    import { collect, testBlock } from 'ncflow/testing';
    const { loadPlugins } = await import('./dist/io/internal.js');
    const [stepSmoother, zeroEndPrecoder] = await loadPlugins(['examples/my-schemes.ts']);
    const points = bitSource({ link: ${JSON.stringify({ ...smallLink, modulation: 'qpsk' })}, symbols: 9 }).pipe(mapper());
    const runs = [
      testBlock(points.pipe(ifft(), cpInsert()), stepSmoother({ length: 8 })),
      collect(points),
      testBlock(points, zeroEndPrecoder()),
      collect(points.pipe(zeroEndPrecoder(), ncRecovery())),
    ];
    console.log(JSON.stringify((await Promise.all(runs)).map(({ data }) => [...data])));`;
  const { stdout, stderr, status } = node(['--input-type=module', '-e', script], { cwd: fromRoot('') });
  expect(status, stderr).toBe(0);
  const [samples, sent, precoded, recovered] = JSON.parse(stdout);
  const at = (sample) => samples.slice(2 * sample, 2 * sample + 2);
  // A symbol would run on into the first sample of its body.
  for (const i of range(9)) expectClose(at(76 * (i + 1)), at(76 * i + 12), 1e-12);
  expect(precoded).not.toEqual(sent);
  expectClose(recovered, sent, 1e-12);
});

test.each([
  [{ end: [3, 1] }, 'needs a row for each of the'],
  [{ shapes: [8, 2] }, 'equally many columns, not 2 and 1'],
  [{ shapes: [77, 1] }, 'Use at most 76'],
])('a transition of the wrong size is refused: %j', async (sizes, message) => {
  const zeros = ([rows, columns]) => ({ rows, columns, data: new Float64Array(2 * rows * columns) });
  const block = defineBlock({
    type: 'wrong',
    input: 'samples',
    output: 'samples',
    needs: ['ifftPoints'],
    create(_, context) {
      const { shapes = [8, 1], end = [context.link.carriers.length, 1] } = sizes;
      return transitionKernel({ shapes: zeros(shapes), end: zeros(end) }, context);
    },
  });
  const samples = bitSource({ link, symbols: 2 }).pipe(mapper(), ifft(), cpInsert(), block());
  await expect(collect(samples)).rejects.toThrow(message);
});

test('export names a smoother that is inside a transmitter', () => {
  const scheme = { type: 'td-smoother', order: 2, length: 12 };
  const blocks = {
    bits: { type: 'bit-source', symbols: 1 },
    tx: { type: 'ofdm-transmitter', scheme },
    psd: { type: 'psd-sink' },
  };
  const at = scratch({ 'graph.json': { version: 1, link, blocks, connections: [Object.keys(blocks)] } });
  ncflowJson('export', at('graph.json'), '--out', at('out'));
  expect(JSON.parse(readFileSync(at('out/smoother.json'), 'utf8')).block).toMatchObject(scheme);
});
