/** The outcome of a standard's test, for a reader. */
import type { Verdict } from '@ncflow/core/internal';
import { type ConformanceResult, type LimitResult, worstOf } from './result.js';

const TEST_NAMES = { mask: 'the mask', aclr: 'ACLR', evm: 'EVM' };

export function verdictInWords({ passes, limits, notTested }: ConformanceResult): string {
  if (passes) return notTested.length > 0 ? 'passes as far as tested' : 'passes';
  const broken = new Set(limits.flatMap(({ test, status }) => (status === 'fail' ? TEST_NAMES[test] : [])));
  return broken.size > 0 ? `fails ${[...broken].join(' and ')}` : 'is not fully tested';
}

function describeLimit({ name, measured, limit, unit, marginDb = 0 }: LimitResult): string {
  const [found, allowed] = [measured, limit].map((value) => `${Number(value?.toFixed(2))} ${unit}`);
  const margin = `${Math.abs(marginDb).toFixed(2)} dB`;
  return marginDb < 0
    ? `The worst limit is missed by ${margin}: ${name}, at ${found} against ${allowed}.`
    : `The tightest limit has ${margin} to spare: ${name}, at ${found} against ${allowed}.`;
}

export function conformanceVerdict(result: ConformanceResult): Verdict {
  const { passes, standard, limits, notTested, note } = result;
  const tightest = worstOf(limits);
  const lines = [
    `Against ${standard}, the signal ${verdictInWords(result)}. ${note}`,
    ...(tightest ? [describeLimit(tightest)] : []),
    ...(notTested.length > 0 ? [`Not tested: ${notTested.join('; ')}.`] : []),
  ];
  const status = passes ? 'pass' : tightest?.status === 'fail' ? 'fail' : 'not tested';
  return { status, text: lines.join('\n'), marginDb: tightest?.marginDb };
}
