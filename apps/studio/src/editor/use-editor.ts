import type { Problem } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import { describeProblem, messageOf } from '@ncflow/validation';
import { useEffect, useMemo, useState } from 'react';
import type { Live } from '../engine/use-live.js';
import { doubtAbout } from '../model/catalogue.js';
import { revise } from '../model/document.js';
import { connect, freshId, setBlock, type Wire } from '../model/edits.js';
import { type Layout, layoutOf } from '../model/layout.js';
import { schemeIn } from '../model/scheme.js';
import { type Survey, survey } from '../model/survey.js';
import type { History } from '../model/use-history.js';
import type { Remark } from './block-node.js';
import type { Editor } from './editor.js';

const REFUSAL_MS = 8000;

/** The first free cell of a grid, row by row, with gaps between the rows for wires. */
function freePlace(layout: Layout): number[] {
  for (let cell = 0; ; cell++) {
    const [x, y] = [(cell % 6) * 146, Math.floor(cell / 6) * 120];
    if (Object.values(layout).every((place) => Math.abs(place[0] - x) > 130 || Math.abs(place[1] - y) > 90))
      return [x, y];
  }
}

export function useEditor(
  { document, push }: History,
  view: Survey,
  { errors, warnings }: Live,
  notify: (message: string) => void,
): Editor {
  const { flowgraph } = document;
  const layout = useMemo(() => layoutOf(flowgraph, view), [flowgraph, view]);
  const [chosen, choose] = useState<string>();
  const [showsLink, setShowsLink] = useState(false);
  const [refusal, setRefusal] = useState<Problem>();
  useEffect(() => {
    const timer = refusal && setTimeout(() => setRefusal(undefined), REFUSAL_MS);
    return () => clearTimeout(timer);
  }, [refusal]);

  const remarks = useMemo(() => {
    const as = (level: Remark['level'], problems: readonly Problem[]): (Remark & Problem)[] =>
      problems.map(({ block, path = [], message }) => {
        // A problem inside a block, as in `tx.scheme`, is shown on that block.
        const [outer, ...inner] = block?.split('.') ?? [];
        return { block: outer, level, message: describeProblem({ path: [...inner, ...path], message }) };
      });
    const doubts = [...view.listings].flatMap(([block, { definition, needs }]) => {
      const message = needs === 'a plugin' && doubtAbout(definition.type);
      return message ? { block, message } : [];
    });
    return [
      ...as('error', refusal ? [refusal] : []),
      ...as('error', view.faults.length > 0 ? view.faults : errors),
      ...as('warning', [...doubts, ...warnings]),
      ...as('loose', view.looseEnds),
    ];
  }, [refusal, view, errors, warnings]);

  function select(id: string | undefined): void {
    choose(id);
    setShowsLink(false);
  }

  function change(next: Flowgraph, gesture?: string): void {
    setRefusal(undefined);
    try {
      push(revise(document, next), gesture);
    } catch (error) {
      notify(messageOf(error));
    }
  }

  function tryConnect(wire: Wire, within: Flowgraph = flowgraph): void {
    const next = connect(within, wire);
    const fault = survey(next).faults.find(({ message }) => !view.faults.some((known) => known.message === message));
    if (fault) setRefusal({ block: fault.block ?? wire.to, message: fault.message });
    else change({ ...next, layout });
  }

  function add(type: string, place: readonly number[] = freePlace(layout)): void {
    const id = freshId(flowgraph, type);
    change({ ...setBlock(flowgraph, id, { type }), layout: { ...layout, [id]: place } });
    select(id);
  }

  const selected = chosen !== undefined && view.listings.has(chosen) ? chosen : schemeIn(view);
  const remarksOn = useMemo(() => (id: string) => remarks.filter(({ block }) => block === id), [remarks]);
  const showLink = (): void => setShowsLink(true);
  return { flowgraph, view, layout, selected, showsLink, showLink, remarksOn, select, change, tryConnect, add };
}
