/** Runs every fenced block of the manual, or of the pages named, and follows its links. See docs/architecture.md. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { from, lastValueFrom, mergeMap } from 'rxjs';
import { brokenLinks, type Page, readPage } from './page.js';
import { createProject, root, run, stopAll } from './project.js';
import { fileOf, type Outcome, runPage } from './run-page.js';

const PAGES_AT_ONCE = 2;
const named = process.argv.slice(2);
const manual = readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
const pages = (named.length > 0 ? named : ['README.md', ...manual]).map((path) => readPage(resolve(root, path)));
const nameOf = (page: Page): string => relative(root, page.path);
const folderOf = (page: Page): string => `page-${nameOf(page).replace(/\W+/g, '-')}`;

const scratch = mkdtempSync(join(tmpdir(), 'ncflow-manual-'));
process.on('exit', () => {
  stopAll();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

/** All the TypeScript as one strict program, against the declarations that users get. */
async function checkTypes(): Promise<Outcome> {
  const folder = createProject(join(scratch, 'types'));
  const files = pages.flatMap((page) => {
    mkdirSync(join(folder, folderOf(page)));
    return page.blocks
      .filter((block) => block.language === 'ts' && !block.from)
      .map((block) => {
        const file = join(folderOf(page), fileOf(block));
        writeFileSync(join(folder, file), block.text);
        return file;
      });
  });
  const tsc = [process.execPath, join(root, 'node_modules/typescript/bin/tsc')];
  const flags = '--strict --noEmit --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
  if (files.length > 0) await run(folder, [...tsc, ...flags, ...files]);
  return { failures: [], notRun: [] };
}

async function checkPage(page: Page): Promise<Outcome> {
  const { failures, notRun } = await runPage(page, createProject(join(scratch, folderOf(page))));
  return { failures: [...brokenLinks(page).map((link) => `broken link: ${link}`), ...failures], notRun };
}

async function report(name: string, check: () => Promise<Outcome>): Promise<void> {
  const start = performance.now();
  const { failures, notRun } = await check().catch((error: Error) => ({ failures: [error.message], notRun: [] }));
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  console.log(`${failures.length > 0 ? 'FAILED' : 'ok'} ${name} (${seconds} s)`);
  for (const line of notRun) console.log(`  not run: ${line}`);
  for (const failure of failures) console.log(`  ${failure.trimEnd().replaceAll('\n', '\n    ')}`);
  if (failures.length > 0) process.exitCode = 1;
}

// Pages with the most to run go first, so that the last ones to finish are short.
const jobs = [
  ...pages
    .toSorted((a, b) => b.blocks.length - a.blocks.length)
    .map((page) => () => report(`${nameOf(page)}, ${page.blocks.length} blocks`, () => checkPage(page))),
  () => report('the types of all ts blocks', checkTypes),
];
console.log('sweep, compare, design, reproduce and the demos run on few symbols: see tools/manual/commands.sh.');
await lastValueFrom(from(jobs).pipe(mergeMap((job) => job(), PAGES_AT_ONCE)));
