/** What a Markdown page holds that can be wrong: its fenced blocks, and its links. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import GithubSlugger from 'github-slugger';
import { marked } from 'marked';

export interface Block {
  readonly language: string;
  readonly text: string;
  readonly line: number;
  /** title="NAME": the file that it is, for later blocks to use. */
  readonly title?: string;
  /** from="PATH": the file of the repository that it is an excerpt of. */
  readonly from?: string;
}

export interface Page {
  readonly path: string;
  readonly blocks: Block[];
  readonly links: string[];
  readonly anchors: string[];
}

export function readPage(path: string): Page {
  const source = readFileSync(path, 'utf8');
  const page: Page = { path, blocks: [], links: [], anchors: [] };
  const slugger = new GithubSlugger();
  let position = 0;
  marked.walkTokens(marked.lexer(source), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(token.text));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'html')
      for (const [, link] of token.raw.matchAll(/\b(?:src|href)="([^"]*)"/g)) page.links.push(link);
    if (token.type !== 'code') return;
    const fence: string = token.lang ?? '';
    const start = source.indexOf(token.raw.split('\n')[0], position);
    position = start + token.raw.length;
    page.blocks.push({
      language: fence.split(' ')[0],
      text: `${token.text}\n`,
      line: source.slice(0, start).split('\n').length,
      title: /\btitle="([^"]+)"/.exec(fence)?.[1],
      from: /\bfrom="([^"]+)"/.exec(fence)?.[1],
    });
  });
  return page;
}

/** The links that lead to no file, or to no heading in it. Those to other sites are not followed. */
export const brokenLinks = (page: Page): string[] =>
  page.links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [file, anchor] = link.split('#').map(decodeURIComponent);
    const target = file ? resolve(dirname(page.path), file) : page.path;
    return !existsSync(target) || (anchor !== undefined && !readPage(target).anchors.includes(anchor));
  });
