import { messageOf } from '@ncflow/validation';
import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { download } from './download.js';
import type { Live } from './engine/use-live.js';
import { blankDocument } from './model/document.js';
import { gallery } from './model/gallery.js';
import { toFragment } from './model/share-link.js';
import type { Survey } from './model/survey.js';
import { toTypeScript } from './model/to-typescript.js';
import type { History } from './model/use-history.js';

interface Props {
  readonly history: History;
  readonly view: Survey;
  readonly live: Live;
  readonly isRunning: boolean;
  openFiles(files: readonly File[]): void;
  setRunning(isRunning: boolean): void;
  notify(message: string): void;
}

function describeState({ state, symbols, progress, isStale }: Live): string {
  if (state === 'running' && isStale) return 'Starting…';
  const count = `${symbols.toLocaleString('en')} symbols`;
  const running = progress < 1 ? `Running: ${count}` : 'Filling in the curve';
  return { running, finished: `Finished: ${count}`, stopped: 'Stopped', failed: 'Cannot run', empty: 'Nothing to run' }[
    state
  ];
}

export function Toolbar({ history, view, live, isRunning, openFiles, setRunning, notify }: Props): ReactElement {
  const { document: current, undo, redo, push } = history;
  const picker = useRef<HTMLInputElement>(null);
  const save = (): void => download(current.name, current.text);

  function exportCode(): void {
    try {
      download('flowgraph.ts', toTypeScript(current.flowgraph, view));
    } catch (error) {
      notify(`Mend the flowgraph first: ${messageOf(error)}`);
    }
  }
  async function share(): Promise<void> {
    const link = location.origin + location.pathname + (await toFragment(current.text));
    try {
      await navigator.clipboard.writeText(link);
      notify('The link is on the clipboard.');
    } catch {
      notify(`Copy this link: ${link}`);
    }
  }

  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    const isTyping =
      (event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement) &&
      ['text', 'search', 'textarea'].includes(event.target.type) &&
      event.target.value !== '';
    const keys = `${event.ctrlKey || event.metaKey ? 'mod+' : ''}${event.shiftKey && event.key !== '/' ? 'shift+' : ''}${event.key.toLowerCase()}`;
    const always = { 'mod+s': save, 'mod+o': () => picker.current?.click(), 'mod+enter': () => setRunning(!isRunning) };
    const editing = {
      'mod+z': undo,
      'mod+shift+z': redo,
      'mod+y': redo,
      '/': () => document.getElementById('search')?.focus(),
    };
    const action = ({ ...always, ...(!isTyping && editing) } as Record<string, (() => void) | undefined>)[keys];
    if (action) event.preventDefault();
    action?.();
  });
  const onDrop = useEffectEvent((event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    openFiles([...event.dataTransfer.files]);
  });
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', (event) => onKey(event), listening);
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, (event) => onDrop(event), listening);
    return () => listening.abort();
  }, []);

  return (
    <header>
      <h1>
        ncflow <span>studio</span>
      </h1>
      <select aria-label="Examples" value="" onChange={({ target }) => push(gallery[Number(target.value)].document)}>
        <option value="" hidden>
          Examples
        </option>
        {gallery.map(({ title, document: { flowgraph } }, i) => (
          <option key={title} value={i} title={flowgraph.description}>
            {title}
          </option>
        ))}
      </select>
      <button type="button" onClick={() => push(blankDocument())}>
        New
      </button>
      <button
        type="button"
        title="A flowgraph, or a recording to measure (Ctrl+O)"
        onClick={() => picker.current?.click()}
      >
        Open
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          openFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
      <button type="button" title="Ctrl+S" onClick={save}>
        Save
      </button>
      <button type="button" onClick={share}>
        Share
      </button>
      <button type="button" onClick={exportCode}>
        Export TypeScript
      </button>
      <button type="button" title="Ctrl+Z" disabled={!undo} onClick={undo}>
        Undo
      </button>
      <button type="button" title="Ctrl+Shift+Z" disabled={!redo} onClick={redo}>
        Redo
      </button>
      <span className="name">{current.name}</span>
      <output data-state={live.state}>{describeState(live)}</output>
      <button
        type="button"
        className="primary"
        title="While started, every change runs at once (Ctrl+Enter)"
        onClick={() => setRunning(!isRunning)}
      >
        {isRunning ? 'Stop' : 'Start'}
      </button>
    </header>
  );
}
