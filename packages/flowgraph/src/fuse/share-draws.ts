/**
 * Noise on the points is drawn by one block and scaled by another, so that all levels of a curve share what comes
 * before the scaling. Zero forcing is linear, and so comes before it too: (y + σn) / H = y/H + σ (n/H).
 */
import { type Kernel, withTags } from '@ncflow/core';
import type { ProcessorDefinition } from '@ncflow/core/internal';
import { addScaled, createGaussianNoise, divide } from '@ncflow/dsp';
import type { Node } from '../trace.js';
import { privateUpstream, without } from './graph.js';

const DRAW = 'unit noise';
const onPoints = { input: 'subcarriers', output: 'subcarriers', isBuiltIn: true } as const;

/** It goes by the type of the block that it stands for, and so draws the same numbers. */
const drawing = (type: string, isEqualized: boolean): ProcessorDefinition => ({
  ...onPoints,
  type,
  description: 'Draws noise whose parts have a variance of 1.',
  create(_, { random, allocate }): Kernel<'subcarriers'> {
    const noise = createGaussianNoise(random);
    return {
      process(chunk) {
        const draw = allocate('subcarriers', chunk.data.length).fill(0);
        noise.add(draw, 2, draw);
        if (isEqualized && chunk.tags.response) divide(draw, chunk.tags.response, draw);
        return { ...chunk, tags: withTags(chunk.tags, { [DRAW]: draw }) };
      },
    };
  },
});

const scaling = (variance: number, { stream: { noise } }: Node): ProcessorDefinition => ({
  ...onPoints,
  type: 'scaled-noise',
  description: 'Adds the noise that was drawn, at its level.',
  drops: [DRAW],
  create: (_, { overwrite }): Kernel<'subcarriers'> => ({
    stream: { noise },
    process: (chunk) => ({
      ...chunk,
      data: addScaled(chunk.tags[DRAW] as Float64Array, Math.sqrt(variance / 2), chunk.data, overwrite(chunk)),
    }),
  }),
});

const varianceOf = ({ role, stream }: Node): number | undefined =>
  role?.is === 'noise' && stream.kind === 'subcarriers' ? role.variance : undefined;

/** What takes the place of that noise, and of the equaliser after it if there is one. */
function split(noise: Node, equalizer?: Node): Node[] {
  const { id, name = id, definition } = noise;
  const variance = varianceOf(noise) as number;
  const before = equalizer ? [{ ...equalizer, id: `${id}.clean`, name: equalizer.id, inputs: noise.inputs }] : [];
  const common = { ...noise, name, params: {}, role: undefined };
  const draw = {
    ...common,
    id: `${id}.draw`,
    definition: drawing(definition.type, !!equalizer),
    written: { isEqualized: !!equalizer },
    inputs: { in: before[0]?.id ?? noise.inputs.in },
  };
  const written = { variance, noise: noise.stream.noise };
  return [...before, draw, { ...common, definition: scaling(variance, noise), written, inputs: { in: draw.id } }];
}

export function shareDraws(nodes: readonly Node[]): Node[] {
  const equalizers = new Map(
    nodes.flatMap((node) => {
      const [feeder] = node.role?.is === 'zero-forcing' ? privateUpstream(node, nodes) : [];
      return feeder && varianceOf(feeder) !== undefined ? [[feeder.id, node] as const] : [];
    }),
  );
  return without([...equalizers.values()], nodes).flatMap((node) =>
    varianceOf(node) === undefined ? node : split(node, equalizers.get(node.id)),
  );
}
