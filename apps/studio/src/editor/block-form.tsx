import type { Link } from '@ncflow/core';
import { inputPorts, isSink } from '@ncflow/core/internal';
import { type ReactElement, useId } from 'react';
import { type Listing, listingOf } from '../model/catalogue.js';
import { disconnect, removeBlocks, renameBlock, retyped, setBlock } from '../model/edits.js';
import { holdsScheme, schemeName, schemeNames, swapScheme } from '../model/scheme.js';
import type { Editor } from './editor.js';
import { MOST_LETTERS_BESIDE } from './field.js';
import { OfferButton } from './offer-button.js';
import { Params, TypeChoice } from './params.js';
import { TextInput } from './text-input.js';

interface Props {
  readonly editor: Editor;
  readonly id: string;
  readonly link?: Link;
}

/** The types that could stand where this block does. */
function substitutes({ view }: Editor, id: string): Map<string, string> {
  if (holdsScheme(view, id)) return schemeNames(view);
  const { definition } = view.listings.get(id) as Listing;
  const kind =
    view.streams.get(view.edges.find(({ to }) => to === id)?.from ?? '')?.kind ?? inputPorts(definition)[0]?.kinds[0];
  const gives = ({ output }: Listing['definition']): unknown => (output === 'same' ? kind : output);
  const takes = (other: Listing['definition']): boolean =>
    kind ? !!inputPorts(other)[0]?.kinds.includes(kind) : inputPorts(other).length === 0;
  const others = view.catalogue.listings
    .map((listing) => listing.definition)
    .filter((other) => takes(other) && gives(other) === gives(definition));
  return new Map(others.map(({ type }) => [type, type === 'bypass' ? type : schemeName(view, type)]));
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
      <label key={port} className="field" data-wide={wires[0]?.from.length > MOST_LETTERS_BESIDE - 2}>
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
  const { definition, needs } = view.listings.get(id) as Listing;
  const entry = flowgraph.blocks[id];
  const isScheme = holdsScheme(view, id);
  const nameField = useId();

  function swap(type: string): void {
    const swapped = isScheme
      ? swapScheme(flowgraph, view, id, type)
      : { flowgraph: setBlock(flowgraph, id, retyped(entry, listingOf(view.catalogue, type))), id };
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
      <TypeChoice
        label={isScheme ? 'scheme' : 'type'}
        type={definition.type}
        names={substitutes(editor, id)}
        onChange={swap}
      />
      {needs && (
        <p data-level="warning">It needs {needs}, so it does not run here. Save the flowgraph, and use ncflow run.</p>
      )}
      <Params
        key={id}
        editor={editor}
        id={id}
        entry={entry}
        link={isSink(definition) ? undefined : link}
        onChange={(changed, path) => change(setBlock(flowgraph, id, changed), path && `${id}.${path}`)}
      />
      {editor.remarksOn(id).map(({ level, message, remedy }) => (
        <p key={message} data-level={level}>
          {message}
          {remedy && <OfferButton remedy={remedy} />}
        </p>
      ))}
      <p className="hint">{definition.description}</p>
      <Inputs editor={editor} id={id} />
      <div className="field" data-wide={id.length > MOST_LETTERS_BESIDE}>
        <label htmlFor={nameField}>id</label>
        <TextInput key={id} id={nameField} text={id} onCommit={rename} />
      </div>
      <button type="button" onClick={() => change(removeBlocks({ ...flowgraph, layout: editor.layout }, [id]))}>
        Delete block
      </button>
    </div>
  );
}
