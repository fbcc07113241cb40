import { spawn } from 'node:child_process';
import { Command, interruptSignal, parseNumber, print } from '@ncflow/command';
import { withPlugins } from '../options.js';
import { serveStudio } from '../studio-server.js';

const openers: Record<string, string[]> = { darwin: ['open'], win32: ['cmd', '/c', 'start', ''] };

function openBrowser(url: string): void {
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  // With no desktop there is nothing to open, and the address has been printed.
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

async function studio(
  file: string | undefined,
  flags: { port?: number; plugin?: string[]; open: boolean },
): Promise<void> {
  const url = await serveStudio(file, flags, interruptSignal());
  print(`The studio is at ${url} (Ctrl-C stops it).`);
  if (flags.open) openBrowser(url);
}

export const studioCommand: Command = withPlugins(new Command('studio'))
  .description('Build and watch flowgraphs in your browser.')
  .argument('[file]', 'a JSON flowgraph to open')
  .option('--port <n>', 'on 127.0.0.1 (default: 4790, or any that is free)', parseNumber)
  .option('--no-open', 'do not start the browser')
  .action(studio);
