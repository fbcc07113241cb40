/** The ACLR and mask margin at the output of an exported transmitter, as the flowgraph's own sinks would judge them. */
import { type Block, defineBlock, InputError } from '@ncflow/core';
import { analyzeFlowgraph, type BlockEntry, runFlowgraph } from '@ncflow/flowgraph';
import type { Plan } from '@ncflow/flowgraph/internal';
import type { AclrResult, ConformanceResult, PsdResult } from '@ncflow/sinks';
import type { Design } from './design.js';
import { rebuild } from './rebuild.js';

export interface Emissions {
  /** On the worse side. */
  readonly aclrDb?: number;
  readonly maskMarginDb?: number;
  /** Why a figure is absent, or what it leaves out. */
  readonly notMeasured: readonly string[];
}

const SYMBOLS = 1000;

/** By exact analysis, and else by simulation. */
async function measure<Result extends object>(design: Design, sink: BlockEntry): Promise<Result> {
  const blocks: Block[] = [];
  const entries = rebuild(design).map(({ definition, params }, i): BlockEntry => {
    if (definition.isBuiltIn) return { type: definition.type, ...params };
    blocks.push(defineBlock({ ...definition, type: `${definition.type}-${i}` } as never));
    return { type: `${definition.type}-${i}` };
  });
  const chain = [{ type: 'bit-source', symbols: SYMBOLS }, { type: 'mapper' }, ...entries, sink];
  const ids = chain.map((_, i) => (i === chain.length - 1 ? 'sink' : `block-${i}`));
  const flowgraph = {
    link: design.link,
    blocks: Object.fromEntries(ids.map((id, i) => [id, chain[i]])),
    connections: [ids],
  };
  const options = { blocks, onWarning: (): void => undefined };
  const exact = analyzeFlowgraph<{ sink: Result }>(flowgraph, options).results.sink;
  return 'unavailable' in exact ? (await runFlowgraph<{ sink: Result }>(flowgraph, options)).results.sink : exact;
}

export async function emissionsOf(design: Design, { nodes }: Plan): Promise<Emissions> {
  const own = nodes.filter(({ stream }) => stream.link === design.link);
  const sinkOf = (type: string, needed?: string): BlockEntry | undefined => {
    const node = own.find(({ definition, written }) => definition.type === type && (!needed || written[needed]));
    return node && { type, ...node.written };
  };
  const notMeasured: string[] = [];
  const attempt = <Result extends object>(what: string, sink: BlockEntry): Promise<Result | undefined> =>
    measure<Result>(design, sink).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      notMeasured.push(`${what}: ${error.problems[0].message}`);
      return undefined;
    });

  const standard = sinkOf('conformance-sink') ?? (design.link.standard && { type: 'conformance-sink' });
  if (standard) {
    const test = await attempt<ConformanceResult>("The standard's limits", standard);
    const untested = test?.limits.filter((limit) => limit.test !== 'evm' && limit.status === 'not tested') ?? [];
    notMeasured.push(...untested.map(({ name, reason }) => `${name}: ${reason}.`));
    return { aclrDb: test?.aclrDb, maskMarginDb: test?.maskMarginDb, notMeasured };
  }
  const aclr = await attempt<AclrResult>('ACLR', sinkOf('aclr-sink') ?? { type: 'aclr-sink' });
  const masked = sinkOf('psd-sink', 'mask');
  const psd = masked && (await attempt<PsdResult>('Mask margin', masked));
  if (!masked) notMeasured.push('Mask margin: the link has no standard, and no psd-sink has a mask.');
  return { aclrDb: aclr && Math.min(aclr.lowerDb, aclr.upperDb), maskMarginDb: psd?.maskMarginDb, notMeasured };
}
