import type { Kind } from '@ncflow/core';
import { inputPorts } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import {
  Handle,
  type Node,
  type NodeProps,
  NodeToolbar,
  Position,
  useReactFlow,
  useViewportStore,
} from '@xyflow/react';
import type { ReactElement } from 'react';
import type { Face } from '../model/block-face.js';
import type { Listing } from '../model/catalogue.js';
import { describeSettings } from '../model/scheme.js';
import { OfferButton, type Remedy } from './offer-button.js';

export interface Remark {
  readonly level: 'error' | 'warning' | 'loose';
  readonly message: string;
  readonly remedy?: Remedy;
}

export type BlockNode = Node<{
  readonly entry: BlockEntry;
  readonly listing: Listing;
  readonly face: Face;
  /** What it gives, where that is known. */
  readonly kind?: Kind;
  readonly remarks: readonly Remark[];
}>;

/** A message beside a block, which opens toward the middle of the canvas so as not to be cut off. */
function Bubble({ id, message, remedy }: Remark & { readonly id: string }): ReactElement {
  const { getNode, getViewport } = useReactFlow();
  const [place, { x, y, zoom }] = [getNode(id)?.position ?? { x: 0, y: 0 }, getViewport()];
  const isLeft = useViewportStore(({ width }) => place.x * zoom + x < width / 2);
  const isHigh = useViewportStore(({ height }) => place.y * zoom + y < 0.4 * height);
  return (
    <NodeToolbar isVisible position={isHigh ? Position.Bottom : Position.Top} align={isLeft ? 'start' : 'end'}>
      <p className="bubble" role="alert">
        {message}
        {remedy && <OfferButton remedy={remedy} />}
      </p>
    </NodeToolbar>
  );
}

export function BlockView({ id, data: { entry, listing, face, kind, remarks } }: NodeProps<BlockNode>): ReactElement {
  const { definition, family, needs } = listing;
  const ports = inputPorts(definition);
  const error = remarks.find(({ level }) => level === 'error');
  const output = definition.output === 'same' ? kind : definition.output;
  return (
    <div
      className="block"
      data-family={family}
      data-level={remarks[0]?.level}
      style={{ width: face.width, minHeight: face.height }}
      title={[[entry.type, ...describeSettings(entry)].join(', '), ...remarks.map(({ message }) => message)].join('\n')}
    >
      {ports.map(({ name, kinds }, i) => (
        <Handle
          key={name}
          id={name}
          type="target"
          position={Position.Left}
          data-kind={kinds.length > 1 ? kind : kinds[0]}
          title={`${name}: ${kinds.join(' or ')}`}
          style={{ top: `${(100 * (i + 1)) / (ports.length + 1)}%` }}
        />
      ))}
      <strong>{id}</strong>
      {face.lines.map((line) => (
        <span key={line}>{line}</span>
      ))}
      {needs && <em>needs {needs}</em>}
      {definition.output && <Handle type="source" position={Position.Right} data-kind={output} title={output} />}
      {error && <Bubble id={id} {...error} />}
    </div>
  );
}
