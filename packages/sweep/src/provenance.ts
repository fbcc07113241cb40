/** What decides a trial's numbers besides its flowgraph: the release, users' code, and input files. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { relative } from 'node:path';
import type { Definition } from '@ncflow/core/internal';
import { usesSimd } from '@ncflow/dsp';
import type { FlowgraphSource } from '@ncflow/flowgraph';
import { type Plan, VERSION } from '@ncflow/flowgraph/internal';
import { blocksIn, importUserModule, pinCode } from '@ncflow/io/internal';
import { digest } from './shared-graph.js';

export type Digests = Readonly<Record<string, string>>;

export interface Provenance {
  /** The portable kernels round differently, as may another Node, so each counts as another release. */
  readonly release: string;
  /** By type, for each block that is used. */
  readonly code: Digests;
  /** By path from the flowgraph's folder. */
  readonly inputs: Digests;
}

/** The release stands for the code of such a block. */
export const BUILT_IN = 'built in';

/**
 * Stands for how this Node rounds the functions whose last digit JavaScript leaves open. Node 24, for one, takes
 * powers from the system's C library, where Node 20 has its own.
 */
function arithmetic(): string {
  const names = 'sin cos tan asin acos atan atan2 sinh cosh tanh exp expm1 log log2 log10 log1p cbrt hypot pow';
  const functions = names.split(' ').map((name) => Math[name as 'pow']);
  const values = functions.flatMap((f) => Array.from({ length: 1024 }, (_, i) => f((i + 1) / 101, (i % 37) / 3 - 6)));
  return digest(values).slice(0, 8);
}

/** Raised when a built-in block's numbers are corrected, so that older journals are checked before they are resumed. */
const REVISION = 3;

let release: string | undefined;

export function currentRelease(): string {
  release ??= `${VERSION}+${usesSimd() ? '' : 'portable.'}math.${arithmetic()}.r${REVISION}`;
  return release;
}

/** The digest of a file and of the local files that it imports, as they run. */
export const codeOf = (module: string): string => digest(pinCode(module));

/** The digest of the code of each block that these files export. */
export async function codeIn(modules: readonly string[]): Promise<Map<Definition, string>> {
  const code = new Map<Definition, string>();
  for (const module of modules) {
    const hash = codeOf(module);
    for (const { definition } of blocksIn(await importUserModule(module)))
      if (!code.has(definition)) code.set(definition, hash);
  }
  return code;
}

async function fileDigest(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(path)) hash.update(bytes);
  return hash.digest('hex');
}

export const ownDefinitions = (plans: readonly Plan[]): Definition[] =>
  [...new Set(plans.flatMap(({ named }) => named))].filter(({ isBuiltIn }) => !isBuiltIn);

export async function provenanceOf(
  { modules = [], files = [], directory = '.' }: FlowgraphSource,
  plans: readonly Plan[],
): Promise<Provenance> {
  const inFiles = await codeIn(modules);
  const inMemory = (definition: Definition): string => digest(Object.values(definition).map(String));
  const types = plans.flatMap(({ named }) => named.map(({ type }) => [type, BUILT_IN]));
  const own = ownDefinitions(plans).map((definition) => [
    definition.type,
    inFiles.get(definition) ?? inMemory(definition),
  ]);
  const paths = new Set(
    plans.flatMap((plan) => plan.files.filter((use) => !files.includes(use)).map(({ path }) => path)),
  );
  const inputs = await Promise.all([...paths].map(async (path) => [relative(directory, path), await fileDigest(path)]));
  return {
    release: currentRelease(),
    code: Object.fromEntries([...types, ...own]),
    inputs: Object.fromEntries(inputs),
  };
}
