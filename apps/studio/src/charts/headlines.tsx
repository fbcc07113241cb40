/** The answer above the charts: each verdict, and the few figures that lead. */
import type { Verdict } from '@ncflow/core/internal';
import { formatFigure, formatNumber } from '@ncflow/report/draw';
import type { ReactElement } from 'react';
import type { Reading } from '../engine/messages.js';
import type { Live } from '../engine/use-live.js';

type Figures = Reading['figures'];
const tenths = (value: number): string => value.toFixed(1);
const errorRate = (value: number): string => (value ? value.toExponential(2) : 'no errors');

interface Headline {
  readonly label: string;
  readonly unit?: string;
  pick(figures: Figures): number | undefined;
  format(value: number): string;
}

const headlines: readonly Headline[] = [
  {
    label: 'ACLR',
    unit: 'dB',
    pick: ({ aclrDb, lowerDb, upperDb }) => aclrDb ?? Math.min(lowerDb, upperDb),
    format: tenths,
  },
  { label: 'Mask margin', unit: 'dB', pick: ({ maskMarginDb }) => maskMarginDb, format: tenths },
  {
    label: 'EVM',
    unit: '%',
    pick: ({ evmPercent }) => evmPercent,
    format: (value) => (value < 1e-9 ? '0' : value.toPrecision(3)),
  },
  { label: 'PAPR 0.1%', unit: 'dB', pick: ({ paprAt1e3Db }) => paprAt1e3Db, format: tenths },
  { label: 'BER', pick: ({ ber }) => ber, format: errorRate },
  { label: 'Block error rate', pick: ({ bler }) => bler, format: errorRate },
];

const isKnown = (value?: number): value is number => value !== undefined && !Number.isNaN(value);
const has = ({ figures }: Reading, { pick }: Headline): boolean => isKnown(pick(figures));

/** Every figure of the sink, for a tooltip. */
const inFull = ({ summary }: Reading): string =>
  summary.figures.map((figure) => `${figure.label}: ${formatFigure(figure)}`).join('\n');

function Leading({ headline, live }: { readonly headline: Headline; readonly live: Live }): ReactElement[] {
  const { label, unit, pick, format } = headline;
  const sinks = live.simulated.filter((reading) => has(reading, headline));
  return sinks.map((reading) => {
    const { id, figures } = reading;
    const twin = pick(live.exact.find((each) => each.id === id)?.figures ?? {});
    return (
      <div key={id} className="headline" title={inFull(reading)}>
        <span>
          {sinks.length > 1 ? `${label} (${reading.name})` : label}
          {isKnown(twin) && ` · exact ${format(twin)}`}
        </span>
        <data value={pick(figures)} data-figure={`${id} ${label}`}>
          {format(Number(pick(figures)))} <small>{unit}</small>
        </data>
      </div>
    );
  });
}

/** A sink with none of the usual figures and no chart, as a plugin's may be, shows its first. */
function FirstFigure({ reading }: { readonly reading: Reading }): ReactElement | undefined {
  const [first] = reading.summary.figures;
  if (typeof first?.value !== 'number' || reading.charts.length > 0) return undefined;
  if (headlines.some((headline) => has(reading, headline))) return undefined;
  return (
    <div className="headline" title={inFull(reading)}>
      <span>{`${first.label} (${reading.id})`}</span>
      <data value={first.value}>
        {formatNumber(first.value)} <small>{first.unit}</small>
      </data>
    </div>
  );
}

export const VerdictLine = ({ verdict: { status, text } }: { readonly verdict: Verdict }): ReactElement => (
  <p className="headline verdict" data-status={status} title={text}>
    <strong>{status}</strong>
    <span>{text}</span>
  </p>
);

export function Headlines({ live }: { readonly live: Live }): ReactElement {
  return (
    <>
      {headlines.map((headline) => (
        <Leading key={headline.label} headline={headline} live={live} />
      ))}
      {live.simulated.map((reading) => (
        <FirstFigure key={reading.id} reading={reading} />
      ))}
      {/* A first look is too short to judge by. */}
      {live.progress === 1 &&
        live.simulated.map(({ id, summary: { verdict } }) => verdict && <VerdictLine key={id} verdict={verdict} />)}
    </>
  );
}
