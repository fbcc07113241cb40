import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const built = (entry: string) => import(new URL(`../../dist/${entry}.js`, import.meta.url).href);
const io: typeof import('@ncflow/io') = await built('io/index');
const { isBlock }: typeof import('@ncflow/core/internal') = await built('core/internal');
const { jsonSchemaOf }: typeof import('@ncflow/validation') = await built('validation/index');

/** The browser cannot import the blocks that need Node, so it gets their definitions as data. */
const nodeBlocks = Object.values<unknown>(io)
  .filter(isBlock)
  .map(({ definition, schema }) => ({
    definition: { ...definition, params: undefined },
    schema: jsonSchemaOf(schema),
  }));

export default defineConfig({
  base: './',
  define: { NODE_BLOCKS: JSON.stringify(nodeBlocks) },
  resolve: {
    tsconfigPaths: true,
    alias: { '#node-blocks': fileURLToPath(new URL('../../packages/flowgraph/src/no-blocks.ts', import.meta.url)) },
  },
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/studio',
    emptyOutDir: true,
    assetsDir: '',
    license: { fileName: 'licenses.txt' },
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    // React's directives are for servers, and mean nothing in a static site.
    rolldownOptions: {
      onLog: (level, log, handle) => (log.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : handle(level, log)),
    },
  },
});
