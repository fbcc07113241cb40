import { MAX_FLOWGRAPH_BYTES } from '@ncflow/flowgraph/internal';
import { describeProblem, messageOf } from '@ncflow/validation';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { Results } from './charts/results.js';
import { Canvas } from './editor/canvas.js';
import { Inspector } from './editor/inspector.js';
import { Palette } from './editor/palette.js';
import { useEditor } from './editor/use-editor.js';
import { useLive } from './engine/use-live.js';
import { openDocument } from './model/document.js';
import { describeScheme } from './model/scheme.js';
import { survey } from './model/survey.js';
import { type Open, useArrivals } from './model/use-arrivals.js';
import { useHistory } from './model/use-history.js';
import { isFlowgraph, joined } from './recording/files.js';
import { RecordingView } from './recording/recording-view.js';
import { Toolbar } from './toolbar.js';

export function App({ firstNotice }: { readonly firstNotice?: string }): ReactElement {
  const [notice, notify] = useState(firstNotice);
  const [isRunning, setRunning] = useState(true);
  const [recording, setRecording] = useState<readonly File[]>([]);
  const history = useHistory(
    useCallback(() => notify('This browser will not keep your work over a reload. Save it.'), []),
  );
  const { flowgraph } = history.document;
  const view = useMemo(() => survey(flowgraph), [flowgraph]);
  const live = useLive(flowgraph, view, isRunning && recording.length === 0);
  const editor = useEditor(history, view, live, notify);

  const open: Open = async (name, read) => {
    try {
      const content = await read();
      if (content) history.push(openDocument(name, content));
      setRecording([]);
      notify(undefined);
    } catch (error) {
      notify(`${messageOf(error)}\nYour flowgraph is as it was.`);
    }
  };
  useArrivals(open);

  async function openFiles(files: readonly File[]): Promise<void> {
    const [file] = files;
    if (!file) return;
    // A file that cannot be read at all is explained where it is measured.
    const kinds = await Promise.all(files.map((each) => isFlowgraph(each).catch(() => false)));
    if (!kinds.includes(true)) {
      notify(undefined);
      setRecording((earlier) => joined(earlier, files));
    } else if (files.length > 1) notify('Open a flowgraph by itself, without other files.');
    // One byte past the limit is enough to refuse a huge file by.
    else open(file.name, async () => new Uint8Array(await file.slice(0, MAX_FLOWGRAPH_BYTES + 1).arrayBuffer()));
  }

  const general = [...view.catalogue.faults, ...view.faults, ...live.errors]
    .filter(({ block }) => block === undefined)
    .map(describeProblem);
  return (
    <main>
      <Toolbar
        history={history}
        view={view}
        live={live}
        isRunning={isRunning}
        openFiles={openFiles}
        setRunning={setRunning}
        notify={notify}
      />
      <Palette catalogue={view.catalogue.listings} onAdd={editor.add} />
      <Canvas editor={editor} />
      <Inspector editor={editor} />
      <Results
        live={live}
        needsCommand={[...view.listings.values()].some(({ needs }) => needs)}
        scheme={describeScheme(flowgraph, view)}
        notify={notify}
      />
      {recording.length > 0 && (
        <RecordingView key={recording[0].name} files={recording} onClose={() => setRecording([])} />
      )}
      <div className="notices">
        {general.length > 0 && (
          <p role="alert" data-level="error">
            {general.join('\n')}
          </p>
        )}
        {notice && (
          <p role="alert">
            {notice}
            <button type="button" aria-label="Dismiss" onClick={() => notify(undefined)}>
              ×
            </button>
          </p>
        )}
      </div>
    </main>
  );
}
