/** Blocks again from a design, so that ncflow can run just what was exported, rounded coefficients and all. */
import { type BlockContext, defineBlock, type Kernel, type Kind } from '@ncflow/core';
import { firKernel } from '@ncflow/core/internal';
import type { Node } from '@ncflow/flowgraph/internal';
import { cpInsert, ifft } from '@ncflow/ofdm';
import { precoderKernel, transitionKernel } from '@ncflow/smoothing';
import { crossFadeKernel, tonesKernel } from '@ncflow/smoothing/internal';
import type { Design, Join, PeaksStep, PrecoderStep } from './design.js';

export type Part = Pick<Node, 'definition' | 'params'>;

function part<K extends Kind>(type: string, kind: K, create: (context: BlockContext) => Kernel<K>): Part {
  const { definition } = defineBlock({
    type: `exported-${type}`,
    description: 'Does what was exported.',
    input: kind,
    output: 'same',
    create: (_, context) => create(context),
  });
  return { definition, params: {} };
}

const realsOf = ({ shapes }: Join): Float64Array => shapes.data.filter((_, i) => i % 2 === 0);

function joinKernel(join: Join, opening: Join, context: BlockContext): Kernel<'samples'> {
  const { shapes, end, lead } = join;
  return end && opening.end
    ? transitionKernel({ shapes, end, lead, opening: { shapes: opening.shapes, end: opening.end } }, context)
    : crossFadeKernel({ gains: realsOf(join), lead, opening: realsOf(opening) }, context);
}

/** From points to samples. */
export function rebuild({ carriers, steps, join, opening, filters }: Design): Part[] {
  const isTones = (step: PeaksStep | PrecoderStep): step is PrecoderStep =>
    step.form === 'precoder' && step.firstRow > 0;
  const onPoints = (step: PeaksStep | PrecoderStep): Part =>
    step.form === 'precoder' ? part('precoder', 'subcarriers', (context) => precoderKernel(step, context)) : step.node;
  const asTones = ({ measures, firstRow }: PrecoderStep): Part =>
    part('tones', 'samples', (context) => tonesKernel({ measures, tones: carriers.slice(firstRow) }, context));
  return [
    ...steps.filter((step) => !isTones(step)).map(onPoints),
    ...[ifft, cpInsert].map(({ definition }) => ({ definition, params: {} })),
    ...steps.filter(isTones).map(asTones),
    ...(join && opening ? [part('join', 'samples', (context) => joinKernel(join, opening, context))] : []),
    ...filters.map(({ taps, advance }) =>
      part('filter', 'samples', (context) => firKernel(taps.data, advance, context)),
    ),
  ];
}
