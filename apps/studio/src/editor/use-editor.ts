import type { Problem } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import { describeProblem, messageOf } from '@ncflow/validation';
import { useCallback, useEffect, useMemo, useState } from 'react';
import type { Live } from '../engine/use-live.js';
import { addBlock } from '../model/add-block.js';
import { doubtAbout } from '../model/catalogue.js';
import { revise } from '../model/document.js';
import { connect, type Wire } from '../model/edits.js';
import { layoutOf } from '../model/layout.js';
import { offerFor, type PlainProblem } from '../model/offer.js';
import { schemeIn } from '../model/scheme.js';
import { newFault, type Survey, survey } from '../model/survey.js';
import type { History } from '../model/use-history.js';
import type { Remark } from './block-node.js';
import type { Editor } from './editor.js';

const REFUSAL_MS = 8000;

export function useEditor(
  { document, push }: History,
  view: Survey,
  { errors, warnings, settled }: Live,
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

  const change = useCallback(
    (next: Flowgraph, gesture?: string): void => {
      setRefusal(undefined);
      try {
        push(revise(document, next), gesture);
      } catch (error) {
        notify(messageOf(error));
      }
    },
    [document, push, notify],
  );

  const remedy = useMemo(() => {
    const offer = offerFor(flowgraph, view, [...errors, ...warnings]);
    return offer && { label: offer.label, apply: () => change(offer.flowgraph) };
  }, [flowgraph, view, errors, warnings, change]);

  const remarks = useMemo(() => {
    const as = (level: Remark['level'], problems: readonly PlainProblem[]): (Remark & Problem)[] =>
      problems.map(({ block, path = [], message, suggestion }) => {
        // A problem inside a block, as in `tx.scheme`, is shown on that block.
        const [outer, ...inner] = block?.split('.') ?? [];
        return {
          block: outer,
          level,
          message: describeProblem({ path: [...inner, ...path], message }),
          remedy: suggestion && remedy,
        };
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
  }, [refusal, view, errors, warnings, remedy]);

  function select(id: string | undefined): void {
    choose(id);
    setShowsLink(false);
  }

  function tryConnect(wire: Wire, within: Flowgraph = flowgraph): void {
    const next = connect(within, wire);
    const fault = newFault(view, survey(next));
    if (fault) setRefusal({ block: fault.block ?? wire.to, message: fault.message });
    else change({ ...next, layout });
  }

  const selected = chosen !== undefined && view.listings.has(chosen) ? chosen : schemeIn(view);

  function add(type: string, place?: readonly number[]): void {
    const { id, ...added } = addBlock(flowgraph, view, type, place ? undefined : selected);
    change(place ? { ...added.flowgraph, layout: { ...layout, [id]: place } } : added.flowgraph);
    setRefusal(added.refusal);
    select(id);
  }

  const remarksOn = useMemo(() => (id: string) => remarks.filter(({ block }) => block === id), [remarks]);
  const showLink = (): void => setShowsLink(true);
  return {
    flowgraph,
    view,
    layout,
    selected,
    settled,
    remedy,
    showsLink,
    showLink,
    remarksOn,
    select,
    change,
    tryConnect,
    add,
  };
}
