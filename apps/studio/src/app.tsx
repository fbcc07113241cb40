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
import { Toolbar } from './toolbar.js';

export function App({ firstNotice }: { readonly firstNotice?: string }): ReactElement {
  const [notice, notify] = useState(firstNotice);
  const [isRunning, setRunning] = useState(true);
  const history = useHistory(
    useCallback(() => notify('This browser will not keep your work over a reload. Save it.'), []),
  );
  const { flowgraph } = history.document;
  const view = useMemo(() => survey(flowgraph), [flowgraph]);
  const live = useLive(flowgraph, view, isRunning);
  const editor = useEditor(history, view, live, notify);

  const open: Open = async (name, read) => {
    try {
      const content = await read();
      if (content) history.push(openDocument(name, content));
      notify(undefined);
    } catch (error) {
      notify(`${messageOf(error)}\nYour flowgraph is as it was.`);
    }
  };
  useArrivals(open);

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
        open={open}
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
      />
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
