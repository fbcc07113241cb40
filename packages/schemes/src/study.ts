/** What `compare` and `design` share: the schemes that are known, and what they are tried on. */
import { type Link, type Problem, z } from '@ncflow/core';
import { placeOf } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph, FlowgraphSource } from '@ncflow/flowgraph';
import { createRegistry, findBlock, type Plan, type Registry, registryFor, warnOnce } from '@ncflow/flowgraph/internal';
import { describeValue } from '@ncflow/report/internal';
import { inBlock, parseParams, refuse } from '@ncflow/validation';
import { checkSampleRate } from './judge/standard.js';
import type { StudyOptions } from './options.js';
import { linkFor, type Question } from './oversample.js';
import type { Chain, Hardware } from './scheme-link.js';

export interface Study {
  readonly channel: BlockEntry;
  /** @internal */
  readonly track: NonNullable<StudyOptions['track']>;
  readonly link: Link;
  readonly hardware: Chain;
  readonly aclr: BlockEntry;
  /** How many symbols a verdict by simulation rests on. */
  readonly testSymbols: number;
  readonly registry: Registry;
  onWarning(warning: Problem): void;
  /** The flowgraph, with the user's own blocks known to it. */
  withOwnBlocks(flowgraph: Flowgraph): FlowgraphSource;
}

export interface LeftOut {
  readonly label: string;
  readonly reason: string;
}

const USUAL_TEST_SYMBOLS = 1000;

const optionsSchema = z.object({
  hardware: z.record(z.string(), z.looseObject({ type: z.string() })).default({}),
  symbols: z.int().min(1).max(1e12).optional(),
});

/** The ids that a study's own blocks have. */
const OWN_ID =
  /^(bits|encode|decode|map|precode|ifft|shape|cp|smooth|channel|demod|noise|equalize|recover|demap|ber|evm|psd|aclr|papr|test|nominal|late|early|faded)(-\d+|-demod)?$|^\d+$/;

export function studyOf(options: StudyOptions, question: Question = {}): Study {
  const { channel, bands, blocks, definitions, origin, track } = options;
  const { hardware, symbols } = parseParams(optionsSchema, options);
  const onWarning = warnOnce(options.onWarning);
  const link = linkFor(options.link, question, onWarning);
  checkSampleRate(link);
  return {
    link,
    hardware: Object.fromEntries(
      Object.entries(hardware).map(([id, block]) => [OWN_ID.test(id) ? `own-${id}` : id, block]),
    ),
    testSymbols: symbols ?? options.testSymbols ?? USUAL_TEST_SYMBOLS,
    channel: channel ?? { type: 'eva-channel' },
    aclr: { type: 'aclr-sink', ...bands },
    registry: registryFor({ definitions }, createRegistry(blocks)),
    onWarning,
    track: track ?? ((_, work) => work(undefined)),
    withOwnBlocks: (flowgraph) => ({
      ...origin,
      blocks,
      flowgraph: { ...flowgraph, ...(definitions && { definitions }) },
    }),
  };
}

export function hardwareByPlace({ hardware, registry }: Study): Hardware {
  const places: Record<string, Chain> = {};
  for (const [id, block] of Object.entries(hardware)) {
    const place = inBlock(
      id,
      () =>
        placeOf(findBlock(registry, block.type).definition) ??
        refuse('hardware must take subcarriers, symbols or samples, and give the same.'),
    );
    places[place] = { ...places[place], [id]: block };
  }
  return places;
}

/** A sentence, if there is any. */
export const describeHardware = (hardware?: Chain): string[] =>
  hardware
    ? [
        `The hardware is ${Object.entries(hardware)
          .map(([id, block]) => `${id} (${describeValue(block)})`)
          .join(', then ')}.`,
      ]
    : [];

/** A scheme with a `profile` parameter is designed for the channel's echoes, unless it names its own. */
export function fittedTo({ channel, registry }: Study, scheme: BlockEntry): BlockEntry {
  const { shape } = findBlock(registry, scheme.type).schema;
  if (channel.type !== 'tdl-channel' || !shape.profile || 'profile' in scheme) return scheme;
  const echoes = ['profile', 'delaySpreadNs'].filter((name) => shape[name] && channel[name] !== undefined);
  return { ...scheme, ...Object.fromEntries(echoes.map((name) => [name, channel[name]])) };
}

export const isWithin = (id: string, part?: string): boolean => part?.split('.')[0] === id;

/** Real multiplications a symbol of a block, or of all its parts. Null if one does not state them. */
export function operationsOf({ nodes }: Plan, id: string): number | null {
  const parts = nodes.filter((node) => isWithin(id, node.id) && !node.isIdle);
  const total = parts.reduce((sum, { operations = Number.NaN }) => sum + operations, 0);
  return Number.isNaN(total) ? null : total;
}
