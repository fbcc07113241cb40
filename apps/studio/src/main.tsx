import '@xyflow/react/dist/style.css';
import 'uplot/dist/uPlot.min.css';
import './style.css';
import './recording/recording.css';
import { messageOf } from '@ncflow/validation';
import { ReactFlowProvider } from '@xyflow/react';
import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { servedPlugins } from './plugins/bundle.js';
import { loadPlugins } from './plugins/load.js';

function start(notice?: string): void {
  createRoot(document.getElementById('root') as HTMLElement).render(
    <ReactFlowProvider>
      <App firstNotice={notice} />
    </ReactFlowProvider>,
  );
}

// Not `await`: the plugins' code imports this file's, and would wait for it for ever.
loadPlugins(servedPlugins()).then(
  () => start(),
  (error) => start(messageOf(error)),
);
