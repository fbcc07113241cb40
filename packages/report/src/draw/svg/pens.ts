import type * as Plot from '@observablehq/plot';
import type { Frame, Point } from './geometry.js';
import { heightAt, pointsAlong, type Trace } from './trace.js';

export interface Pen {
  readonly colour: string;
  readonly dash: string;
  readonly width: number;
  readonly symbol: Plot.SymbolType;
  readonly radius: number;
}

export interface Curve extends Trace {
  readonly pen: Pen;
  /** Markers that name a dense line and stand for no measurement. No two lines have them at the same x. */
  readonly badges: readonly Point[];
}

const TRIANGLE_DOWN: Plot.SymbolType = {
  draw(path: CanvasPath, area: number): void {
    const unit = Math.sqrt(area / (3 * Math.sqrt(3)));
    path.moveTo(0, 2 * unit);
    path.lineTo(Math.sqrt(3) * unit, -unit);
    path.lineTo(-Math.sqrt(3) * unit, -unit);
    path.closePath();
  },
};

// The lengths 7, 6 and 5 share no factor, so 30 series differ even without their colours.
/** Okabe and Ito's colour-blind-safe palette, with indigo for their faint yellow. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#332288', '#e69f00', '#cc79a7', '#56b4e9'];
const SYMBOLS: readonly Plot.SymbolType[] = ['circle', 'square', 'triangle', 'diamond', TRIANGLE_DOWN, 'star'];
const DASHES = ['none', '8 4', '2 3', '9 3 2 3', '4 4'];

const PROBES = 24;
const MAX_NESTING = 3;

/** Gives each trace a look of its own. One that later traces would hide is drawn larger, to show around them. */
export function assignPens(traces: readonly Trace[], frame: Frame): Curve[] {
  const references = traces.filter(({ style }) => style === 'reference');
  const coloured = traces.filter(({ style }) => style !== 'reference');
  const lines = traces.filter(({ style }) => style === 'line');
  return traces.map((trace) => {
    if (trace.style === 'reference') return { ...trace, pen: referencePen(references.indexOf(trace)), badges: [] };
    const index = coloured.indexOf(trace);
    const covers = coloured.slice(index + 1).filter((later) => coincide(trace, later, frame));
    const needsBadges = trace.style === 'line' && traces.length > 1;
    const phase = (lines.indexOf(trace) + 0.5) / lines.length;
    return {
      ...trace,
      pen: colouredPen(trace, index, Math.min(covers.length, MAX_NESTING)),
      badges: needsBadges ? pointsAlong(trace.path, frame, lines.length > 6 ? 4 : 6, phase) : [],
    };
  });
}

function referencePen(index: number): Pen {
  return { colour: 'black', dash: cycle(DASHES, index), width: 0.8, symbol: cycle(SYMBOLS, index), radius: 2 };
}

function colouredPen({ style, markers }: Trace, index: number, nesting: number): Pen {
  const isCloud = style === 'scatter' && markers.length > 256;
  return {
    colour: cycle(COLOURS, index),
    dash: cycle(DASHES, index),
    width: 1.3 + 0.8 * nesting,
    symbol: cycle(SYMBOLS, index),
    radius: isCloud ? 1.1 + 0.8 * nesting : 3.4 + (style === 'line' ? 0 : 2.4 * nesting),
  };
}

/** Whether most of `under` lies within a line's width of `over`. */
function coincide(under: Trace, over: Trace, frame: Frame): boolean {
  const sampled = pointsAlong(under.path, frame, PROBES, 0.5);
  const probes = sampled.length > 0 ? sampled : under.markers.slice(0, PROBES);
  const hidden = probes.filter(
    ([x, y]) =>
      Math.abs(heightAt(over.path, x) - y) < 2 || over.markers.some((at) => Math.hypot(at[0] - x, at[1] - y) < 0.5),
  );
  return hidden.length > 0.75 * probes.length;
}

function cycle<T>(choices: readonly T[], index: number): T {
  return choices[index % choices.length];
}
