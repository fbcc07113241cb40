/** Which blocks of a flowgraph are its transmitter: all about an IFFT and its CP that have a form. */
import { InputError, type Link } from '@ncflow/core';
import { isSink, schemeOf } from '@ncflow/core/internal';
import { type Node, type Plan, withoutIdle } from '@ncflow/flowgraph/internal';
import { quote, refuse } from '@ncflow/validation';
import { type Form, formOf } from './forms.js';

export interface Stage {
  readonly node: Node;
  readonly form: Form;
}

export interface Transmitter {
  readonly link: Link;
  /** From the points to the samples, with the IFFT and the CP. */
  readonly nodes: readonly Node[];
  readonly stages: readonly Stage[];
  /** The blocks that change its points before it, or its samples after it, and have no form. */
  readonly leftOut: { readonly before: readonly Node[]; readonly after: readonly Node[] };
}

export const nameOf = ({ id, definition: { type } }: Node): string =>
  id === type ? quote(id) : `${quote(id)} (${type})`;

const HOW_TO_DECLARE = 'Build it with precoderKernel or transitionKernel, or from a fir-filter.';

function transmittersIn(plan: Plan): Transmitter[] {
  const nodes = withoutIdle(plan.nodes).filter(({ definition }) => !isSink(definition));
  const feederOf = (node?: Node): Node | undefined => nodes.find(({ id }) => id === node?.inputs.in);
  const takersOf = ({ id }: Node): Node[] => nodes.filter(({ inputs }) => inputs.in === id);
  const formAt = (node: Node): Form | undefined => formOf(node, feederOf(node));

  const onPointsUpTo = (node?: Node): Node[] =>
    node && feederOf(node)?.stream.kind === 'subcarriers' ? [...onPointsUpTo(feederOf(node)), node] : [];
  const onSamplesAfter = (node: Node): Node[] =>
    takersOf(node).flatMap((next) =>
      ['samples', 'symbols'].includes(next.stream.kind) ? [next, ...onSamplesAfter(next)] : [],
    );
  function pathsFrom(node: Node): Node[][] {
    const onward = takersOf(node).filter((next) => next.role?.is === 'prefix' || formAt(next));
    return onward.length > 0 ? onward.flatMap(pathsFrom).map((path) => [node, ...path]) : [[node]];
  }

  return nodes
    .filter(({ role }) => role?.is === 'ifft')
    .flatMap(pathsFrom)
    .map((path) => {
      const onPoints = onPointsUpTo(feederOf(path[0]));
      const first = onPoints.findLastIndex((node) => !formAt(node)) + 1;
      const whole = [...onPoints.slice(first), ...path];
      return {
        link: path[0].stream.link as Link,
        nodes: whole,
        stages: whole.flatMap((node) => (formAt(node) ? { node, form: formAt(node) as Form } : [])),
        leftOut: { before: onPoints.slice(0, first), after: onSamplesAfter(path[path.length - 1]) },
      };
    });
}

/** Hardware may be left out. Without its scheme, or its CP, the transmitter would be another one. */
function checkWhole({ nodes, leftOut: { before, after } }: Transmitter, { place }: Plan): void {
  const isScheme = ({ id, definition }: Node): boolean => !!schemeOf(definition) || id.split('.').includes('scheme');
  const reject = (node: Node, message: string): never => {
    throw new InputError([place({ block: node.id, message })]);
  };
  for (const scheme of [...before, ...after].filter(isScheme)) {
    const obstacle = before.includes(scheme) ? before[before.length - 1] : after[0];
    if (!formOf(scheme)) reject(scheme, `it declares no form that can be exported. ${HOW_TO_DECLARE}`);
    reject(scheme, `it cannot be exported, since ${nameOf(obstacle)} lies between it and the IFFT, and has no form.`);
  }
  const last = nodes[nodes.length - 1];
  if (last.stream.kind !== 'samples') reject(last, 'a transmitter can be exported only if cp-insert comes next.');
}

/** The flowgraph's one transmitter, or the one that holds this block. */
export function findTransmitter(plan: Plan, id?: string): Transmitter {
  const all = transmittersIn(plan);
  const holds = (node: Node): boolean => `${node.id}.`.startsWith(`${id}.`);
  const chosen = all.filter(({ nodes }) => id === undefined || nodes.some(holds));
  if (all.length === 0) refuse('there is no transmitter to export. It needs an ifft, or an ofdm-transmitter.');
  if (chosen.length !== 1) {
    const ends = all.map(({ nodes }) => quote(nodes[nodes.length - 1].id));
    const fault = chosen.length === 0 ? `no transmitter has a block ${quote(id)}` : 'there are several transmitters';
    refuse(`${fault}. Choose one with --block: ${ends.join(' or ')}.`);
  }
  checkWhole(chosen[0], plan);
  return chosen[0];
}
