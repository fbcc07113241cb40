import { KINDS } from '@ncflow/core/internal';
import { defineBlock } from '@ncflow/core/kit';

export const bypass = defineBlock({
  type: 'bypass',
  description: 'Passes its input on unchanged. It holds the place of a block that can be swapped in.',
  input: KINDS,
  output: 'same',
  keepsWaveform: true,
  create: () => ({ isIdle: true, process: (chunk) => chunk }),
});
