import { isBlock } from '@ncflow/core/internal';
import * as io from '@ncflow/io';
import { jsonSchemaOf } from '@ncflow/validation';
import { defineConfig } from 'vite';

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
  worker: { format: 'es' },
  build: {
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
