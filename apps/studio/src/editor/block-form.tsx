import type { Link } from '@ncflow/core';
import { inputPorts, isSink } from '@ncflow/core/internal';
import type { JsonSchema } from '@ncflow/validation';
import { type ReactElement, useId } from 'react';
import { catalogue, type Listing } from '../model/catalogue.js';
import { disconnect, removeBlocks, renameBlock, retype, setBlock } from '../model/edits.js';
import { holdsScheme, schemeTypes, swapScheme } from '../model/scheme.js';
import type { Editor } from './editor.js';
import { Field, TextInput } from './field.js';

interface Props {
  readonly editor: Editor;
  readonly id: string;
  readonly link?: Link;
}

/** The types that could stand where this block does. */
function substitutes({ view }: Editor, id: string): string[] {
  if (holdsScheme(view, id)) return [...schemeTypes];
  const { definition } = view.listings.get(id) as Listing;
  const kind =
    view.streams.get(view.edges.find(({ to }) => to === id)?.from ?? '')?.kind ?? inputPorts(definition)[0]?.kinds[0];
  const gives = ({ output }: Listing['definition']): unknown => (output === 'same' ? kind : output);
  const takes = (other: Listing['definition']): boolean =>
    kind ? !!inputPorts(other)[0]?.kinds.includes(kind) : inputPorts(other).length === 0;
  return catalogue
    .map((listing) => listing.definition)
    .filter((other) => takes(other) && gives(other) === gives(definition))
    .map(({ type }) => type);
}

/** Connecting by keyboard: each input picks the block that feeds it. */
function Inputs({ editor, id }: Props): ReactElement[] {
  const { flowgraph, view } = editor;
  const senders = [...view.listings]
    .filter(([other, { definition }]) => other !== id && !isSink(definition))
    .map(([other]) => other);
  return inputPorts((view.listings.get(id) as Listing).definition).map(({ name: port }) => {
    const wires = view.edges.filter((edge) => edge.to === id && edge.port === port);
    const cut = disconnect(flowgraph, wires);
    return (
      <label key={port} className="field">
        <span>{port === 'in' ? 'input' : port} from</span>
        <select
          value={wires[0]?.from ?? ''}
          onChange={({ target: { value } }) =>
            value ? editor.tryConnect({ from: value, to: id, port }, cut) : editor.change(cut)
          }
        >
          <option value="">nothing</option>
          {senders.map((sender) => (
            <option key={sender} value={sender}>
              {sender}
            </option>
          ))}
        </select>
      </label>
    );
  });
}

export function BlockForm({ editor, id, link }: Props): ReactElement {
  const { flowgraph, view, change, select } = editor;
  const { definition, schema, needs } = view.listings.get(id) as Listing;
  const entry = flowgraph.blocks[id];
  const isScheme = holdsScheme(view, id);
  const nameField = useId();
  // Parameters that the type does not know are shown too, so that they can be cleared.
  const strays = Object.keys(entry)
    .filter((name) => name !== 'type')
    .map((name) => [name, {}]);
  const params = Object.entries({ ...schema.properties, ...Object.fromEntries(strays), ...schema.properties }) as [
    string,
    JsonSchema,
  ][];

  function swap(type: string): void {
    const swapped = isScheme ? swapScheme(flowgraph, view, id, type) : { flowgraph: retype(flowgraph, id, type), id };
    change(swapped.flowgraph);
    select(swapped.id);
  }
  function rename(name: string): void {
    if (Object.hasOwn(flowgraph.blocks, name)) throw new Error('Another block has that id.');
    change(renameBlock(flowgraph, id, name));
    select(name);
  }

  return (
    <div className="form">
      <label className="field lead">
        <span>{isScheme ? 'scheme' : 'type'}</span>
        <select value={definition.type} onChange={({ target }) => swap(target.value)}>
          {[...new Set([...substitutes(editor, id), definition.type])].map((type) => (
            <option key={type} value={type}>
              {isScheme && type === 'bypass' ? 'plain OFDM' : type}
            </option>
          ))}
        </select>
      </label>
      {needs && (
        <p data-level="warning">It needs {needs}, so it does not run here. Save the flowgraph, and use ncflow run.</p>
      )}
      {params.map(([name, param]) => (
        <Field
          key={`${id}.${name}`}
          name={name}
          schema={param}
          value={entry[name]}
          link={isSink(definition) ? undefined : link}
          onChange={(value) => change(setBlock(flowgraph, id, { ...entry, [name]: value }), `${id}.${name}`)}
        />
      ))}
      {editor.remarksOn(id).map(({ level, message }) => (
        <p key={message} data-level={level}>
          {message}
        </p>
      ))}
      <p className="hint">{definition.description}</p>
      <Inputs editor={editor} id={id} />
      <div className="field">
        <label htmlFor={nameField}>id</label>
        <TextInput key={id} id={nameField} text={id} onCommit={rename} />
      </div>
      <button type="button" onClick={() => change(removeBlocks({ ...flowgraph, layout: editor.layout }, [id]))}>
        Delete block
      </button>
    </div>
  );
}
