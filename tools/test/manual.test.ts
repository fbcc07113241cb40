import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { brokenLinks, readPage } from '../manual/page.js';

const folder = mkdtempSync(join(tmpdir(), 'ncflow-page-'));
afterAll(() => rmSync(folder, { recursive: true }));

function pageOf(name, lines) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return readPage(join(folder, name));
}

it('finds the links that lead to no file or no heading', () => {
  pageOf('other.md', ["## 1. A standard's `test`"]);
  const page = pageOf('page.md', [
    '# Top',
    '[a](#top) [b](#bottom) [c](other.md#1-a-standards-test) [d](other.md#top) [e](https://example.org)',
    '',
    '| Head |\n| --- |\n| [f](gone.md) |',
    '',
    '<img src="gone.svg">',
  ]);
  expect(brokenLinks(page)).toEqual(['#bottom', 'other.md#top', 'gone.md', 'gone.svg']);
});

it('finds every fenced block, also in a list', () => {
  const { blocks } = pageOf('blocks.md', ['```ts title="a.ts"', 'a', '```', '', '- Item', '  ```sh', '  b', '  ```']);
  expect(blocks).toEqual([
    { language: 'ts', title: 'a.ts', text: 'a\n', line: 1 },
    { language: 'sh', text: 'b\n', line: 6 },
  ]);
});
