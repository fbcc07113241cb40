/** One parameter's control, made from its JSON Schema. */
import type { Link } from '@ncflow/core';
import { parseValue } from '@ncflow/flowgraph/internal';
import { alternatives, choices, describeType, type JsonSchema, messageOf } from '@ncflow/validation';
import { type ReactElement, useId, useState } from 'react';

interface FieldProps {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly value: unknown;
  /** What holds while no value is given. */
  readonly fallback?: unknown;
  /** With it, numbers get sliders over the range that suits it. */
  readonly link?: Link;
  /** Nothing brings back the default. */
  onChange(value: unknown): void;
}

const show = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

function sliderRange(schema: JsonSchema, link: Link): [number, number] | undefined {
  const { type, minimum = 0, maximum = Number.POSITIVE_INFINITY } = alternatives(schema)[0];
  if (type !== 'integer' && type !== 'number') return undefined;
  const cp = Math.max(...link.cpPattern, 8);
  const usual = { samples: 2 * cp, subcarriers: Math.ceil(link.carriers.length / 2), dB: 60 }[String(schema.unit)];
  if (usual) return [Math.max(0, minimum), Math.min(maximum, usual)];
  return type === 'integer' && maximum <= 64 ? [minimum, Math.min(maximum, 12)] : undefined;
}

/** Text is taken on Enter or on leaving, so that half a number is never run. */
export function TextInput({
  id,
  text,
  hint,
  onCommit,
}: {
  readonly id: string;
  readonly text: string;
  readonly hint?: string;
  onCommit(text: string): void;
}): ReactElement {
  const [draft, setDraft] = useState<string>();
  function commit(input: HTMLInputElement): void {
    try {
      if (draft !== undefined && draft !== text) onCommit(draft.trim());
      setDraft(undefined);
    } catch (error) {
      input.setCustomValidity(messageOf(error));
      input.reportValidity();
    }
  }
  return (
    <input
      id={id}
      value={draft ?? text}
      placeholder={hint}
      spellCheck={false}
      onChange={({ target }) => {
        target.setCustomValidity('');
        setDraft(target.value);
      }}
      onBlur={({ target }) => target.validity.valid && commit(target)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && commit(currentTarget)}
    />
  );
}

export function Field({ name, schema, value, fallback = schema.default, link, onChange }: FieldProps): ReactElement {
  const id = useId();
  const held = value ?? fallback;
  const options = alternatives(schema).length === 1 ? choices(schema).map(show) : [];
  const range = link && sliderRange(schema, link);
  let control: ReactElement;
  if (schema.type === 'boolean')
    control = (
      <input id={id} type="checkbox" checked={held === true} onChange={({ target }) => onChange(target.checked)} />
    );
  else if (options.length > 0) {
    control = (
      <select id={id} value={show(held)} onChange={({ target }) => onChange(target.value || undefined)}>
        {[...new Set([...(fallback === undefined ? [''] : []), ...options, show(held)])].map((option) => (
          <option key={option} value={option}>
            {option || 'default'}
          </option>
        ))}
      </select>
    );
  } else {
    const read = (text: string): unknown => (schema.type === 'string' ? text : parseValue(text, name));
    control = (
      <TextInput
        id={id}
        text={show(value)}
        hint={show(fallback) || 'default'}
        onCommit={(text) => onChange(text === '' ? undefined : read(text))}
      />
    );
  }
  return (
    <div className="field" title={`${schema.description ?? name}\nTakes ${describeType(schema)}`}>
      <label htmlFor={id}>
        {name}
        {typeof schema.unit === 'string' && <small> {schema.unit}</small>}
      </label>
      {control}
      {range && (
        <input
          type="range"
          data-unset={typeof held !== 'number'}
          aria-label={`${name} slider`}
          min={range[0]}
          max={range[1]}
          value={typeof held === 'number' ? held : range[1] / 2}
          onChange={({ target }) => onChange(target.valueAsNumber)}
        />
      )}
    </div>
  );
}
