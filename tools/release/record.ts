/**
 * Records a release for the tests that hold later ones to it: its surface, and what its commands write.
 *
 *     npm run record-release --workspace tools -- /path/to/a/built/checkout FOLDER
 *
 * FOLDER has the inputs, and `commands.json` the arguments of each command by the name of its results.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { surfaceOf } from './surface.js';

const [checkout, folder] = process.argv.slice(2).map((path) => resolve(path));
const lines = Object.entries(await surfaceOf(checkout)).map(([part, content]) => {
  const entries = Array.isArray(content)
    ? [JSON.stringify(content)]
    : Object.entries(content).map(([name, value]) => `${JSON.stringify(name)}:${JSON.stringify(value)}`);
  return Array.isArray(content) ? `"${part}":${entries}` : `"${part}":{\n${entries.join(',\n')}\n}`;
});
writeFileSync(join(folder, 'surface.json'), `{\n${lines.join(',\n')}\n}\n`);

const cwd = mkdtempSync(join(tmpdir(), 'ncflow-release-'));
cpSync(folder, cwd, { recursive: true });
for (const [name, args] of Object.entries<string[]>(JSON.parse(readFileSync(join(folder, 'commands.json'), 'utf8')))) {
  const results = execFileSync(process.execPath, [join(checkout, 'dist/cli/main.js'), ...args, '--json'], { cwd });
  writeFileSync(join(folder, 'results', `${name}.json`), results);
}
rmSync(cwd, { recursive: true });
