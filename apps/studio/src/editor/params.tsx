/** The controls for a block's parameters, among which may be a scheme with parameters of its own. */
import type { Link } from '@ncflow/core';
import { isSource } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import { ownLinkHelp } from '@ncflow/flowgraph/internal';
import type { JsonSchema } from '@ncflow/validation';
import type { ReactElement } from 'react';
import { listingOf } from '../model/catalogue.js';
import { retyped } from '../model/edits.js';
import { asEntry, schemeNames } from '../model/scheme.js';
import type { Editor } from './editor.js';
import { Field } from './field.js';

interface ChoiceProps {
  readonly label: string;
  readonly type: string;
  /** What to call each type. */
  readonly names: ReadonlyMap<string, string>;
  onChange(type: string): void;
}

export const TypeChoice = ({ label, type, names, onChange }: ChoiceProps): ReactElement => (
  <label className="field" data-wide>
    <span>{label}</span>
    <select value={type} onChange={({ target }) => onChange(target.value)}>
      {[...new Set([...names.keys(), type])].map((each) => (
        <option key={each} value={each}>
          {names.get(each) ?? each}
        </option>
      ))}
    </select>
  </label>
);

interface Props {
  readonly editor: Editor;
  /** The block's, or that of the part which a parameter holds: `tx.scheme`. */
  readonly id: string;
  readonly entry: BlockEntry;
  readonly link?: Link;
  /** `path` names the parameter that was changed, if only one was. */
  onChange(entry: BlockEntry, path?: string): void;
}

function SchemeParam({ name, ...props }: Props & { readonly name: string }): ReactElement {
  const {
    editor: { view },
    entry,
    onChange,
  } = props;
  const swap = (type: string): void => onChange(retyped(entry, listingOf(view.catalogue, type)));
  return (
    <>
      <TypeChoice label={name} type={entry.type} names={schemeNames(view)} onChange={swap} />
      <Params {...props} />
    </>
  );
}

export function Params({ editor, id, entry, link, onChange }: Props): ReactElement[] {
  const { definition, schema } = listingOf(editor.view.catalogue, entry.type);
  const settled = editor.settled?.get(id);
  const fallbacks: Record<string, unknown> = {
    ...(isSource(definition) && { link: editor.flowgraph.link }),
    ...(settled?.type === definition.type && settled.values),
  };
  const known = { ...schema.properties } as Record<string, JsonSchema>;
  if (isSource(definition)) known.link ??= { description: `${ownLinkHelp.description}: ${ownLinkHelp.accepts}` };
  // Parameters that the type does not know are shown too, so that they can be cleared.
  const names = [...new Set(Object.keys({ ...known, ...entry }))].filter((name) => name !== 'type');
  return names.map((name) =>
    known[name]?.isScheme ? (
      <SchemeParam
        key={name}
        name={name}
        editor={editor}
        id={`${id}.${name}`}
        entry={asEntry(entry[name])}
        link={link}
        onChange={(scheme, path) => onChange({ ...entry, [name]: scheme }, path && `${name}.${path}`)}
      />
    ) : (
      <Field
        key={name}
        name={name}
        schema={known[name] ?? {}}
        value={entry[name]}
        fallback={entry[name] === undefined ? fallbacks[name] : undefined}
        blank={schema.required?.includes(name) ? 'required' : undefined}
        link={link}
        onChange={(value) => onChange({ ...entry, [name]: value }, name)}
      />
    ),
  );
}
