/** Fails if any source file breaks the table in layers.ts. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { layerFaults } from './layers.js';
import { root, sourceFolders } from './workspaces.js';

for (const [name, folder] of sourceFolders) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => /\.tsx?$/.test(path));
  for (const path of paths) {
    const file = join(folder, path);
    for (const fault of layerFaults([name, ...path.split(sep)].join('/'), readFileSync(file, 'utf8'))) {
      console.error(`${relative(root, file)}: ${fault}. See tools/build/layers.ts.`);
      process.exitCode = 1;
    }
  }
}
