/**
 * A unitary FFT turns white Gaussian noise into white Gaussian noise, so noise on the samples can as well be added to the
 * points, which are fewer. It is then drawn by one block and scaled by the next, so that every level can share a draw.
 */
import { withTags } from '@ncflow/core';
import type { ProcessorDefinition } from '@ncflow/core/internal';
import { addScaled, createGaussianNoise } from '@ncflow/dsp';
import type { Node } from '../trace.js';
import { privateUpstream } from './upstream.js';

const DRAW = 'unit noise';
const onPoints = { input: 'subcarriers', output: 'subcarriers', isBuiltIn: true } as const;

/** It goes by the type of the block that it stands for, and so draws the same numbers. */
const drawing = (type: string): ProcessorDefinition => ({
  ...onPoints,
  type,
  description: 'Draws noise whose parts have a variance of 1.',
  create(_, { random, allocate }) {
    const noise = createGaussianNoise(random);
    return {
      process(chunk) {
        const draw = allocate('subcarriers', chunk.data.length).fill(0);
        return { ...chunk, tags: withTags(chunk.tags, { [DRAW]: noise.add(draw, 2, draw) }) };
      },
    };
  },
});

const scaling = (variance: number, { stream: { noise } }: Node): ProcessorDefinition => ({
  ...onPoints,
  type: 'scaled-noise',
  description: 'Adds the noise that was drawn, at its level.',
  drops: [DRAW],
  create: (_, { overwrite }) => ({
    stream: { noise },
    process(chunk) {
      const draw = chunk.tags[DRAW] as Float64Array;
      const data = addScaled(
        draw,
        Math.sqrt(variance / 2),
        chunk.data as Float64Array,
        overwrite(chunk) as Float64Array,
      );
      return { ...chunk, data };
    },
  }),
});

/** Two blocks in the place of `last`, which add this much of that block's noise to the output of `from`. */
function noiseAfter(from: string, { id, definition, ordinal }: Node, variance: number, last: Node): Node[] {
  const common = { ...last, name: id, ordinal, params: {}, role: undefined };
  const draw = { ...common, id: `${id}.draw`, definition: drawing(definition.type), written: {}, inputs: { in: from } };
  const written = { variance, noise: last.stream.noise };
  return [draw, { ...common, definition: scaling(variance, last), written, inputs: { in: draw.id } }];
}

/** The noise that reaches a plain FFT window still white, and that nothing else sees: its blocks, and its variance there. */
function whiteNoiseAt(window: Node, nodes: readonly Node[]): { sources: Node[]; variance: number } {
  const found = { sources: [] as Node[], variance: 0 };
  let gain = 1;
  for (const node of privateUpstream(window, nodes)) {
    if (node.role?.is === 'noise') {
      found.sources.push(node);
      found.variance += gain * node.role.variance;
    } else if (node.role?.is === 'transparent') gain *= node.role.noiseGain;
    else if (!node.isIdle) break;
  }
  return found;
}

/** The same results in distribution, from other draws. */
export function moveNoise(nodes: readonly Node[]): Node[] {
  // A taper makes the noise of neighbouring subcarriers alike.
  const windows = nodes.filter(({ role }) => role?.is === 'window' && role.rise.length === 0);
  const found = new Map(windows.map((window) => [window, whiteNoiseAt(window, nodes)]));
  const moved = new Map([...found.values()].flatMap(({ sources }) => sources.map((node) => [node.id, node.inputs.in])));
  const feeder = (id: string): string => (moved.has(id) ? feeder(moved.get(id) as string) : id);
  return nodes.flatMap((given) => {
    if (moved.has(given.id)) return [];
    const node = moved.has(given.inputs.in)
      ? { ...given, inputs: { ...given.inputs, in: feeder(given.inputs.in) } }
      : given;
    if (node.role?.is === 'noise' && node.stream.kind === 'subcarriers')
      return noiseAfter(node.inputs.in, node, node.role.variance, node);
    const { sources: [nearest] = [], variance = 0 } = found.get(given) ?? {};
    if (!nearest) return node;
    const clean = { ...node, id: `${node.id}.clean`, name: node.id };
    return [clean, ...noiseAfter(clean.id, nearest, variance, node)];
  });
}
