// Compiles assembly/ into a module that holds the binary as text, so that it loads anywhere with no file to fetch.
// Tests and the bundler run it too, since kernels older than their callers would give wrong numbers in silence.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const assembly = fileURLToPath(new URL('assembly/', import.meta.url));
const made = new URL('src/simd/made-by-npm-run-build.ts', import.meta.url);
const flags = '--outFile kernels.wasm -O3 --enable simd --runtime stub --noAssert --initialMemory 1'.split(' ');

const sources = readdirSync(assembly).map((name) => readFileSync(assembly + name, 'utf8'));
const heading = `// From the sources ${createHash('sha256').update(`${flags}${sources}`).digest('hex')}\n`;

if (!existsSync(made) || !readFileSync(made, 'utf8').startsWith(heading)) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main(['index.ts', '--baseDir', assembly, ...flags], {
    stderr: process.stderr,
    writeFile(_, binary) {
      writeFileSync(made, `${heading}export const binary: string = '${Buffer.from(binary).toString('base64')}';\n`);
    },
  });
  if (error) throw error;
}
