/** Installs ncflow as users do, from the packed tarball and from a git URL, and uses it outside the checkout. */
import { deepStrictEqual, ok } from 'node:assert';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'ncflow-package-'));
// What `npm run` tells its scripts of this project must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|workspace))|NX_)/.test(name),
  ),
);

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}${(error as { stdout: string }).stdout}`);
  }
}

/** It compiles only if the types are there, and only if they refuse a wrong order of blocks. */
const typedProgram = `
import { berSink, bitSource, cpInsert, demapper, mapper } from 'ncflow';
import { tdSmoother } from 'ncflow/smoothing';
import { lastValueFrom } from 'rxjs';

const points = bitSource({ link: 'paper', symbols: 3 }).pipe(mapper());
// @ts-expect-error
points.pipe(cpInsert());
// @ts-expect-error
points.pipe(tdSmoother());
const bits: number = (await lastValueFrom(points.pipe(demapper(), berSink()))).bits;
console.log(bits);
`;

async function tryInstall(name: string, spec: string): Promise<void> {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'typed.ts'), typedProgram);
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
  cpSync(join(folder, 'node_modules/ncflow/examples'), join(folder, 'examples'), { recursive: true });
  const ncflow = async (...args: string[]): Promise<{ results: Record<string, unknown> }> =>
    JSON.parse(await run(folder, join(folder, 'node_modules/.bin/ncflow'), ...args, '--json'));

  const fromJson = await ncflow('run', 'examples/ber.json', '--set', 'bits.symbols=2000');
  deepStrictEqual((await ncflow('run', 'examples/link.ts', '--out', 'out')).results.ber, fromJson.results.ber);
  for (const file of ['out/psd.png', 'node_modules/ncflow/LICENSE', 'node_modules/ncflow/dist/studio/index.html'])
    ok(existsSync(join(folder, file)), file);
  // Threads load their own file, and the user's blocks.
  await ncflow(
    'sweep',
    'examples/psd.json',
    '--plugin',
    'examples/my-blocks.ts',
    '--set',
    'psd=power-sink',
    '--max-symbols',
    '9',
  );
  await run(
    folder,
    'npx',
    'tsc',
    '--strict',
    '--declaration',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'typed.ts',
  );
  deepStrictEqual(await run(folder, 'node', 'typed.js'), '3072\n');
  console.log(`Installed from the ${name}: the command, the library and its types work.`);
}

try {
  const tarball = (await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch))
    .trim()
    .split('\n')
    .at(-1);
  await Promise.all([
    tryInstall('tarball', join(scratch, `${tarball}`)),
    tryInstall('git URL', `git+${pathToFileURL(root)}`),
  ]);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
