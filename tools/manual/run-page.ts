/** Runs a page's blocks in order, in one project, as a reader would. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import ts from 'typescript';
import { freePort } from '../redis.js';
import type { Block, Page } from './page.js';
import { root, run } from './project.js';

export interface Outcome {
  readonly failures: string[];
  readonly notRun: string[];
}

const python = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();
export const fileOf = ({ title, line, language }: Block): string => title ?? `line-${line}.${language}`;

async function runBlock(block: Block, later: Block[], folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  const { language, text, title, from } = block;
  if (from) {
    if (squeezed(readFileSync(join(root, from), 'utf8')).includes(squeezed(text))) return;
    throw new Error(`it is not an excerpt of ${from}`);
  }
  const file = fileOf(block);
  writeFileSync(join(folder, file), text);
  const shell = (script: string): Promise<void> =>
    run(folder, ['bash', '-c', `. "$ROOT/tools/manual/commands.sh"\n${script}`], env);

  if (language === 'sh') return shell(text);
  if (language === 'python') return run(folder, [python, file]);
  if (language === 'ts') {
    const compiled = file.replace(/\.ts$/, '.js');
    writeFileSync(join(folder, compiled), ts.transpile(text, { target: ts.ScriptTarget.ES2022 }));
    return run(folder, [process.execPath, compiled]);
  }
  if (title && later.some((each) => each.text.includes(title))) return;
  if (language.startsWith('json') && parse(text)?.connections) return shell(`ncflow run ${file}`);
  throw new Error('nothing checks it: make it whole, an excerpt (from="PATH"), or a file that is used (title="NAME")');
}

export async function runPage({ blocks }: Page, folder: string): Promise<Outcome> {
  const listed = join(folder, '.not-run');
  writeFileSync(listed, '');
  // The manual starts Redis at $HOST and $PORT.
  const env = { ROOT: root, NOT_RUN: listed, HOST: '127.0.0.1', PORT: `${await freePort()}`, PASSWORD: 'manual' };
  const { failures, notRun }: Outcome = { failures: [], notRun: [] };
  for (const [i, block] of blocks.entries()) {
    if (block.language === 'text') notRun.push(`the text at line ${block.line}, which is not code`);
    else
      await runBlock(block, blocks.slice(i + 1), folder, env).catch((error: Error) =>
        failures.push(`line ${block.line}: ${error.message}`),
      );
  }
  return { failures, notRun: [...notRun, ...readFileSync(listed, 'utf8').split('\n').filter(Boolean)] };
}
