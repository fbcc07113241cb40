/** Hands out the studio's files and the flowgraph and plugins named, to this machine alone. */
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname } from 'node:path';
import { readFlowgraph } from '@ncflow/io';
import { loadPlugins } from '@ncflow/io/internal';
import { messageOf, refuse } from '@ncflow/validation';
import { bundlePlugins } from './studio-plugins.js';

/** The browser keeps work by address, so the port stays the same where it can. */
const USUAL_PORT = 4790;
const FLOWGRAPH_PATH = 'opened.json';
const types: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

/** What may be asked for, by path. No part of a request is ever used as a file's name. */
function routesFor(file: string | undefined, plugins: readonly string[]): Map<string, () => string | Buffer> {
  const site = new URL('../studio/', import.meta.url);
  const routes = new Map<string, () => string | Buffer>(
    readdirSync(site).map((name) => [name, () => readFileSync(new URL(name, site))]),
  );
  const bundle = plugins.length > 0 && JSON.stringify(bundlePlugins(plugins)).replaceAll('<', '\\u003c');
  const tags = [
    file === undefined ? '' : `<meta name="opened" content="${encodeURIComponent(basename(file))}">`,
    bundle ? `<script type="application/json" id="plugins">${bundle}</script>` : '',
  ].join('');
  routes.set('index.html', () =>
    readFileSync(new URL('index.html', site), 'utf8').replace('</head>', () => `${tags}</head>`),
  );
  return file === undefined ? routes : routes.set(FLOWGRAPH_PATH, () => readFileSync(file));
}

function listenerFor(routes: ReadonlyMap<string, () => string | Buffer>): RequestListener {
  return ({ url = '', method, headers }, response) => {
    const name = url.replace(/^\/|\?.*/gs, '') || 'index.html';
    const read = routes.get(name);
    // A web page could otherwise point a name of its own at this machine, and read the flowgraph.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405).end();
    else {
      try {
        const content = read?.() ?? refuse('absent');
        const type = types[extname(name)] ?? 'text/plain';
        response
          .writeHead(200, { 'content-type': type, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' })
          .end(content);
      } catch {
        response.writeHead(404).end();
      }
    }
  };
}

/** Serves until the signal comes, and gives the address. */
export async function serveStudio(
  file: string | undefined,
  { port, plugin = [] }: { readonly port?: number; readonly plugin?: readonly string[] },
  signal: AbortSignal,
): Promise<string> {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port < 2 ** 16))
    refuse('--port takes a whole number from 0 to 65535.');
  if (/\.[mc]?[jt]s$/.test(file ?? ''))
    refuse(`the studio opens JSON, and "${file}" is code. \`ncflow check ${file} --json\` prints its flowgraph.`);
  if (file !== undefined) await readFlowgraph(file);
  // A faulty plugin is refused here, in the words of every other command.
  await loadPlugins(plugin);
  const server = createServer(listenerFor(routesFor(file, plugin)));
  const listen = (wanted: number): Promise<unknown> => once(server.listen(wanted, '127.0.0.1'), 'listening');
  await listen(port ?? USUAL_PORT).catch((error) =>
    port === undefined ? listen(0) : refuse(`cannot use port ${port}: ${messageOf(error)}. Choose another.`),
  );
  signal.addEventListener('abort', () => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
