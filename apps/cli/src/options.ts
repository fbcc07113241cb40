/** Options that several commands share, so that each is spelled and read the one way. */
import { Command, collect, parseNumber, printWarning } from '@ncflow/command';
import { InputError } from '@ncflow/core';
import type { FlowgraphOptions, FlowgraphSource } from '@ncflow/flowgraph';
import { mergeSettings, parseValue } from '@ncflow/flowgraph/internal';
import type { LoadedFlowgraph } from '@ncflow/io/internal';

export interface CommonFlags {
  readonly plugin?: string[];
  readonly json?: boolean;
}

export interface FlowgraphFlags extends CommonFlags {
  readonly set?: string[];
  readonly seed?: number;
}

export const withPlugins = (command: Command): Command =>
  command.option('--plugin <file>', 'a .ts or .js file that exports blocks of your own (repeatable)', collect);

export const withReport = (command: Command): Command =>
  command.option('--out <dir>', 'write an HTML report there, with SVG, PNG, CSV and JSON');

export const withFusing = (command: Command): Command =>
  command.option('--no-fuse', 'compute every sample, even those that no block looks at');

export function flowgraphCommand(name: string, description: string): Command {
  const command = new Command(name)
    .description(description)
    .argument('<file>', 'a flowgraph: JSON, or a .ts or .js file')
    .option('--set <key=value>', 'change id.parameter, a whole block by its id, or link.field (repeatable)', collect)
    .option('--seed <n>', "replace the flowgraph's seed", parseNumber);
  return withPlugins(command).option('--json', 'print only JSON on standard output');
}

export function splitAssignment(text: string, flag: string, example: string): [key: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError([{ file: `${flag} ${text}`, message: `expected KEY=VALUE, such as ${example}.` }]);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

export function flowgraphOptions({ set = [], seed }: FlowgraphFlags): FlowgraphOptions {
  const changes = set.map((text) => {
    const [key, value] = splitAssignment(text, '--set', 'smooth.order=2');
    return { [key]: parseValue(value, `--set ${key}`) };
  });
  return { set: mergeSettings(...changes, seed === undefined ? {} : { seed }), onWarning: printWarning };
}

export function requireFlowgraph(loaded: LoadedFlowgraph, file: string): FlowgraphSource {
  if ('pipe' in loaded) throw new InputError([{ file, message: `it can only be run as it is: ${loaded.reason}` }]);
  return loaded;
}

/** A bare --queue reads the environment, which other users of a machine cannot see as they can a command line. */
export function queueAddress(flag: string | true | undefined): string {
  const address = typeof flag === 'string' ? flag : process.env.NCFLOW_QUEUE;
  if (!address) throw new InputError('give the queue as --queue redis://HOST, or in the variable NCFLOW_QUEUE.');
  return address;
}
