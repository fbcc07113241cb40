import type { Chart, Problem } from '@ncflow/core';
import type { Verdict } from '@ncflow/core/internal';
import type { MeasureRequest } from '@ncflow/recordings/measuring';
import type { Table } from '@ncflow/report';

export interface RecordingRequest {
  readonly files: readonly File[];
  readonly request: MeasureRequest;
}

export interface Findings {
  readonly verdicts: readonly Verdict[];
  readonly rows: Table['rows'];
  readonly charts: readonly Chart[];
  readonly notes: readonly string[];
  /** What `ncflow measure --json` prints. */
  readonly json: string;
}

export interface RecordingUpdate {
  /** What the file and the user have said of it, as soon as that is enough. */
  readonly known?: { readonly datatype: string; readonly sampleRateHz: number };
  readonly progress?: number;
  readonly findings?: Findings;
  readonly errors?: readonly Problem[];
}
