import { type Design, type Join, tableNames } from '../design.js';
import { integersOf, type Table } from '../fixed-point.js';
import { sourcesIn } from '../templates.js';
import { type Files, type Subject, vectorFiles } from './target.js';

const WIDTH = 116;
/** No compiler need take a longer string. */
const MAX_STRING = 4095;

/** In octal, since a hex escape would run on. Question marks could make trigraphs. */
function stringOf(text: string): string {
  const bytes = [...Buffer.from(text)];
  const escaped = bytes.map((byte) =>
    String.fromCharCode(byte).replace(/[^ -~]|["?\\]/, `\\${byte.toString(8).padStart(3, '0')}`),
  );
  return `"${bytes.length > MAX_STRING ? `${escaped.slice(0, MAX_STRING - 3).join('')}...` : escaped.join('')}"`;
}

function listOf(items: Iterable<string | number>): string {
  const lines = [''];
  for (const item of items) {
    if (lines[lines.length - 1].length + String(item).length > WIDTH) lines.push('');
    lines[lines.length - 1] += ` ${item},`;
  }
  return lines.length > 1 ? `{\n ${lines.join('\n ')}\n}` : `{${lines[0].slice(1, -1)}}`;
}

/** A whole number that is written without a point could overflow. */
const doubleOf = (value: number): string => (Math.abs(value) > 1e9 ? value.toExponential() : String(value));

const fieldsOf = (fields: Readonly<Record<string, string | number | undefined>>): string[] =>
  Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `.${name} = ${value}`));

function designSource(design: Design, description: string): string {
  const names = tableNames(design);
  const statements = ['#include "design.h"'];
  /** Each declares a constant, and gives what points to it. */
  function array(type: string, name: string, items: readonly (string | number)[]): string | undefined {
    if (items.length > 0) statements.push(`static ${type} ${name}[] = ${listOf(items)};`);
    return items.length > 0 ? name : undefined;
  }
  function struct(type: string, name: string, fields: Parameters<typeof fieldsOf>[0]): string {
    statements.push(`static const ${type} ${name} = {\n  ${fieldsOf(fields).join(',\n  ')},\n};`);
    return `&${name}`;
  }
  for (const [table, name] of names) {
    const { rows, columns, data, scales } = table;
    struct('ncf_table', name, {
      rows,
      columns,
      values: scales ? undefined : array('const double', `${name}_values`, Array.from(data, doubleOf)),
      integers: scales && array('const int32_t', `${name}_integers`, [...integersOf(table, scales)]),
      scales:
        scales &&
        array(
          'const double',
          `${name}_scales`,
          Array.from(scales, (scale) => `0x1p${Math.round(Math.log2(scale))}`),
        ),
    });
  }
  const at = (table?: Table): string | undefined => table && `&${names.get(table)}`;
  const byCp = (name: string, tables: readonly Table[]): string | undefined =>
    array('const ncf_table *const', `${name}_by_cp`, tables.map(at) as string[]);
  const transition = (name: string, join?: Join): string | undefined =>
    join && struct('ncf_transition_design', name, { shapes: at(join.shapes), end: at(join.end), lead: join.lead });

  const steps = design.steps.map((step, i) => {
    const name = `step${i}`;
    if (step.form === 'peak-reducer') {
      const { size, passes, ceiling, threshold } = step;
      const pilots = array('const size_t', `${name}_pilots`, step.pilots);
      return `{.peaks = ${struct('ncf_peaks_design', name, { size, passes, ceiling, threshold, pilot_count: step.pilots.length, pilots })}}`;
    }
    const [measures, shapes] = [byCp(`${name}_measures`, step.measures), byCp(`${name}_shapes`, step.shapes)];
    return `{.precoder = ${struct('ncf_precoder_design', name, { measures, shapes, end: at(step.end), first_row: step.firstRow })}}`;
  });
  const filters = design.filters.map(({ taps, advance }) => listOf(fieldsOf({ taps: at(taps), advance })));
  const { link, carriers } = design;
  const whole = fieldsOf({
    description: stringOf(description),
    fft_size: link.fftSize,
    cp_count: link.cpPattern.length,
    cp_lengths: array('const size_t', 'cp_lengths', link.cpPattern),
    point_count: link.carriers.length,
    carrier_count: carriers.length,
    carriers: array('const long', 'carriers', carriers),
    step_count: steps.length,
    steps: array('const ncf_points_design', 'steps', steps),
    join: transition('join', design.join),
    opening: transition('opening', design.opening),
    filter_count: filters.length,
    filters: array('const ncf_filter_design', 'filters', filters),
  });
  return `${[...statements, `const ncf_design ncf_the_design = {\n  ${whole.join(',\n  ')},\n};`].join('\n\n')}\n`;
}

export const toC = ({ design, vector, description }: Subject): Files => ({
  ...sourcesIn('c'),
  'design.c': designSource(design, description),
  ...vectorFiles(vector, 'cf64'),
});
