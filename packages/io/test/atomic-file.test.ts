import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { InputError } from '@ncflow/core';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { AtomicFile, checkWritable } from '../src/files/atomic-file.js';
import { isSameFile } from '../src/files/same-file.js';

let folder: string;
const at = (path: string): string => join(folder, path);
const read = (path: string): string => fs.readFileSync(at(path), 'utf8');

async function save(path: string, text: string): Promise<void> {
  const file = new AtomicFile(at(path));
  await file.write(text);
  await file.commit();
}

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'ncflow-'));
  fs.writeFileSync(at('old'), 'old');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

describe('AtomicFile', () => {
  it('replaces the target only on commit, in order of writing, and keeps its mode', async () => {
    fs.chmodSync(at('old'), 0o660);
    const file = new AtomicFile(at('old'));
    await Promise.all([file.write('a'), file.write(Uint8Array.of(98)), file.write('c')]);
    expect(read('old')).toBe('old');
    await file.commit();
    file.discard();
    expect(read('old')).toBe('abc');
    expect(fs.statSync(at('old')).mode & 0o777).toBe(0o660);
    expect(fs.readdirSync(folder)).toEqual(['old']);
  });

  it('commits an empty file into new folders', async () => {
    const file = new AtomicFile(at('a/b/empty'));
    expect(fs.existsSync(at('a'))).toBe(false);
    await file.commit();
    expect(read('a/b/empty')).toBe('');
  });

  it('leaves no trace when discarded during a write', async () => {
    const file = new AtomicFile(at('old'));
    await file.write('new');
    const inFlight = file.write(new Uint8Array(1 << 22));
    await Promise.resolve();
    file.discard();
    file.discard();
    expect(fs.readdirSync(folder)).toEqual(['old']);
    await inFlight;
    await expect(file.commit()).rejects.toThrow(/discarded/);
    expect(read('old')).toBe('old');
  });

  it('follows a link, even a dangling one', async () => {
    fs.symlinkSync('real', at('link'));
    await save('link', 'first');
    await save('link', 'second');
    expect(read('real')).toBe('second');
    expect(fs.lstatSync(at('link')).isSymbolicLink()).toBe(true);
  });

  it.skipIf(process.platform === 'win32')('writes into a FIFO without replacing it', async () => {
    execFileSync('mkfifo', [at('pipe')]);
    const [received] = await Promise.all([readFile(at('pipe'), 'utf8'), save('pipe', 'samples')]);
    expect(received).toBe('samples');
    expect(fs.statSync(at('pipe')).isFIFO()).toBe(true);
  });

  it('removes temporary files at exit, through one listener', async () => {
    const before = process.listeners('exit');
    await Promise.all(['a', 'b'].map((name) => new AtomicFile(at(name)).write(name)));
    const added = process.listeners('exit').filter((listener) => !before.includes(listener));
    expect(added).toHaveLength(1);
    added[0](0);
    expect(fs.readdirSync(folder)).toEqual(['old']);
    expect(process.listeners('exit')).toEqual(before);
  });
});

describe('checkWritable', () => {
  it('accepts a path in new folders and creates nothing', () => {
    checkWritable(at('a/b/c'));
    expect(fs.readdirSync(folder)).toEqual(['old']);
  });

  it('names the cause', () => {
    expect(() => checkWritable(folder)).toThrow(/is a folder/);
    expect(() => checkWritable(at('old/a/b'))).toThrow(/old" is a file/);
    fs.symlinkSync('loop', at('loop'));
    expect(() => checkWritable(at('loop'))).toThrow(InputError);
  });

  it.skipIf(process.getuid?.() === 0)('refuses a read-only file', () => {
    fs.chmodSync(at('old'), 0o444);
    expect(() => checkWritable(at('old'))).toThrow(/no permission/);
  });
});

describe('isSameFile', () => {
  it('sees through relative paths and links', () => {
    fs.symlinkSync('old', at('soft'));
    fs.linkSync(at('old'), at('hard'));
    fs.symlinkSync(folder, at('here'));
    for (const alias of [relative('.', at('old')), at('soft'), at('hard')]) {
      expect(isSameFile(at('old'), alias)).toBe(true);
    }
    expect(isSameFile(at('new/file'), at('here/new/file'))).toBe(true);
  });

  it('tells different files apart', () => {
    fs.copyFileSync(at('old'), at('copy'));
    expect(isSameFile(at('old'), at('copy'))).toBe(false);
    expect(isSameFile(at('a'), at('b'))).toBe(false);
  });
});
