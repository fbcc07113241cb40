import type { Section, Table } from '@ncflow/report/internal';

/** One computed number, in one case. */
export interface Evidence {
  readonly label: string;
  readonly value: number;
}

export interface Claim {
  /** Where the paper makes it. */
  readonly source: string;
  readonly statement: string;
  /** What each number is. */
  readonly measure: string;
  readonly unit?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly evidence: readonly Evidence[];
}

export interface JudgedClaim extends Claim {
  readonly evidence: readonly (Evidence & { readonly meets: boolean })[];
  readonly verdict: 'holds' | 'holds in part' | 'does not hold';
}

/** What one of the paper's figures gives. */
export interface Findings {
  readonly sections: readonly Section[];
  readonly claims: readonly Claim[];
}

/** A claim holds if all its numbers meet its limits, and in part if some do. */
export function judge(claim: Claim): JudgedClaim {
  const { atLeast = -Infinity, atMost = Infinity } = claim;
  const evidence = claim.evidence.map((item) => ({ ...item, meets: item.value >= atLeast && item.value <= atMost }));
  const met = evidence.filter(({ meets }) => meets).length;
  return {
    ...claim,
    evidence,
    verdict: met === 0 ? 'does not hold' : met < evidence.length ? 'holds in part' : 'holds',
  };
}

function criterion({ measure, unit, atLeast, atMost }: Claim): string {
  const limits = [atLeast !== undefined && `at least ${atLeast}`, atMost !== undefined && `at most ${atMost}`];
  return `${measure}: ${limits.filter(Boolean).join(' and ')}${unit ? ` ${unit}` : ''}`;
}

const rounded = (value: number): number => Number(value.toFixed(Math.abs(value) < 10 ? 2 : 1));

export function claimsTable(claims: readonly JudgedClaim[]): Table {
  return {
    columns: ['Claim', 'Criterion', 'Computed (✗ misses it)', 'Verdict'],
    rows: claims.map((claim) => [
      `${claim.statement} (${claim.source})`,
      criterion(claim),
      claim.evidence.map(({ label, value, meets }) => `${label}: ${rounded(value)}${meets ? '' : ' ✗'}`).join('\n'),
      claim.verdict,
    ]),
  };
}
