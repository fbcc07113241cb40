/** What a study keeps of a standard's test. */
import type { Link } from '@ncflow/core';
import { limitsOf } from '@ncflow/link';
import type { ConformanceResult } from '@ncflow/sinks';
import { leastRateHz } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';

export type TestFigures = Pick<
  ConformanceResult,
  'passes' | 'maskMarginDb' | 'aclrDb' | 'evmPercent' | 'notTested' | 'unconfirmed'
>;

export function testFigures(result: ConformanceResult): TestFigures {
  const { passes, maskMarginDb, aclrDb, evmPercent, notTested, unconfirmed } = result;
  return { passes, maskMarginDb, aclrDb, evmPercent, notTested, unconfirmed };
}

/** The margins of the limits that were tested. */
export function testMargins({ limits }: ConformanceResult): { leakageDb: number[]; evmDb: number[] } {
  const marginsOf = (isEvm: boolean): number[] =>
    limits.filter(({ test }) => (test === 'evm') === isEvm).flatMap(({ marginDb }) => marginDb ?? []);
  return { leakageDb: marginsOf(false), evmDb: marginsOf(true) };
}

/** Refuses a link on which nothing could pass. */
export function checkSampleRate(link: Link): void {
  const factor = link.standard ? Math.ceil(leastRateHz(limitsOf(link)) / link.sampleRateHz) : 1;
  if (factor > 1)
    refuse(
      `the standard has limits beyond the Nyquist frequency. Oversample ${factor} times more.`,
      'link',
      'oversample',
    );
}

/** What a verdict leaves open, as sentences. */
export const describeGaps = (test?: TestFigures): string[] =>
  Object.entries({ 'Not tested': test?.notTested ?? [], 'Not confirmed against the standard': test?.unconfirmed ?? [] })
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `${what}: ${names.join('; ')}.`);
