import { formatNumber } from '@ncflow/report/draw';
import { type ReactElement, useState } from 'react';
import type { Reading } from '../engine/messages.js';
import type { Live } from '../engine/use-live.js';
import { ChartPanel } from './chart-panel.js';
import { type Pin, panelsOf, pinOf } from './panels.js';
import { MAX_PINS, pinColor } from './plot-options.js';

type Figures = Reading['figures'];
const tenths = (value: number): string => value.toFixed(1);

/** The figures that lead: each with its label, unit, value and format. */
const headlines: readonly [string, string, (figures: Figures) => number | undefined, (value: number) => string][] = [
  ['ACLR', 'dB', ({ lowerDb, upperDb }) => Math.min(lowerDb, upperDb), tenths],
  ['Mask margin', 'dB', ({ maskMarginDb }) => maskMarginDb, tenths],
  ['EVM', '%', ({ evmPercent }) => evmPercent, (value) => (value < 1e-9 ? '0' : value.toPrecision(3))],
  ['PAPR 0.1%', 'dB', ({ paprAt1e3Db }) => paprAt1e3Db, tenths],
  ['BER', '', ({ ber }) => ber, (value) => (value ? value.toExponential(2) : 'no errors')],
];

function Headlines({ live: { simulated, exact } }: { readonly live: Live }): ReactElement[] {
  return headlines.flatMap(([label, unit, pick, format]) =>
    simulated.flatMap(({ id, type, figures }) => {
      const value = pick(figures);
      const twin = pick(exact.find((reading) => reading.id === id)?.figures ?? {});
      if (value === undefined || Number.isNaN(value)) return [];
      const isOnly = simulated.filter((reading) => reading.type === type).length === 1;
      return (
        <div
          key={`${label} ${id}`}
          className="headline"
          title={Object.entries(figures)
            .map(([name, figure]) => `${name}: ${formatNumber(figure)}`)
            .join('\n')}
        >
          <span>
            {isOnly ? label : `${label} (${id})`}
            {twin !== undefined && !Number.isNaN(twin) && ` · exact ${format(twin)}`}
          </span>
          <data value={value} data-figure={`${id} ${label}`}>
            {format(value)} <small>{unit}</small>
          </data>
        </div>
      );
    }),
  );
}

interface Props {
  readonly live: Live;
  readonly scheme: string;
  /** Some block needs Node or a plugin. */
  readonly needsCommand: boolean;
}

function whyNoCharts({ state, simulated }: Live, needsCommand: boolean): string | undefined {
  if (state !== 'empty')
    return simulated.length > 0 ? 'These sinks give figures only. Add a psd-sink for a spectrum.' : undefined;
  return needsCommand
    ? 'The marked blocks cannot run in a browser. Save the flowgraph, and use ncflow run.'
    : 'Nothing can run here yet. Connect a bit-source through to a sink, such as psd-sink.';
}

export function Results({ live, scheme, needsCommand }: Props): ReactElement {
  const [pins, setPins] = useState<readonly Pin[]>([]);
  const labels = pins.map(({ label }) => label);
  const panels = panelsOf(live, pins);
  const canPin =
    !live.isStale && pins.length < MAX_PINS && panels.some(({ role }) => role === 'spectrum' || role === 'errors');

  function pin(): void {
    let label = scheme;
    for (let count = 2; labels.includes(label); count++) label = `${scheme} (${count})`;
    setPins([...pins, pinOf(live, label)]);
  }

  return (
    <section className="results" aria-label="Results" data-stale={live.isStale}>
      <div className="headlines">
        <Headlines live={live} />
        <div className="pins">
          {labels.map((label, i) => (
            <button
              key={label}
              type="button"
              className="pin"
              title={`Unpin ${label}`}
              onClick={() => setPins(pins.toSpliced(i, 1))}
            >
              <i style={{ borderColor: pinColor(i) }} />
              <span>{label}</span> ×
            </button>
          ))}
          <button
            type="button"
            disabled={!canPin}
            onClick={pin}
            title={`Keep the spectrum and the error curve, to compare with the next (up to ${MAX_PINS})`}
          >
            Pin curves
          </button>
        </div>
      </div>
      <div className="charts">
        {panels.map((panel) => (
          <ChartPanel key={`${panel.role} ${panel.name}`} panel={panel} pins={labels} />
        ))}
        {panels.length === 0 && <p className="hint">{whyNoCharts(live, needsCommand)}</p>}
      </div>
    </section>
  );
}
