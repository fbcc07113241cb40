/** What `compare`, `design` and `complexity` share: a link, hardware and a channel, from a file or from flags. */
import { resolve } from 'node:path';
import { type Command, collect, parseNumber, printWarning, readBlock, withProgress } from '@ncflow/command';
import { createLink, InputError, type Link, type LinkSpec, type Problem } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph, FlowgraphSource } from '@ncflow/flowgraph';
import {
  applyOverrides,
  createRegistry,
  parseValue,
  placed,
  planFlowgraph,
  registryFor,
} from '@ncflow/flowgraph/internal';
import { loadFlowgraph, withPlugins as loadPlugins } from '@ncflow/io/internal';
import { isStandardFile } from '@ncflow/link';
import { readTransmitter, type StudyOptions, schemeLink } from '@ncflow/schemes/internal';
import { type FlowgraphFlags, flowgraphOptions, requireFlowgraph, withPlugins } from './options.js';

export interface StudyFlags extends FlowgraphFlags {
  readonly link?: string;
  readonly standard?: string;
  readonly power?: number;
  readonly hardware?: string[];
  readonly find?: StudyOptions['find'];
  readonly channel?: string;
  readonly bandwidth?: number;
  readonly offset?: number;
  readonly advance?: number;
  readonly workers?: number;
}

export interface Study extends StudyOptions {
  readonly files: readonly FileUse[];
}

const PAPER = schemeLink('paper', { papr: { type: 'papr-sink' } });

/** The link as it is written, with the flags applied. */
function linkOf(
  { flowgraph, ...source }: FlowgraphSource,
  flags: StudyFlags,
  more: object = {},
): { link: LinkSpec; files: readonly FileUse[] } {
  const { set = {} } = flowgraphOptions({ set: flags.set });
  const stray = Object.keys(set).find((key) => key.split('.')[0] !== 'link');
  if (stray !== undefined) {
    const message = 'only the link can be set here. The rest has flags of its own: see --help.';
    throw new InputError([{ file: `--set ${stray}`, message }]);
  }
  const link = flags.link === undefined ? {} : { link: parseValue(flags.link, '--link') };
  // The file's own blocks are left out, since they need not fit a link that has been changed.
  const bare = { ...source, flowgraph: { ...PAPER, link: flowgraph?.link } };
  const settings = { ...link, ...more, ...set };
  const { link: checked, files } = planFlowgraph(bare, { set: settings, onWarning: () => undefined });
  const written = applyOverrides(bare.flowgraph as Flowgraph, settings, createRegistry()).link as LinkSpec;
  // Planning has read a standard that was named by its file.
  return { link: checked?.standard ? { ...(written as Link), standard: checked.standard } : written, files };
}

/** The file's hardware, and then that of the flags, each under its type. */
function withAdded(kept: StudyOptions['hardware'], added: readonly string[] = []): StudyOptions['hardware'] {
  const hardware: Record<string, BlockEntry> = { ...kept };
  for (const block of added.map((text) => readBlock(text, '--hardware'))) {
    let id = block.type;
    for (let count = 2; Object.hasOwn(hardware, id); count++) id = `${block.type}-${count}`;
    hardware[id] = block;
  }
  return hardware;
}

async function loadSource(file: string | undefined, { plugin = [] }: StudyFlags): Promise<FlowgraphSource> {
  return file === undefined
    ? loadPlugins({ flowgraph: PAPER }, plugin)
    : requireFlowgraph(await loadFlowgraph(file, plugin), file);
}

/** The link alone, so that the file's blocks need be neither known nor sound. */
export const loadLink = async (file: string | undefined, flags: StudyFlags): Promise<Link> =>
  createLink(linkOf(await loadSource(file, flags), flags).link);

export async function loadStudy(file: string | undefined, flags: StudyFlags): Promise<Study> {
  const source = await loadSource(file, flags);
  const { blocks, modules, directory } = source;
  const plan = planFlowgraph(source, { onWarning: () => undefined });
  const { flowgraph, files } = plan;
  const {
    leftOut,
    test: { standard, powerDbm } = {},
    ...kept
  } = readTransmitter(plan, registryFor(flowgraph, createRegistry(blocks)));
  if (leftOut.length > 0) {
    const message = `left out ${leftOut.join(', ')}: only one chain of hardware and one channel are kept, of blocks with one input, and the receiver is the plain one.`;
    printWarning({ file, message });
  }
  const { bands } = kept;
  const { bandwidth: bandwidthHz = bands?.bandwidthHz, offset: offsetHz = bands?.offsetHz } = flags;
  const limits = Object.entries({
    'link.standard': isStandardFile(flags.standard) ? resolve(flags.standard) : (flags.standard ?? standard),
    'link.powerDbm': flags.power ?? powerDbm,
  });
  const { link, files: linkFiles } = linkOf(
    source,
    flags,
    Object.fromEntries(limits.filter(([, value]) => value !== undefined)),
  );
  if (!(link as Link).standard) {
    if (plan.link?.standard)
      printWarning({
        file: '--link',
        message: "it replaces the file's link, standard and all. Give --standard to test one.",
      });
    if (flags.power !== undefined)
      printWarning({ file: '--power', message: 'it has no effect without a standard. Give --standard too.' });
  }
  return {
    ...kept,
    link,
    hardware: withAdded(kept.hardware, flags.hardware),
    testSymbols: file === undefined ? undefined : kept.testSymbols,
    find: flags.find,
    channel: flags.channel === undefined ? kept.channel : readBlock(flags.channel, '--channel'),
    bands: { ...bands, bandwidthHz, offsetHz },
    seed: flags.seed ?? flowgraph.seed,
    workers: flags.workers,
    blocks,
    origin: { modules, directory },
    onWarning: (warning) => printWarning(inFlags(warning)),
    track: withProgress,
    files: [...files, ...linkFiles],
  };
}

const FLAG_OF_PARAMETER: Readonly<Record<string, string>> = {
  aclrDb: '--aclr',
  advance: '--advance',
  codeRate: '--code-rate',
  evmPercent: '--evm',
  find: '--find',
  mask: '--mask',
  powerDbm: '--power',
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
    .argument('[file]', "a flowgraph whose link, hardware and channel to keep (default: the paper's link, and EVA)")
    .option('--standard <name|file>', "the limits to meet, such as nr-bs-b2 (default: the link's)")
    .option('--power <dBm>', "the mean power at the antenna (default: the link's)", parseNumber)
    .option('--hardware <type|json>', 'add a block such as a peak-reducer, DAC or amplifier (repeatable)', collect)
    .option(
      '--find <back-off|bits|blocks>',
      'the least back-off, fewest DAC bits or most resource blocks that pass (repeatable)',
      collect,
    )
    .option('--channel <type|json>', 'the channel: any block, or bypass for noise alone')
    .option('--bandwidth <Hz>', "ACLR's band width (default: the link's)", parseNumber)
    .option('--offset <Hz>', "ACLR's channel spacing (default: the link's)", parseNumber)
    .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
    .option('--seed <n>', "picks the random numbers (default: the file's, or else 1)", parseNumber)
    .option('--json', 'print only JSON on standard output');
