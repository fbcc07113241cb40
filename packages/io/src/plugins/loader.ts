/** Node's module hooks for users' files. They run on a thread of their own. */
import { readFile } from 'node:fs/promises';
import { createRequire, type InitializeHook, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Service } from 'ts-node';
import type { PinnedCode } from './pinned-code.js';

// ts-node uses interfaces that newer Nodes warn of, which is nothing that a user could mend.
process.noDeprecation = true;

const OURS = /^ncflow($|\/)/;
const OUR_DEPENDENCIES = /^(rxjs|zod|ml-matrix)($|\/)/;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const fromHere = { ...context, parentURL: import.meta.url };
  // A second copy of ncflow would not know this one's links and errors.
  if (OURS.test(specifier)) return next(specifier, fromHere);
  try {
    return await next(specifier, { ...context });
  } catch (error) {
    if (OUR_DEPENDENCIES.test(specifier)) return next(specifier, fromHere);
    if (!specifier.startsWith('.')) throw error;
    // TypeScript names `./block.ts` as `./block.js` or `./block`.
    const asTypeScript = specifier.replace(/(?:\.(m?)js)?$/, '.$1ts');
    return Promise.resolve(next(asTypeScript, context)).catch(() => Promise.reject(error));
  }
};

let compiler: Service | undefined;

function compile(source: string, file: string): string {
  const { create } = createRequire(import.meta.url)('ts-node') as typeof import('ts-node');
  compiler ??= create({
    transpileOnly: true,
    skipProject: true,
    pretty: false,
    compiler: createRequire(import.meta.url).resolve('typescript'),
    compilerOptions: { module: 'es2022', moduleResolution: 'node', target: 'es2022' },
  });
  try {
    return compiler.compile(source, file);
  } catch (error) {
    // The text of ts-node's own errors is lost on the way between threads.
    throw new Error((error as { diagnosticText?: string }).diagnosticText?.trim() ?? String(error));
  }
}

let port: MessagePort;
let pinned: PinnedCode = new Map();

export const initialize: InitializeHook<MessagePort> = (given) => {
  port = given;
};

function pinnedBytes(url: string): Uint8Array | undefined {
  for (let news = receiveMessageOnPort(port); news; news = receiveMessageOnPort(port)) pinned = news.message;
  return url.startsWith('file:') ? pinned.get(fileURLToPath(url)) : undefined;
}

const readSource = async (url: string): Promise<string> => {
  const bytes = pinnedBytes(url) ?? (await readFile(new URL(url)));
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
};

/** Node's own loading, but of the pinned bytes. Given a source, CommonJS would lose part of its `require`. */
const loadPlain: LoadHook = async (url, context, next) => {
  const [loaded, source] = [await next(url, context), pinnedBytes(url)];
  return source && loaded.format !== 'commonjs' ? { ...loaded, source } : loaded;
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || url.includes('/node_modules/')) return loadPlain(url, context, next);
  const file = fileURLToPath(url);
  if (/\.m?ts$/.test(file))
    return { format: 'module', source: compile(await readSource(url), file), shortCircuit: true };
  // `npm init` declares a folder CommonJS, and a block written there with `import` should load all the same.
  const source = file.endsWith('.js') && context.format !== 'module' ? await readSource(url) : '';
  return /^\s*(import|export)\s/m.test(source)
    ? { format: 'module', source, shortCircuit: true }
    : loadPlain(url, context, next);
};
