import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '@ncflow/core';
import { writeFailure } from '@ncflow/validation';
import { realPath, statIfPresent } from './same-file.js';

const open = promisify(fs.open);
const close = promisify(fs.close);
const writeAt = promisify(fs.write);
const writeAll = promisify(fs.writeFile);

const unfinished = new Set<AtomicFile>();

function discardUnfinished(): void {
  for (const file of unfinished) file.discard();
}

/** A file that appears whole or not at all: bytes go to a temporary file, which `commit` renames over the target. */
export class AtomicFile {
  readonly #path: string;
  #descriptor: number | undefined;
  #replacement: { readonly temporary: string; readonly target: string } | undefined;
  #finished = false;
  /** Steps run in order, and none runs after one has failed, so a file with a hole is never committed. */
  #queue: Promise<void> = Promise.resolve();

  constructor(path: string) {
    this.#path = path;
  }

  write(bytes: Uint8Array | string): Promise<void> {
    return this.#enqueue((descriptor) => writeAll(descriptor, bytes));
  }

  /** Replaces the first bytes that were written, such as a header that states a size. */
  overwriteStart(bytes: Uint8Array): Promise<void> {
    return this.#enqueue(async (descriptor) => {
      await writeAt(descriptor, bytes, 0, bytes.length, 0);
    });
  }

  commit(): Promise<void> {
    return this.#enqueue(async () => {
      await this.#close();
      this.#checkUnfinished();
      if (this.#replacement) fs.renameSync(this.#replacement.temporary, this.#replacement.target);
      this.#finish();
    });
  }

  /** Leaves the target as it was. A write in flight may complete; steps that have not begun are rejected. */
  discard(): void {
    if (this.#finished) return;
    try {
      if (this.#replacement) fs.unlinkSync(this.#replacement.temporary);
    } catch {
      // Tidying up must not hide the failure that led here.
    }
    this.#finish();
    // Closed under a write in flight, the descriptor could be reused for another file.
    this.#queue.finally(() => this.#close()).catch(() => {});
  }

  #enqueue(step: (descriptor: number) => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      this.#checkUnfinished();
      try {
        this.#descriptor ??= await this.#open();
        await step(this.#descriptor);
      } catch (error) {
        this.discard();
        throw writeFailure(error, `"${this.#path}"`);
      }
    });
    return this.#queue;
  }

  async #open(): Promise<number> {
    checkWritable(this.#path);
    const existing = statIfPresent(this.#path);
    if (existing && !existing.isFile()) return open(this.#path, 'w');

    // Synchronous from here, so that `discard` always knows of the temporary file.
    const target = realPath(this.#path);
    const temporary = join(dirname(target), `.ncflow-${randomUUID()}.tmp`);
    const mode = existing && Number(existing.mode) & 0o777;
    fs.mkdirSync(dirname(target), { recursive: true });
    // Before the file exists, since this is what makes a command catch signals.
    if (unfinished.size === 0) process.on('exit', discardUnfinished);
    unfinished.add(this);
    this.#descriptor = fs.openSync(temporary, 'wx', mode);
    this.#replacement = { temporary, target };
    // The umask has narrowed the mode given to `open`.
    if (mode !== undefined) fs.fchmodSync(this.#descriptor, mode);
    return this.#descriptor;
  }

  async #close(): Promise<void> {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) await close(descriptor);
  }

  #finish(): void {
    this.#finished = true;
    unfinished.delete(this);
    if (unfinished.size === 0) process.off('exit', discardUnfinished);
  }

  #checkUnfinished(): void {
    if (this.#finished) throw new Error(`"${this.#path}" was already committed or discarded.`);
  }
}

/** Throws an `InputError` if an `AtomicFile` could not be written at `path`. Creates nothing. */
export function checkWritable(path: string): void {
  const obstacle = obstacleToFile(path);
  if (obstacle) throw new InputError(`Cannot write "${path}": ${obstacle}. Choose another path.`);
}

/** Why files cannot be created in `folder`, which need not exist yet. */
function obstacleToFolder(folder: string): string | undefined {
  const existing = statIfPresent(folder);
  if (existing) return existing.isDirectory() ? denial(folder) : `"${folder}" is a file, not a folder`;
  if (dirname(folder) === folder) return `"${folder}" does not exist`;
  return obstacleToFolder(dirname(realPath(folder))) ?? denial(folder);
}

function obstacleToFile(path: string): string | undefined {
  if (path === '') return 'the path is empty';
  const existing = statIfPresent(path);
  if (existing?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) return 'it is a folder, not a file';
  if (existing && !existing.isFile()) return denial(path);
  return obstacleToFolder(dirname(realPath(path))) ?? denial(path);
}

function denial(path: string): string | undefined {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    return code === 'EACCES' || code === 'EPERM' ? `there is no permission to write to "${path}"` : message;
  }
}
