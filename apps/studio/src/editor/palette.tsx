import { schemeOf } from '@ncflow/core/internal';
import { type KeyboardEvent, type ReactElement, useState } from 'react';
import type { Listing } from '../model/catalogue.js';
import { DRAG_TYPE } from './canvas.js';

const nameOf = ({ definition }: Listing): string => schemeOf(definition)?.name ?? definition.type;

/** Those whose type or name has every word come before those that only mention them. */
function search(catalogue: readonly Listing[], query: string): Listing[] {
  const words = query.toLowerCase().split(/\s+/);
  const within = (text: (listing: Listing) => string): Listing[] =>
    catalogue.filter((listing) => words.every((word) => text(listing).toLowerCase().includes(word)));
  const exact = catalogue.filter(({ definition }) => definition.type === query.trim());
  return [
    ...new Set([
      ...exact,
      ...within(({ definition }) => definition.type),
      ...within(nameOf),
      ...within(({ definition, family }) => `${family} ${definition.description}`),
    ]),
  ];
}

export function Palette({
  catalogue,
  onAdd,
}: {
  readonly catalogue: readonly Listing[];
  onAdd(type: string): void;
}): ReactElement {
  const [query, setQuery] = useState('');
  const found = search(catalogue, query);
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Enter' && query && found[0]) onAdd(found[0].definition.type);
    if (key === 'Enter' || key === 'Escape') setQuery('');
  }
  return (
    <nav className="palette" aria-label="Blocks">
      <input
        id="search"
        type="search"
        placeholder="Search blocks ( / )"
        aria-label="Search blocks"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onFocus={({ target }) => target.select()}
        onKeyDown={onKeyDown}
      />
      <ul>
        {found.map(({ definition: { type, description }, family, needs }, i) => (
          <li key={type} data-family={family}>
            {!query && family !== found[i - 1]?.family && <h3>{family}</h3>}
            <button
              type="button"
              draggable
              title={`${type}: ${description}`}
              onClick={() => onAdd(type)}
              onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAG_TYPE, type)}
            >
              {nameOf(found[i])} {needs && <em>needs {needs}</em>}
            </button>
          </li>
        ))}
        {found.length === 0 && <li className="hint">No block matches.</li>}
      </ul>
    </nav>
  );
}
