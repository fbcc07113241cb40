/** Lets ncflow's own callers recognise a problem, and give another remedy, without reading its message. */
import type { Problem } from './errors.js';

export type ProblemKind =
  | 'bad-checksum'
  | 'leftover-samples'
  | 'mask-out-of-reach'
  | 'non-finite-sample'
  | 'rate-mismatch'
  | 'several-captures'
  | 'unfit-scale';

export interface Diagnosis {
  readonly kind: ProblemKind;
  /** The message, less its remedy. */
  readonly cause: string;
}

/** A symbol survives the spreads that place a problem, and stays out of JSON and of the public type. */
const DIAGNOSIS = Symbol('diagnosis');

type Diagnosed = Problem & { readonly [DIAGNOSIS]?: Diagnosis };

export function diagnosed(kind: ProblemKind, cause: string, remedy?: string, ...path: string[]): Problem {
  const message = remedy ? `${cause} ${remedy}` : cause;
  const problem: Diagnosed = { message, ...(path.length > 0 && { path }), [DIAGNOSIS]: { kind, cause } };
  return problem;
}

export const diagnosisOf = (problem: Diagnosed): Diagnosis | undefined => problem[DIAGNOSIS];
