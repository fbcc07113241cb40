/** The schemes to compare, each checked on the link. */
import { InputError, type Problem } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { type Node, type Plan, placed, schemesIn, usualSettings } from '@ncflow/flowgraph/internal';
import { describeProblem, refuse } from '@ncflow/validation';
import { ITERATIONS, plain, withRecovery } from '../paper-schemes.js';
import { type Chain, idOf, receiver, type Scheme } from '../scheme-link.js';
import { fittedTo, isWithin, type LeftOut, operationsOf } from '../study.js';
import { planScheme, type Setup } from './setup.js';

export interface Candidate extends Scheme {
  /** The same scheme with `nc-recovery`, if it is a projection. */
  readonly recovered?: Scheme;
  /** Real multiplications a symbol beyond plain OFDM's. Null if the block does not state them. */
  readonly operations: { readonly transmitter: number | null; readonly receiver: number };
  readonly extraCarriers: number;
}

const declaredSchemes = ({ registry, link }: Setup): BlockEntry[] =>
  schemesIn(registry).flatMap((block) => usualSettings(block, link));

function labelOf({ type, ...params }: BlockEntry): string {
  const written = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return [type, ...Object.entries(params).map(([name, value]) => `${name}=${written(value)}`)].join(' ');
}

const nodeOf = ({ nodes }: Plan, id: string): Node => nodes.findLast((node) => isWithin(id, node.id)) as Node;

/** The ids in these flowgraphs are not the user's, so a problem goes by the name of what they asked for. */
const named =
  (file: string) =>
  ({ message, path }: Problem): Problem => ({ file, path, message });

function check(label: string, block: BlockEntry, setup: Setup): Candidate {
  const scheme = { label, block };
  const place = named(label);
  const bench = { trunk: { demod: { type: 'fft-demod' }, ...receiver } };
  try {
    const plan = planScheme(scheme, bench, setup, (warning) => setup.onWarning(place(warning)));
    const { projection, extraCarriers = 0 } = nodeOf(plan, 'demod').stream;
    const recovered = projection && withRecovery(scheme, ITERATIONS);
    const operations = {
      transmitter: operationsOf(plan, idOf(block, setup.registry)),
      receiver: (recovered && nodeOf(planScheme(recovered, bench, setup), 'recover').operations) ?? 0,
    };
    return { ...scheme, recovered, operations, extraCarriers };
  } catch (error) {
    throw placed(error, place);
  }
}

/** Independent draws of the channel, below which a loss depends on the luck of the fades. */
const MIN_DRAWS = 100;

/** Refuses bands that the link cannot show, and a channel that it cannot go through. */
function checkBench(setup: Setup): void {
  const { aclr, channel, hardware, symbols, onWarning } = setup;
  function place(problem: Problem): Problem {
    if (problem.block === 'aclr') return { file: 'ACLR', message: problem.message };
    return Object.keys(hardware).some((id) => isWithin(id, problem.block))
      ? problem
      : named(`channel ${channel.type}`)(problem);
  }
  const branches: Chain[] = [{ aclr }, { channel, demod: { type: 'fft-demod' }, ...receiver }];
  let coherenceSymbols: number | undefined;
  try {
    const plan = planScheme(plain, { branches }, setup, (warning) => onWarning(place(warning)));
    ({ coherenceSymbols } = nodeOf(plan, 'channel').stream);
    if (symbols < MIN_DRAWS * (coherenceSymbols ?? 1)) {
      const message = `it fades so slowly that ${symbols} symbols see few independent draws, and the losses are rough. Simulate more, or leave out dopplerHz.`;
      onWarning(place({ message }));
    }
  } catch (error) {
    throw placed(error, place);
  }
  // Deep fades make the errors, and are as rare whether those are counted or expected.
  if (coherenceSymbols && setup.uncountable) refuse(setup.uncountable, 'symbols');
}

/** Plain OFDM, then the rest. A scheme that the link cannot carry is refused if it was asked for, or else left out. */
export function candidatesFor(
  asked: readonly BlockEntry[] | undefined,
  setup: Setup,
): { candidates: Candidate[]; leftOut: LeftOut[] } {
  checkBench(setup);
  const candidates: Candidate[] = [{ ...plain, operations: { transmitter: 0, receiver: 0 }, extraCarriers: 0 }];
  const leftOut: LeftOut[] = [];
  const blocks = new Map((asked ?? declaredSchemes(setup)).map((block) => [labelOf(block), block]));
  blocks.delete('bypass');
  for (const [label, block] of blocks) {
    try {
      candidates.push(check(label, asked ? block : fittedTo(setup, block), setup));
    } catch (error) {
      if (asked || !(error instanceof InputError)) throw error;
      leftOut.push({ label, reason: describeProblem({ ...error.problems[0], file: undefined }) });
    }
  }
  return { candidates, leftOut };
}
