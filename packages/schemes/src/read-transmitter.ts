/** What a study takes from a user's flowgraph: its hardware, its channel, and how it measures. */
import { isSink, schemeOf } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import { families, findBlock, type Node, type Plan, type Registry } from '@ncflow/flowgraph/internal';
import { InputError, quote } from '@ncflow/validation';
import type { StudyOptions } from './options.js';
import type { Chain } from './scheme-link.js';
import { isWithin } from './study.js';

export interface Transmitter extends Pick<StudyOptions, 'channel' | 'bands' | 'definitions' | 'testSymbols'> {
  readonly hardware: Chain;
  /** The parameters of its `conformance-sink`. */
  readonly test?: Node['written'];
  /** The ids of the blocks that change the signal, and have no place in a study. */
  readonly leftOut: readonly string[];
}

/** A study has its own. */
const FRAME = ['mapper', 'ifft', 'cp-insert', 'awgn', 'fft-demod', 'equalizer', 'nc-recovery', 'demapper'];
const CHANNEL_TYPE = 'whole-channel';

const isA = (node: Node | undefined, ...types: string[]): boolean => types.includes(node?.definition.type ?? '');
const isNoisy = ({ stream }: Node): boolean => !!stream.noise;
const outerId = ({ id }: Node): string => id.split('.')[0];
/** A gain or a filter has a response too, and is hardware. */
const isPropagation = ({ definition }: Node): boolean =>
  'provides' in definition &&
  !!definition.provides?.includes('response') &&
  !Object.values(families.signal).some((block) => block.definition === definition);

/** The study's own receiver is the plain one. */
const isTunedReceiver = (node: Node): boolean =>
  isA(node, 'fft-demod', 'equalizer') && !!(node.params.taper || node.params.advance || node.params.method === 'mmse');

export function readTransmitter({ nodes, flowgraph, place }: Plan, registry: Registry): Transmitter {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const pathTo = (node?: Node): Node[] => (node ? [...pathTo(byId.get(node.inputs.in)), node] : []);
  const kindInto = (node: Node): string | undefined => byId.get(node.inputs.in)?.stream.kind;

  const isInScheme = (node: Node): boolean =>
    [node.definition, findBlock(registry, flowgraph.blocks[outerId(node)].type).definition].some(schemeOf) ||
    // That is what ofdm-transmitter calls it.
    node.id.split('.').includes('scheme');
  const matters = (node: Node): boolean =>
    'in' in node.inputs && !isSink(node.definition) && !node.isIdle && !isA(node, ...FRAME) && !isInScheme(node);
  const canMove = (node: Node): boolean =>
    matters(node) &&
    Object.keys(node.inputs).length === 1 &&
    kindInto(node) === node.stream.kind &&
    kindInto(node) !== 'bits';
  const isChannel = (node: Node): boolean =>
    pathTo(node).find(isPropagation) === node || (outerId(node) === 'channel' && !isA(node, 'awgn'));
  const receives = (node: Node): boolean => kindInto(node) === 'samples' && node.stream.kind !== 'samples';
  const isBeyond = (node: Node, test: (each: Node) => boolean): boolean => pathTo(node).some(test);
  const isInAir = (node: Node): boolean =>
    isBeyond(node, (each) => isChannel(each) || isA(each, 'awgn') || receives(each));

  /** A part of a block stands alone if it can be named, and otherwise comes with the whole block. */
  function chainOf(kept: readonly Node[]): Chain {
    const isNamed = ({ definition }: Node): boolean => registry.get(definition.type)?.definition === definition;
    const entries = kept.map((node) => {
      const id = outerId(node);
      const parts = nodes.filter((part) => isWithin(id, part.id) && !part.isIdle);
      if (parts.filter((part) => kept.includes(part)).every(isNamed))
        return [node.id.replaceAll('.', '-'), { type: node.definition.type, ...node.written }];
      if (parts.every((part) => kept.includes(part))) return [id, flowgraph.blocks[id]];
      const types = parts.filter((part) => !isNamed(part)).map(({ definition }) => quote(definition.type));
      const message = `it must be taken apart to try other schemes. Export ${types.join(' and ')} from its plugin too.`;
      throw new InputError([place({ block: id, message })]);
    });
    return Object.fromEntries(entries);
  }

  const longest = (paths: readonly Node[][]): Node[] => paths.reduce((a, b) => (b.length > a.length ? b : a), []);
  const tests = nodes.filter((node) => isA(node, 'conformance-sink'));
  const hardwareBefore = (end: Node): Node[] => pathTo(end).filter((node) => canMove(node) && !isInAir(node));
  const hardware = longest((tests.length > 0 ? tests : nodes).map(hardwareBefore));
  const isPath = (node: Node): boolean =>
    canMove(node) && isInAir(node) && !isBeyond(node, receives) && (isChannel(node) || !isBeyond(node, isNoisy));
  const paths = longest(nodes.map((end) => pathTo(end).filter(isPath)));

  const blocks = chainOf(paths);
  const [first, second] = Object.values<BlockEntry>(blocks);
  const isDirect = nodes.some((node) => isA(node, 'awgn') || (node.id === 'channel' && node.isIdle));
  const whole = { blocks, connections: [['in', ...Object.keys(blocks), 'out']] };
  return {
    hardware: chainOf(hardware),
    channel: second ? { type: CHANNEL_TYPE } : (first ?? (isDirect ? { type: 'bypass' } : undefined)),
    definitions: second ? { ...flowgraph.definitions, [CHANNEL_TYPE]: whole } : flowgraph.definitions,
    bands: nodes.find((node) => isA(node, 'aclr-sink'))?.written,
    test: tests[0]?.written,
    testSymbols: nodes.find((node) => isA(node, 'bit-source'))?.symbolCount,
    leftOut: nodes
      .filter((node) => isTunedReceiver(node) || (matters(node) && ![...hardware, ...paths].includes(node)))
      .map(({ id }) => id),
  };
}
