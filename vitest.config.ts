import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import './packages/dsp/compile-kernels.mjs';

const root = fileURLToPath(new URL('.', import.meta.url));

function sourceOf(specifier: string): string | undefined {
  const [, name, entry = 'index'] = specifier.split('/');
  return ['packages', 'packages/blocks'].map((folder) => `${root}${folder}/${name}/src/${entry}.ts`).find(existsSync);
}

/** The tests of apps and tools are the longest, and one that started last would leave the other cores idle. */
class AppsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification): number => Number(!moduleId.includes('/packages/'));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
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
    sequence: { sequencer: AppsFirst },
  },
});
