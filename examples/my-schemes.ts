// Two schemes of your own: a smoother, and a precoder that nc-recovery can undo.
//   ncflow run examples/psd.json --plugin examples/my-schemes.ts --set smooth=step-smoother
import { defineBlock, precoderKernel, transitionKernel, z } from 'ncflow';
import { type ComplexMatrix, fade, fromColumns } from 'ncflow/dsp';

/** A matrix of one column, with real values. */
const column = (rows: number, valueAt: (row: number) => number): ComplexMatrix =>
  fromColumns([Float64Array.from({ length: 2 * rows }, (_, i) => (i % 2 ? 0 : valueAt(i / 2)))]);

export const stepSmoother = defineBlock({
  type: 'step-smoother',
  description: 'Fades out the step in value at each join.',
  input: 'samples',
  output: 'samples',
  needs: ['ifftPoints'],
  params: { length: z.int().min(2).default(16).meta({ description: 'How long the fade is', unit: 'samples' }) },
  scheme: { name: 'Step smoother', search: () => [[{ length: 8 }, { length: 16 }, { length: 32 }]] },
  create({ length }, context) {
    const { carriers, fftSize } = context.link;
    // A symbol ends at the value Σ x / √fftSize.
    const end = column(carriers.length, () => 1 / Math.sqrt(fftSize));
    const shapes = column(length, (sample) => fade('hann', sample / (length - 1)));
    return transitionKernel({ shapes, end }, context);
  },
});

export const zeroEndPrecoder = defineBlock({
  type: 'zero-end-precoder',
  description: 'Takes away the mean of the points, so that each symbol ends at zero.',
  input: 'subcarriers',
  output: 'subcarriers',
  scheme: { name: 'Zero-end precoder' },
  create(_, context) {
    const count = context.link.carriers.length;
    return precoderKernel({ measures: [column(count, () => 1 / Math.sqrt(count))] }, context);
  },
});
