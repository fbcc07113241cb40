import './editor.css';
import { KINDS } from '@ncflow/core/internal';
import {
  Background,
  ControlButton,
  Controls,
  type NodeChangeset,
  Panel,
  ReactFlow,
  useReactFlow,
  useViewportStore,
} from '@xyflow/react';
import { type DragEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { faceOf } from '../model/block-face.js';
import { disconnect, removeBlocks } from '../model/edits.js';
import { routesOf } from '../model/routes.js';
import { type BlockNode, BlockView } from './block-node.js';
import type { Editor } from './editor.js';
import { type WireEdge, WireView } from './wire-edge.js';

export const DRAG_TYPE = 'application/x-ncflow-block';
const [nodeTypes, edgeTypes] = [{ block: BlockView }, { wire: WireView }];
const fit = { padding: { x: '26px', top: '16px', bottom: '40px' }, maxZoom: 1.25 } as const;

export function Canvas({ editor }: { readonly editor: Editor }): ReactElement {
  const { flowgraph, view, layout, selected, remarksOn, change } = editor;
  const { screenToFlowPosition, fitView } = useReactFlow();
  const [nodes, setNodes] = useState<BlockNode[]>([]);
  const [edges, setEdges] = useState<WireEdge[]>([]);

  useEffect(() => {
    setNodes((known) => {
      const isKept = known.some((node) => node.selected && node.id === selected);
      return [...view.listings].map(([id, listing]) => {
        const old = known.find((node) => node.id === id);
        const entry = flowgraph.blocks[id];
        const data = {
          entry,
          listing,
          face: faceOf(view, id, entry),
          kind: view.streams.get(id)?.kind,
          remarks: remarksOn(id),
        };
        const [x, y] = layout[id];
        return {
          ...old,
          id,
          type: 'block',
          ariaLabel: id,
          data,
          position: old?.dragging ? old.position : { x, y },
          selected: isKept ? old?.selected : id === selected,
        };
      });
    });
  }, [flowgraph, view, layout, selected, remarksOn]);
  useEffect(() => {
    const toEdge = ({ from, to, port }: (typeof view.edges)[number]): WireEdge => {
      const wire = { from, to, port };
      return {
        id: JSON.stringify(wire),
        type: 'wire',
        source: from,
        target: to,
        targetHandle: port,
        className: view.streams.get(from)?.kind,
        data: { wire },
      };
    };
    setEdges(view.edges.map(toEdge));
  }, [view]);
  const routed = useMemo((): WireEdge[] => {
    const boxes = new Map(
      nodes.map(({ id, position, measured, data: { face } }) => [
        id,
        { ...position, width: face.width, height: measured?.height ?? face.height },
      ]),
    );
    const wires = edges.flatMap(({ data }) => data?.wire ?? []);
    const routes = routesOf(view, wires, boxes);
    return edges.map((edge, i) => ({ ...edge, data: { wire: wires[i], route: routes[i] } }));
  }, [nodes, edges, view]);

  // Another flowgraph, a new block, a fresh layout or a smaller window may leave blocks out of sight.
  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  const shape = `${size} ${Object.keys(layout)} ${flowgraph.layout ? '' : Object.values(layout)}`;
  const fitted = useRef<string>(undefined);
  // The nodes follow the flowgraph a render later, and are measured later still.
  const isDrawn =
    nodes.length === view.listings.size &&
    nodes.every(({ id, measured, position: { x, y } }) => measured?.width && `${layout[id]}` === `${x},${y}`);
  useEffect(() => {
    if (!isDrawn || fitted.current === shape) return;
    fitted.current = shape;
    void fitView(fit);
  }, [isDrawn, shape, fitView]);

  function onNodesChange(changes: NodeChangeset<BlockNode>): void {
    setNodes((known) => changes.applyTo(known));
    const picked = changes.getByType('select').find((each) => each.selected);
    if (picked) editor.select(picked.id);
    const moves = changes
      .getByType('position')
      .flatMap(({ id, position, dragging }) =>
        position && !dragging ? [[id, [Math.round(position.x), Math.round(position.y)]]] : [],
      );
    if (moves.length > 0) change({ ...flowgraph, layout: { ...layout, ...Object.fromEntries(moves) } }, 'move');
  }

  function onDrop(event: DragEvent): void {
    const type = event.dataTransfer.getData(DRAG_TYPE);
    const { x, y } = screenToFlowPosition({ x: event.clientX, y: event.clientY });
    if (type) editor.add(type, [Math.round(x) - 45, Math.round(y) - 22]);
  }

  return (
    <section className="canvas" aria-label="Flowgraph">
      <ReactFlow
        nodes={nodes}
        edges={routed}
        nodeTypes={nodeTypes}
        edgeTypes={edgeTypes}
        onNodesChange={onNodesChange}
        onNodeClick={(_, { id }) => editor.select(id)}
        onEdgesChange={(changes) => setEdges((known) => changes.applyTo(known))}
        onConnect={({ source, target, targetHandle }) =>
          editor.tryConnect({ from: source, to: target, port: targetHandle ?? 'in' })
        }
        onDelete={(gone) =>
          change(
            removeBlocks(
              disconnect(
                { ...flowgraph, layout },
                gone.edges.flatMap(({ data }) => data?.wire ?? []),
              ),
              gone.nodes.map(({ id }) => id),
            ),
          )
        }
        onDragOver={(event) => event.preventDefault()}
        onDrop={onDrop}
        deleteKeyCode={['Delete', 'Backspace']}
        minZoom={0.15}
      >
        <Background />
        <Controls showInteractive={false} fitViewOptions={fit} orientation="horizontal">
          <ControlButton
            title="Lay out automatically"
            aria-label="Lay out automatically"
            onClick={() => change({ ...flowgraph, layout: undefined })}
          >
            ⊞
          </ControlButton>
        </Controls>
        <Panel position="bottom-center" className="kinds">
          {KINDS.map((kind) => (
            <span key={kind} data-kind={kind}>
              {kind}
            </span>
          ))}
        </Panel>
      </ReactFlow>
    </section>
  );
}
