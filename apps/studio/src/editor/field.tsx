/** One parameter's control, made from its JSON Schema. */
import type { Link } from '@ncflow/core';
import { parseValue } from '@ncflow/flowgraph/internal';
import { alternatives, choices, describeType, type JsonSchema } from '@ncflow/validation';
import { type ReactElement, useId } from 'react';
import { labelOf, show, showRounded } from '../model/words.js';
import { TextInput } from './text-input.js';

interface FieldProps {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly value: unknown;
  /** What holds while no value is given. */
  readonly fallback?: unknown;
  /** What to say if there is neither. */
  readonly blank?: string;
  /** With it, numbers get sliders over the range that suits it. */
  readonly link?: Link;
  /** Nothing brings back the default. */
  onChange(value: unknown): void;
}

/** A longer value would be cut off beside its label, and gets a line of its own. */
export const MOST_LETTERS_BESIDE = 11;

function sliderRange(schema: JsonSchema, link: Link): [number, number] | undefined {
  const { type, minimum = 0, maximum = Number.POSITIVE_INFINITY } = alternatives(schema)[0];
  if (type !== 'integer' && type !== 'number') return undefined;
  const cp = Math.max(...link.cpPattern, 8);
  const usual = { samples: 2 * cp, subcarriers: Math.ceil(link.carriers.length / 2), dB: 60 }[String(schema.unit)];
  if (usual) return [Math.max(0, minimum), Math.min(maximum, usual)];
  return type === 'integer' && maximum <= 64 ? [minimum, Math.min(maximum, 12)] : undefined;
}

export function Field(props: FieldProps): ReactElement {
  const { name, schema, value, fallback = schema.default, blank = 'not set', link, onChange } = props;
  const id = useId();
  const { words, unit } = labelOf(name, schema);
  const label = unit ? `${words} ${unit}` : words;
  const held = value ?? fallback;
  const options = alternatives(schema).length === 1 ? choices(schema).map(show) : [];
  const isOptionTwice = options.length > 0 && schema.default === undefined && fallback !== undefined;
  const hint = isOptionTwice ? `${show(fallback)} (default)` : showRounded(fallback) || blank;
  const range = link && sliderRange(schema, link);
  const letters = (show(value) || hint).length + (unit?.length ?? 0) / 2 + (options.length > 0 ? 2 : 0);
  let control: ReactElement;
  if (schema.type === 'boolean')
    control = (
      <input id={id} type="checkbox" checked={held === true} onChange={({ target }) => onChange(target.checked)} />
    );
  else if (options.length > 0) {
    const chosen = show(value ?? schema.default);
    control = (
      <select
        id={id}
        value={chosen}
        data-default={value === undefined}
        onChange={({ target }) => onChange(target.value || undefined)}
      >
        {[...new Set([...(schema.default === undefined ? [''] : []), ...options, chosen])].map((option) => (
          <option key={option} value={option}>
            {option || hint}
          </option>
        ))}
      </select>
    );
  } else {
    const read = (text: string): unknown => (schema.type === 'string' ? text : parseValue(text, name));
    control = (
      <TextInput
        id={id}
        label={label}
        text={show(value)}
        hint={hint}
        mayWrap={alternatives(schema).some(({ type }) => type === undefined || type === 'array' || type === 'object')}
        onCommit={(text) => onChange(text === '' ? undefined : read(text))}
      />
    );
  }
  return (
    <div
      className="field"
      data-wide={letters > MOST_LETTERS_BESIDE}
      title={[`"${name}" in JSON`, schema.description, `Takes ${describeType(schema)}`].filter(Boolean).join('\n')}
    >
      <label htmlFor={id}>{words}</label>
      <div className="control">
        {control}
        {unit && <small aria-hidden>{unit}</small>}
        <code aria-hidden>"{name}"</code>
      </div>
      {range && (
        <input
          type="range"
          data-unset={typeof held !== 'number'}
          aria-label={`${words} slider`}
          min={range[0]}
          max={range[1]}
          value={typeof held === 'number' ? held : range[1] / 2}
          onChange={({ target }) => onChange(target.valueAsNumber)}
        />
      )}
    </div>
  );
}
