import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { rolldown } from 'rolldown';

const ENTRIES = ['index', 'internal', 'draw', 'kit', 'main'];
/** A file that a thread or a hook loads by its name, as in `new URL('./worker.js', import.meta.url)`. */
const NAMED_FILE = /(?<='\.\/)[\w-]+(?=\.js', import\.meta\.url)/g;

/**
 * A workspace's built modules, joined into a few files, since Node takes as long to load a small one as a large one.
 * Each module is in one file only, dependencies stay outside, and what was imported lazily still is.
 */
export async function bundle(workspace: string): Promise<{ fileName: string; code: string }[]> {
  const sources = readdirSync(join(workspace, 'src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.ts'),
  );
  const named = sources.flatMap((name) =>
    (readFileSync(join(workspace, 'src', name), 'utf8').match(NAMED_FILE) ?? []).map((file) =>
      join(dirname(name), file),
    ),
  );
  const entries = [...ENTRIES, ...named].filter((name) => sources.includes(`${name}.ts`));
  const build = await rolldown({
    input: entries.map((name) => join(workspace, 'dist', `${name}.js`)),
    external: (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier),
    treeshake: false,
  });
  const { output } = await build.generate({ minifyInternalExports: false });
  return output.filter((file) => file.type === 'chunk');
}
