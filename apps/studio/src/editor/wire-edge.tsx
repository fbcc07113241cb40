import { BaseEdge, type Edge, type EdgeProps } from '@xyflow/react';
import type { ReactElement } from 'react';
import type { Wire } from '../model/edits.js';
import type { Point, Route } from '../model/routes.js';

export type WireEdge = Edge<{ readonly wire: Wire; readonly route?: Route }>;

const RADIUS = 6;

/** Where the curve round a corner meets the run toward that point. */
function shortOf([x, y]: Point, [towardX, towardY]: Point): Point {
  const share = Math.min(0.5, RADIUS / Math.hypot(towardX - x, towardY - y));
  return [x + share * (towardX - x), y + share * (towardY - y)];
}

export function WireView({ data }: EdgeProps<WireEdge>): ReactElement | undefined {
  const route = data?.route;
  if (!route) return undefined;
  const corners = route
    .slice(1, -1)
    .map((corner, i) => `L${shortOf(corner, route[i])} Q${corner} ${shortOf(corner, route[i + 2])}`);
  return <BaseEdge path={`M${route[0]} ${corners.join(' ')} L${route[route.length - 1]}`} />;
}
