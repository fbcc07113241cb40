/** All that a built checkout offers to programs, and what a later one has taken away from it. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { shapeOfSchema } from './json-shapes.js';
import { createComparer, type Names } from './shape.js';
import { type Exports, exportsOf } from './type-shapes.js';

export interface Surface extends Exports {
  /** By command, its arguments, and its flags with any value and default. */
  readonly commands: Readonly<Record<string, readonly string[]>>;
  /** The flowgraph's own fields, and each block's parameters by its type. */
  readonly json: Names;
  readonly ports: readonly string[];
}

/** Programs read these types, and ncflow makes them. Programs write all the others. */
const MADE_BY_NCFLOW = /(Result|Point|Block)$|^(Link|BlockContext|Stream|Chunk|InputError)$/;

function termsOf(help: string): string[] {
  const [usage] = help.split('\n');
  const wanted = (usage.match(/[<[][\w.]+[>\]]/g) ?? []).filter((name) => name !== '[options]');
  const options = help
    .slice(help.indexOf('\nOptions:'))
    .split(/\n(?= {2}-)/)
    .slice(1);
  return [
    ...wanted.map((_, i) => `argument ${i + 1}`),
    ...['0', '1', '2']
      .filter((count) => Number(count) >= wanted.filter((name) => name[0] === '<').length)
      .map((count) => `needs at most ${count} arguments`),
    ...options.flatMap((text) => {
      const [, flag, value] = text.match(/(--[\w-]+)(?: ([<[]))?/) as string[];
      const uses = value === '[' ? [flag, `${flag} VALUE`] : [value ? `${flag} VALUE` : flag];
      const fallback = text.replace(/\s+/g, ' ').match(/\(default: ("[^"]*"|[\d.:,]+)\)/)?.[1];
      return fallback ? [...uses, `${flag} = ${fallback}`] : uses;
    }),
  ];
}

export async function surfaceOf(checkout: string): Promise<Surface> {
  const { exports, bin } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const node = async (...args: string[]): Promise<string> =>
    (await promisify(execFile)(process.execPath, args, { cwd: checkout, maxBuffer: 2 ** 26 })).stdout;
  const [help, schemaText, blocksText] = await Promise.all(
    [['--help'], ['schema'], ['blocks', '--json']].map((args) => node(bin.ncflow, ...args)),
  );
  const commands: Record<string, string[]> = { ncflow: termsOf(help) };
  for (const [, name] of help.matchAll(/^ {2}([a-z]+) +(?=[[<A-Z])/gm))
    if (name !== 'help') commands[`ncflow ${name}`] = termsOf(await node(bin.ncflow, name, '--help'));
  for (const demo of ['psd-demo', 'ber-demo'])
    commands[demo] = termsOf(await node(`apps/${demo}/dist/main.js`, '--help'));

  const {
    properties: { blocks, ...outline },
    ...schema
  } = JSON.parse(schemaText);
  const params = blocks.additionalProperties.anyOf.map((block: { title: string }) => [
    block.title,
    shapeOfSchema(block),
  ]);
  const ports = JSON.parse(blocksText).blocks.flatMap(({ type, signature }: Record<string, string>) => {
    const [inputs, output] = signature.split('→');
    const takes = inputs.replace('any', 'bits or subcarriers or symbols or samples').split(/,| or /);
    return [
      ...takes.filter((kind) => kind.trim()).map((kind) => `${type} takes ${kind.trim()}`),
      `${type} gives${output}`,
    ];
  });

  const paths = Object.entries<string>(exports).map(([entry, path]) => [entry, join(checkout, path)]);
  const code = paths
    .filter(([, path]) => path.endsWith('.js'))
    .map(([entry, path]) => [entry, path.replace(/js$/, 'd.ts')]);
  const typed = exportsOf(Object.fromEntries(code), join(checkout, 'dist'));
  return {
    ...typed,
    entries: { ...Object.fromEntries(paths.map(([entry]) => [entry, []])), ...typed.entries },
    commands,
    json: {
      flowgraph: shapeOfSchema({ ...schema, anyOf: undefined, properties: outline }),
      ...Object.fromEntries(params),
    },
    ports,
  };
}

/** Each way in which a program written for `released` may fail now. */
export function breaksBetween(released: Surface, now: Surface): string[] {
  const compare = createComparer(
    [released.names, now.names],
    (name) => name.slice(1).replace(/<.*/, '') in released.types,
  );
  const lists = (part: 'entries' | 'commands'): string[] =>
    Object.entries(released[part]).flatMap(([name, items]) =>
      now[part][name]
        ? items.filter((item) => !now[part][name].includes(item)).map((item) => `${name}: ${item} is gone`)
        : `${name} is gone`,
    );
  const shapes = (part: 'values' | 'types' | 'json', isGiven: (name: string) => boolean): string[] =>
    Object.entries(released[part]).flatMap(([name, shape]) =>
      name in now[part] ? compare(shape, now[part][name], isGiven(name) ? 'gives' : 'takes', name) : `${name} is gone`,
    );
  return [
    ...lists('entries'),
    ...lists('commands'),
    ...shapes('values', () => true),
    ...shapes('types', (name) => MADE_BY_NCFLOW.test(name)),
    ...shapes('json', () => false),
    ...released.ports.filter((port) => !now.ports.includes(port)).map((port) => `${port} no longer`),
  ];
}
