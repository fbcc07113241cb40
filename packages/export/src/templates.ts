/** The targets' code. Only the design is generated. */
import { readdirSync, readFileSync } from 'node:fs';

const TEMPLATES = new URL('../templates/', import.meta.url);

export const template = (path: string): string =>
  readFileSync(new URL(path, TEMPLATES), 'utf8').replaceAll('\r\n', '\n');

export const sourcesIn = (folder: string): Record<string, string> =>
  Object.fromEntries(
    readdirSync(new URL(folder, TEMPLATES))
      .filter((name) => /\.[ch]$/.test(name))
      .map((name) => [name, template(`${folder}/${name}`)]),
  );
