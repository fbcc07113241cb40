import type { ReactElement } from 'react';
import type { Live } from '../engine/use-live.js';
import { ChartPanel } from './chart-panel.js';
import { Headlines } from './headlines.js';
import { panelsOf, pinOf } from './panels.js';
import { MAX_PINS, usePins } from './use-pins.js';

interface Props {
  readonly live: Live;
  /** With its settings, as a pin is named. */
  readonly scheme: string;
  /** Some block needs Node or a plugin. */
  readonly needsCommand: boolean;
  notify(message: string): void;
}

function whyNoCharts({ state, simulated }: Live, needsCommand: boolean): string | undefined {
  if (state !== 'empty')
    return simulated.length > 0 ? 'These sinks give figures only. Add a psd-sink for a spectrum.' : undefined;
  return needsCommand
    ? 'The marked blocks cannot run in a browser. Save the flowgraph, and use ncflow run.'
    : 'Nothing can run here yet. Connect a bit-source through to a sink, such as psd-sink.';
}

/** A pin made now would lack the error curve, or the end of it. */
const isCurveComing = ({ state, curveOf, curve }: Live): boolean =>
  state === 'running' && !!curveOf && (!curve || curve.series[0].x.at(-1) !== curve.domain[1]);

export function Results({ live, scheme, needsCommand, notify }: Props): ReactElement {
  const [pins, setPins] = usePins(notify);
  const panels = panelsOf(live, pins);
  const next = pinOf(panels, scheme, pins);
  const canPin = !live.isStale && !isCurveComing(live) && pins.length < MAX_PINS && next.curves.length > 0;

  return (
    <section className="results" aria-label="Results" data-stale={live.isStale}>
      <div className="headlines">
        <Headlines live={live} />
        <div className="pins">
          {pins.map(({ label }, i) => (
            <button
              key={label}
              type="button"
              className="pin"
              title={`Unpin ${label}`}
              onClick={() => setPins(pins.toSpliced(i, 1))}
            >
              <span>{label}</span> ×
            </button>
          ))}
          <button
            type="button"
            disabled={!canPin}
            onClick={() => setPins([...pins, next])}
            title={`Keep the spectrum and the error curve, to compare with the next (up to ${MAX_PINS})`}
          >
            Pin curves
          </button>
        </div>
      </div>
      <div className="charts">
        {panels.map((panel) => (
          <ChartPanel key={`${panel.role} ${panel.name}`} panel={panel} />
        ))}
        {panels.length === 0 && <p className="hint">{whyNoCharts(live, needsCommand)}</p>}
      </div>
    </section>
  );
}
