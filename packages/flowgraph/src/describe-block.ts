import type { Block } from '@ncflow/core';
import { inputPorts } from '@ncflow/core/internal';
import { describeType, type JsonSchema, jsonSchemaOf } from '@ncflow/validation';
import { ownLinkHelp, takesLink } from './own-link.js';

/** A block's definition in words, for help and for the reference page. */
export interface BlockHelp {
  readonly type: string;
  readonly description: string;
  /** Such as `bits → subcarriers`. */
  readonly signature: string;
  readonly params: readonly {
    readonly name: string;
    readonly accepts: string;
    readonly unit?: string;
    readonly required: boolean;
    readonly default?: unknown;
    readonly description: string;
  }[];
}

export function describeParams(schema: JsonSchema): BlockHelp['params'] {
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).map(([name, param]) => ({
    name,
    accepts: describeType(param),
    unit: param.unit as string | undefined,
    required: schema.required?.includes(name) ?? false,
    default: param.default,
    description: param.description ?? '',
  }));
}

export function describeBlock(block: Block): BlockHelp {
  const { type, definition, schema } = block;
  const inputs = inputPorts(definition).map(({ name, kinds, optional }) => {
    const accepted = kinds.length === 4 ? 'any' : kinds.join(' or ');
    return name === 'in' ? accepted : `${name}: ${accepted}${optional ? ' (optional)' : ''}`;
  });
  const signature = `${inputs.join(', ')} → ${definition.output ?? 'result'}`.trim();
  const params = [...describeParams(jsonSchemaOf(schema)), ...(takesLink(block) ? [ownLinkHelp] : [])];
  return { type, description: definition.description ?? '', signature, params };
}
