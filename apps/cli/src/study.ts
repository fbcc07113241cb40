/** What `compare`, `design` and `complexity` share: a link and a channel, from a file or from flags. */
import { type Command, collect, parseNumber, printWarning, readBlock, withProgress } from '@ncflow/command';
import { InputError, type Link, type Problem } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import { type Node, parseValue, placed, planFlowgraph } from '@ncflow/flowgraph/internal';
import { loadFlowgraph, withPlugins as loadPlugins } from '@ncflow/io/internal';
import { type StudyOptions, schemeLink } from '@ncflow/schemes/internal';
import { type FlowgraphFlags, flowgraphOptions, requireFlowgraph, withPlugins } from './options.js';

export interface StudyFlags extends FlowgraphFlags {
  readonly link?: string;
  readonly channel?: string;
  readonly bandwidth?: number;
  readonly offset?: number;
  readonly advance?: number;
  readonly workers?: number;
}

export interface Study extends StudyOptions {
  readonly link: Link;
  readonly files: readonly FileUse[];
}

const PAPER = schemeLink('paper', { papr: { type: 'papr-sink' } });

function linkOf({ flowgraph, ...source }: FlowgraphSource, flags: StudyFlags): Link {
  const { set = {} } = flowgraphOptions({ set: flags.set });
  const stray = Object.keys(set).find((key) => key.split('.')[0] !== 'link');
  if (stray !== undefined) {
    const message = 'only the link can be set here. The rest has flags of its own: see --help.';
    throw new InputError([{ file: `--set ${stray}`, message }]);
  }
  const link = flags.link === undefined ? {} : { link: parseValue(flags.link, '--link') };
  // The file's own blocks are left out, since they need not fit a link that has been changed.
  const bare = { ...source, flowgraph: { ...PAPER, link: flowgraph?.link } };
  return planFlowgraph(bare, { set: { ...link, ...set } }).link as Link;
}

/** A flowgraph's channel and ACLR bands, where it has them. One with noise alone has `bypass` for a channel. */
function benchOf(nodes: readonly Node[]): { channel?: BlockEntry; aclr?: BlockEntry } {
  const entryOf = (node?: Node): BlockEntry | undefined => node && { type: node.definition.type, ...node.written };
  const ofType = (type: string): Node | undefined => nodes.find(({ definition }) => definition.type === type);
  const channel =
    nodes.find(({ stream }) => stream.tags.includes('response')) ??
    nodes.find((node) => node.id === 'channel' && node !== ofType('awgn'));
  return { channel: entryOf(channel) ?? (ofType('awgn') && { type: 'bypass' }), aclr: entryOf(ofType('aclr-sink')) };
}

async function loadSource(file: string | undefined, { plugin = [] }: StudyFlags): Promise<FlowgraphSource> {
  return file === undefined
    ? loadPlugins({ flowgraph: PAPER }, plugin)
    : requireFlowgraph(await loadFlowgraph(file, plugin), file);
}

/** The link alone, so that the file's blocks need be neither known nor sound. */
export const loadLink = async (file: string | undefined, flags: StudyFlags): Promise<Link> =>
  linkOf(await loadSource(file, flags), flags);

export async function loadStudy(file: string | undefined, flags: StudyFlags): Promise<Study> {
  const source = await loadSource(file, flags);
  const { nodes, flowgraph, files } = planFlowgraph(source, { onWarning: () => undefined });
  const { channel, aclr } = benchOf(nodes);
  const { bandwidth: bandwidthHz = aclr?.bandwidthHz as number, offset: offsetHz = aclr?.offsetHz as number } = flags;
  const { blocks, modules, directory } = source;
  return {
    link: linkOf(source, flags),
    channel: flags.channel === undefined ? channel : readBlock(flags.channel, '--channel'),
    bands: { ...aclr, bandwidthHz, offsetHz },
    seed: flags.seed ?? flowgraph.seed,
    workers: flags.workers,
    blocks,
    definitions: source.flowgraph.definitions,
    origin: { modules, directory },
    onWarning: (warning) => printWarning(inFlags(warning)),
    track: withProgress,
    files,
  };
}

const FLAG_OF_PARAMETER: Readonly<Record<string, string>> = {
  aclrDb: '--aclr',
  advance: '--advance',
  evmPercent: '--evm',
  mask: '--mask',
  symbols: '--symbols',
  targetBer: '--target-ber',
  workers: '--workers',
};

/** The blocks of a study are not the user's, so a parameter is known by the flag that sets it. */
function inFlags(problem: Problem): Problem {
  const { file, block, message, path = [] } = problem;
  if (file !== undefined) return problem;
  if (Object.hasOwn(FLAG_OF_PARAMETER, path[0])) return { file: FLAG_OF_PARAMETER[path[0]], message };
  return block === 'aclr' ? { file: 'ACLR', message } : problem;
}

export function refuseInFlags(error: unknown): never {
  throw placed(error, inFlags);
}

export const withLinkOptions = (command: Command): Command =>
  command
    .option('--link <preset|json>', "the link, such as lte-20 (default: the file's, or else the paper's)")
    .option('--set <key=value>', 'change link.field (repeatable)', collect);

export const withStudyOptions = (command: Command): Command =>
  withPlugins(withLinkOptions(command))
    .argument('[file]', "a flowgraph whose link, channel and ACLR bands to use (default: the paper's link, and EVA)")
    .option('--channel <type|json>', 'the channel: any block, or bypass for noise alone')
    .option('--bandwidth <Hz>', "ACLR's band width (default: the link's)", parseNumber)
    .option('--offset <Hz>', "ACLR's channel spacing (default: the link's)", parseNumber)
    .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
    .option('--seed <n>', "picks the random numbers (default: the file's, or else 1)", parseNumber)
    .option('--json', 'print only JSON on standard output');
