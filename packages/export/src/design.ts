/** A transmitter as every target builds it. templates/c/design.h says what each part computes. */
import type { Link } from '@ncflow/core';
import { type ComplexMatrix, fromColumns } from '@ncflow/dsp';
import type { Node } from '@ncflow/flowgraph/internal';
import type { Transmitter } from './find-transmitter.js';
import type { Table } from './fixed-point.js';

export interface PeaksStep {
  readonly form: 'peak-reducer';
  readonly node: Node;
  readonly size: number;
  readonly passes: number;
  readonly ceiling: number;
  readonly threshold: number;
  /** Their places among the points. */
  readonly pilots: readonly number[];
}

export interface PrecoderStep {
  readonly form: 'precoder';
  /** One of each for each symbol of the CP pattern. */
  readonly measures: readonly Table[];
  readonly shapes: readonly Table[];
  readonly end?: Table;
  readonly firstRow: number;
}

/** With no `end`, a cross-fade. */
export interface Join {
  readonly shapes: Table;
  readonly end?: Table;
  readonly lead: number;
}

export interface Design {
  readonly link: Link;
  /** Those of the link, then any that only a precoder fills. */
  readonly carriers: readonly number[];
  readonly steps: readonly (PeaksStep | PrecoderStep)[];
  readonly join?: Join;
  readonly opening?: Join;
  readonly filters: readonly { readonly taps: Table; readonly advance: number }[];
}

const realColumn = (values: Float64Array): ComplexMatrix =>
  fromColumns([Float64Array.from([...values].flatMap((value) => [value, 0]))]);

export function designOf({ link, stages }: Transmitter, round = (matrix: ComplexMatrix): Table => matrix): Design {
  const carriers = [...link.carriers];
  const steps: (PeaksStep | PrecoderStep)[] = [];
  const filters: Design['filters'][number][] = [];
  let joins: Pick<Design, 'join' | 'opening'> = {};
  const forEachCp = (matrices: readonly ComplexMatrix[]): ComplexMatrix[] =>
    link.cpPattern.map((_, place) => matrices[place % matrices.length]);

  for (const { node, form } of stages) {
    if (form.is === 'clipping') {
      const pilots = link.pilotCarriers?.map((k) => link.carriers.indexOf(k)) ?? [];
      const [{ size, passes, margin }, ceiling] = [form, form.ceiling()];
      steps.push({ form: 'peak-reducer', node, size, passes, ceiling, threshold: margin * ceiling, pilots });
    } else if (form.is === 'precoder') {
      const { measures, shapes = measures, end, tones } = form;
      steps.push({
        form: 'precoder',
        measures: forEachCp(measures).map(round),
        // Those of tones only turn their phase, and so stay as exact as the FFT's own factors.
        shapes: tones ? forEachCp(shapes) : forEachCp(shapes).map(round),
        end: end && round(end),
        firstRow: tones ? carriers.length : 0,
      });
      carriers.push(...(tones ?? []));
    } else if (form.is === 'transition') {
      const { lead = 0, opening = form } = form;
      joins = {
        join: { shapes: round(form.shapes), end: round(form.end), lead },
        opening: { shapes: round(opening.shapes), end: round(opening.end), lead: 0 },
      };
    } else if (form.is === 'cross-fade') {
      joins = {
        join: { shapes: round(realColumn(form.gains)), lead: form.lead },
        opening: { shapes: round(realColumn(form.opening)), lead: 0 },
      };
    } else filters.push({ taps: round(fromColumns([form.taps])), advance: form.advance });
  }
  return { link, carriers, steps, ...joins, filters };
}

/** A name for each table, which says where it is first used. */
export function tableNames({ steps, join, opening, filters }: Design): Map<Table, string> {
  const names = new Map<Table, string>();
  function name(owner: string, tables: Readonly<Record<string, Table | readonly Table[] | undefined>>): void {
    for (const [part, given] of Object.entries(tables)) {
      const distinct = [...new Set([given ?? []].flat())].filter((table) => !names.has(table));
      for (const [i, table] of distinct.entries()) names.set(table, `${owner}_${part}${distinct.length > 1 ? i : ''}`);
    }
  }
  for (const [i, step] of steps.entries())
    if (step.form === 'precoder') name(`step${i}`, { measures: step.measures, shapes: step.shapes, end: step.end });
  name('join', { shapes: join?.shapes, end: join?.end });
  name('opening', { shapes: opening?.shapes, end: opening?.end });
  for (const [i, { taps }] of filters.entries()) name(`filter${i}`, { taps });
  return names;
}
