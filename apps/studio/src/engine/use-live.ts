import type { Problem } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import { useMemo } from 'react';
import type { Settled } from '../model/settled.js';
import { runnablePart, type Survey } from '../model/survey.js';
import type { ErrorCurve } from './error-curve.js';
import type { Job, Reading } from './messages.js';
import { useJob } from './use-job.js';

/** All that is known so far of the flowgraph's results. */
export interface Live {
  readonly simulated: readonly Reading[];
  readonly exact: readonly Reading[];
  readonly curve?: ErrorCurve;
  /** Its sink and the setting on its x axis, if there is to be a curve. */
  readonly curveOf?: { readonly sink: string; readonly key: string };
  /** The readings are those of an earlier flowgraph. */
  readonly isStale: boolean;
  readonly state: 'running' | 'finished' | 'stopped' | 'failed' | 'empty';
  readonly symbols: number;
  readonly progress: number;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** While the next flowgraph starts, those of the last, so that sliders do not jump. */
  readonly settled?: Settled;
}

function analysisOf(flowgraph: Flowgraph, view: Survey): Extract<Job, { kind: 'analyze' }> {
  const ofType = (...types: string[]): string[] =>
    [...view.listings].filter(([, { definition }]) => types.includes(definition.type)).map(([id]) => id);
  const parts = [ofType('psd-sink', 'aclr-sink'), ofType('evm-sink', 'ber-sink')].flatMap(
    (sinks) => runnablePart(flowgraph, view, sinks) ?? [],
  );
  const [sink] = ofType('ber-sink');
  const part = runnablePart(flowgraph, view, [sink]);
  const noise = ofType('awgn').find((id) => part?.blocks[id]);
  if (!part || !noise) return { kind: 'analyze', parts };
  return {
    kind: 'analyze',
    parts,
    curve: { flowgraph: part, sink, key: `${noise}.${'snrDb' in part.blocks[noise] ? 'snrDb' : 'ebN0Db'}` },
  };
}

const REST_MS = 200;
const none: readonly never[] = [];

export function useLive(flowgraph: Flowgraph, view: Survey, isRunning: boolean): Live {
  const [simulation, analysis, curveOf] = useMemo(() => {
    const part = runnablePart(flowgraph, view);
    const job = analysisOf(flowgraph, view);
    return part
      ? [JSON.stringify({ kind: 'simulate', flowgraph: part } satisfies Job), JSON.stringify(job), job.curve]
      : [];
  }, [flowgraph, view]);
  const simulated = useJob(simulation, isRunning, simulation);
  const isStale = simulated.readingsOf !== simulation;
  // Analysis waits for a drag to rest, so that each first look has the processor to itself.
  const exact = useJob(analysis, isRunning && !isStale, simulation, REST_MS);

  const errors = (simulated.version === simulation && simulated.errors) || none;
  const isDone = [simulated, exact].every((outcome) => outcome.version === simulation && outcome.isDone);
  const busy = isDone ? 'finished' : isRunning ? 'running' : 'stopped';
  return {
    simulated: (simulation && simulated.readings) || none,
    // An exact curve of the last flowgraph over a simulation of this one would look like a disagreement.
    exact: (analysis && exact.readingsOf === simulated.readingsOf && exact.readings) || none,
    curve: exact.version === simulated.readingsOf ? exact.curve : undefined,
    curveOf,
    isStale,
    state: !simulation ? 'empty' : errors.length > 0 ? 'failed' : busy,
    symbols: simulated.symbols ?? 0,
    progress: simulated.progress ?? 0,
    errors,
    warnings: (simulated.version === simulation && simulated.warnings) || none,
    settled: simulation && errors.length === 0 && (isRunning || !isStale) ? simulated.settled : undefined,
  };
}
