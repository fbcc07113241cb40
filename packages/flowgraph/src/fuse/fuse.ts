/**
 * Puts one block in the place of each stretch from an IFFT to an FFT whose samples nobody looks at. Where they are
 * needed, it still joins the IFFT with its CP.
 */
import type { BlockContext, Kernel, Link } from '@ncflow/core';
import { createKernel, openContext, outputStream, type ProcessorDefinition, type Role } from '@ncflow/core/internal';
import { inBlock } from '@ncflow/validation';
import { Subscription } from 'rxjs';
import type { Node } from '../trace.js';
import { privateUpstream, withoutIdle } from './graph.js';
import { prefixedIfftKernel } from './prefixed-ifft.js';
import { shortcutKernel } from './shortcut.js';
import { hasShortcut, type Stretch } from './spill.js';

type Traits = Pick<Node, 'role' | 'transition'>;

const ROLES = /^ifft,prefix,(transition,|cross-fade,)?(echoes,)?window$/;

function stretchOf(members: readonly Traits[]): Stretch | undefined {
  const roles = members.map(({ role }) => role);
  const window = roles.at(-1);
  if (window?.is !== 'window' || !ROLES.test(roles.map((role) => role?.is).join())) return undefined;
  return {
    smoother:
      members.find(({ transition }) => transition)?.transition ?? roles.find((role) => role?.is === 'cross-fade'),
    echoes: roles.find((role) => role?.is === 'echoes'),
    window,
  };
}

/** Each member starts as it would by itself, with its own random numbers, and then only says what it would do. */
function startFused(members: readonly Node[], context: BlockContext): Kernel<'subcarriers', 'subcarriers' | 'samples'> {
  const lifetime = new Subscription();
  context.onEnd(() => lifetime.unsubscribe());
  let { stream } = context;
  const kernels = members.map(({ id, name = id, ordinal, params, ...node }) =>
    inBlock(name, () => {
      const definition = node.definition as ProcessorDefinition;
      const own = openContext(definition, { in: stream }, { id: name, ordinal }, lifetime);
      const kernel = createKernel(definition, params, own);
      stream = outputStream(definition, stream, kernel);
      return kernel;
    }),
  );
  const stretch = stretchOf(kernels);
  return {
    ...(stretch ? shortcutKernel(stretch, context) : prefixedIfftKernel(context)),
    stream,
    ownTags: stream.tags,
  };
}

function fused(members: readonly Node[]): Node {
  const last = members[members.length - 1];
  const users = members.find(({ definition }) => !definition.isBuiltIn);
  const definition: ProcessorDefinition = {
    type: 'fused',
    description: 'Gives what its members would, by a shorter way.',
    input: 'subcarriers',
    output: last.stream.kind,
    isBuiltIn: !users,
    drops: members.flatMap((member) => (member.definition as ProcessorDefinition).drops ?? []),
    create: (_, context) => startFused(members, context),
  };
  const { id, name = id } = users ?? last;
  const written = { members: members.map((each) => [each.definition.type, each.ordinal, each.written, each.owners]) };
  return { ...last, name, definition, written, inputs: members[0].inputs, role: undefined };
}

/** The stretch that ends in this block, in the order of flow, if it can be fused. */
function membersUpTo(last: Node, nodes: readonly Node[]): Node[] | undefined {
  const upstream = privateUpstream(last, nodes);
  const members = [last, ...upstream.slice(0, upstream.findIndex(({ role }) => role?.is === 'ifft') + 1)].reverse();
  const stretch = stretchOf(members);
  const { link } = last.stream;
  const isPlain = members.every(({ stream, inputs }) => stream.link === link && Object.keys(inputs).length === 1);
  return stretch && isPlain && hasShortcut(stretch, link as Link) ? members : undefined;
}

function pairUpTo(prefix: Node, nodes: readonly Node[]): Node[] | undefined {
  const [feeder] = privateUpstream(prefix, nodes);
  return feeder?.role?.is === 'ifft' ? [feeder, prefix] : undefined;
}

/** Fuses what `membersOf` finds before each block of that role. The fused block has that one's id. */
function fuseUpTo(role: Role['is'], membersOf: typeof membersUpTo, nodes: readonly Node[]): Node[] {
  const stretches = nodes.flatMap((node) => (node.role?.is === role ? [membersOf(node, nodes) ?? []] : []));
  return nodes.flatMap((node) => {
    const members = stretches.find((each) => each.includes(node));
    if (!members) return node;
    return node === members.at(-1) ? fused(members) : [];
  });
}

export const fuse = (nodes: readonly Node[]): Node[] =>
  fuseUpTo('prefix', pairUpTo, fuseUpTo('window', membersUpTo, withoutIdle(nodes)));
