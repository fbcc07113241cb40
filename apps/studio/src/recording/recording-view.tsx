import { type ReactElement, useMemo, useState } from 'react';
import { ChartPanel } from '../charts/chart-panel.js';
import { VerdictLine } from '../charts/headlines.js';
import { download } from '../download.js';
import { mainFileOf } from './files.js';
import type { Findings } from './messages.js';
import { type Settings, SettingsForm } from './settings-form.js';
import { useMeasurement } from './use-measurement.js';

function Figures({ findings: { verdicts, rows, notes, json } }: { readonly findings: Findings }): ReactElement {
  return (
    <>
      {verdicts.map((verdict) => (
        <VerdictLine key={verdict.text} verdict={verdict} />
      ))}
      <table>
        <tbody>
          {rows.map(([label, ...values]) => (
            <tr key={String(label)}>
              <th scope="row">{label}</th>
              <td>{values.join(' ')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {notes.map((note) => (
        <p key={note} className="hint">
          {note}
        </p>
      ))}
      <button type="button" onClick={() => download('measurement.json', json)}>
        Save as JSON
      </button>
    </>
  );
}

const takeFocus = (element: HTMLElement | null): void => element?.focus();

interface Props {
  readonly files: readonly File[];
  onClose(): void;
}

/** A recording's figures and charts, shown in the flowgraph's place. */
export function RecordingView({ files, onClose }: Props): ReactElement {
  const [settings, setSettings] = useState<Settings>({});
  const path = mainFileOf(files).name;
  const job = useMemo(() => {
    const { bandwidthHz, offsetHz, ...input } = settings;
    return { files, request: { input: { ...input, path }, bands: { bandwidthHz, offsetHz } } };
  }, [files, path, settings]);
  const { known, progress, findings, errors } = useMeasurement(job);
  return (
    // Keys such as Delete must not reach the flowgraph behind.
    <section
      className="recording"
      aria-label="Recording"
      tabIndex={-1}
      ref={takeFocus}
      onKeyDown={(event) => event.key.toLowerCase() !== 'o' && event.stopPropagation()}
    >
      <div className="title">
        <h2>{path}</h2>
        <span className="hint">
          Measured in this browser. Nothing is uploaded. Flags that have no field here need ncflow measure.
        </span>
        <button type="button" onClick={onClose}>
          Back to the flowgraph
        </button>
      </div>
      <SettingsForm known={known} errors={errors} onSubmit={setSettings} />
      {findings ? (
        <>
          <aside>
            <Figures findings={findings} />
          </aside>
          <div className="charts">
            {findings.charts.map((chart, i) => (
              <ChartPanel key={chart.title} panel={{ name: chart.title, chart, role: i ? 'other' : 'spectrum' }} />
            ))}
          </div>
        </>
      ) : errors ? (
        <p role="alert">{errors.map(({ message }) => message).join('\n')}</p>
      ) : (
        <progress aria-label="Measuring" value={progress} />
      )}
    </section>
  );
}
