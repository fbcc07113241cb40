import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import './packages/dsp/compile-kernels.mjs';

const root = fileURLToPath(new URL('.', import.meta.url));

function sourceOf(specifier: string): string | undefined {
  const [, name, entry = 'index'] = specifier.split('/');
  return ['packages', 'packages/blocks'].map((folder) => `${root}${folder}/${name}/src/${entry}.ts`).find(existsSync);
}

export default defineConfig({
  plugins: [{ name: 'sources', enforce: 'pre', resolveId: (id) => (id.startsWith('@ncflow/') ? sourceOf(id) : null) }],
  resolve: {
    alias: [
      { find: /^#testing$/, replacement: `${root}tools/test/support/index.ts` },
      { find: /^#node-blocks$/, replacement: `${root}packages/io/src/blocks.ts` },
    ],
  },
  test: {
    include: ['{packages,packages/blocks,apps}/*/test/**/*.test.ts', 'tools/test/*.test.ts'],
    testTimeout: 120_000,
    pool: 'forks',
    // Many tests wait for a server, a browser or a signal, so one more than the usual two cores keeps both busy.
    maxWorkers: 3,
    isolate: false,
  },
});
