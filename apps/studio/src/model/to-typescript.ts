import { isSink, isSource } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { createRegistry } from '@ncflow/flowgraph/internal';
import { parseParams } from '@ncflow/validation';
import { type Listing, listingOf } from './catalogue.js';
import { asEntry, schemeParameter } from './scheme.js';
import type { Survey } from './survey.js';

const HEADER = '// Run it with: ncflow run flowgraph.ts\n';
const camelCase = (type: string): string => type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
const indent = (lines: readonly string[]): string =>
  lines.map((line) => `  ${line.replaceAll('\n', '\n  ')},\n`).join('');
const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`);

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (!(value instanceof Object)) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined && field !== null);
  return fields.length > 0 ? `{ ${fields.map(([name, field]) => `${key(name)}: ${literal(field)}`).join(', ')} }` : '';
}

/** JSON may say "144" or "Hann", where the compiler wants 144 and "hann". */
function respelled(type: string, given: Record<string, unknown>): Record<string, unknown> {
  const schema = createRegistry().get(type)?.schema;
  const parsed = schema ? parseParams(schema, given) : given;
  return Object.fromEntries(Object.keys(given).map((name) => [name, parsed[name]]));
}

function asPipe({ blocks, link, seed }: Flowgraph, { listings, edges }: Survey, source: string): string {
  const imports = new Set<string>();
  let usesPipe = false;
  function call(id: string, more: object = {}): string {
    const { type } = (listings.get(id) as Listing).definition;
    const { type: _, link: __, ...given } = blocks[id];
    imports.add(camelCase(type));
    return `${camelCase(type)}(${literal({ ...more, ...respelled(type, given) })})`;
  }
  const next = (id: string): string[] => edges.filter(({ from }) => from === id).map(({ to }) => to);
  /** A branch is named for its sink, so that the results keep their ids. */
  const nameOf = (id: string): string => (next(id).length === 1 ? nameOf(next(id)[0]) : id);
  function branch(id: string): string {
    const steps = [call(id), ...after(id, true)];
    usesPipe ||= steps.length > 1;
    // RxJS types a pipe of at most nine operators.
    const piped = (list: string[]): string =>
      `pipe(\n${indent(list.length > 9 ? [piped(list.slice(0, -8)), ...list.slice(-8)] : list)})`;
    return `${key(nameOf(id))}: ${steps.length > 1 ? piped(steps) : steps[0]}`;
  }
  function after(id: string, isNamed: boolean): string[] {
    const ids = next(id);
    if (ids.length === 1 && (isNamed || !isSink((listings.get(ids[0]) as Listing).definition)))
      return [call(ids[0]), ...after(ids[0], isNamed)];
    if (ids.length === 0) return [];
    imports.add('fanOut');
    return [`fanOut({\n${indent(ids.map(branch))}})`];
  }

  let body = call(source, { link: blocks[source].link ?? link, seed });
  for (const steps = after(source, false); steps.length > 0; ) body += `.pipe(\n${indent(steps.splice(0, 9))})`;
  const rxjs = usesPipe ? "import { pipe } from 'rxjs';\n" : '';
  return `${HEADER}import { ${[...imports].sort().join(', ')} } from 'ncflow';\n${rxjs}\nexport default ${body};\n`;
}

function namesOnlyBuiltIns(entry: BlockEntry, view: Survey): boolean {
  const listing = listingOf(view.catalogue, entry.type);
  const parameter = schemeParameter(listing);
  const isOwn = listing.needs === 'a plugin' || listing.family === 'plugins';
  return !isOwn && (!parameter || namesOnlyBuiltIns(asEntry(entry[parameter]), view));
}

/** A pipe, where the flowgraph is a tree of built-in blocks; or else the same object as the JSON. */
export function toTypeScript(flowgraph: Flowgraph, view: Survey): string {
  const listings = [...view.listings];
  const sources = listings.filter(([, { definition }]) => isSource(definition));
  const isTree =
    sources.length === 1 &&
    view.edges.every(({ port }) => port === 'in') &&
    view.looseEnds.length + view.faults.length === 0;
  const isBuiltIn = !flowgraph.definitions && listings.every(([id]) => namesOnlyBuiltIns(flowgraph.blocks[id], view));
  if (isTree && isBuiltIn) return asPipe(flowgraph, view, sources[0][0]);
  const { $schema: _, layout: __, ...rest } = flowgraph;
  return `${HEADER}import type { BlockEntry, Flowgraph } from 'ncflow';\n\nexport default ${JSON.stringify(rest, null, 2)} satisfies Flowgraph;\n`;
}
