import { resultHeader } from '@ncflow/flowgraph/internal';
import { type NpyArray, toNpy } from '@ncflow/io/internal';
import AdmZip from 'adm-zip';
import { rowByRow } from '../arrays.js';
import { type Design, type Join, tableNames } from '../design.js';
import { integersOf, type Table } from '../fixed-point.js';
import { template } from '../templates.js';
import { type Files, type Subject, vectorFiles } from './target.js';

/** The design with its tables by name. It holds only numbers and text, and so is Python as well as JSON. */
export function designDocument(design: Design, description: string): object {
  const names = tableNames(design);
  const at = (table?: Table): string | undefined => table && names.get(table);
  const transition = (join?: Join): object | undefined =>
    join && { ...join, shapes: at(join.shapes), end: at(join.end) };
  const { link, carriers, steps, filters } = design;
  return {
    ...resultHeader,
    description,
    sampleRateHz: link.sampleRateHz,
    fftSize: link.fftSize,
    cpLengths: link.cpPattern,
    points: link.carriers.length,
    carriers,
    steps: steps.map((step) =>
      step.form === 'precoder'
        ? { ...step, measures: step.measures.map(at), shapes: step.shapes.map(at), end: at(step.end) }
        : { ...step, node: undefined },
    ),
    join: transition(design.join),
    opening: transition(design.opening),
    filters: filters.map(({ taps, advance }) => ({ taps: at(taps), advance })),
  };
}

function arraysOf(table: Table, name: string): [string, NpyArray][] {
  const { rows, columns, scales } = table;
  if (!scales) return [[name, { shape: [rows, columns], data: rowByRow(table) }]];
  const integers = Int32Array.from(rowByRow({ rows, columns, data: Float64Array.from(integersOf(table, scales)) }));
  return [
    [name, { shape: [rows, columns, 2], data: integers }],
    [`${name}_scales`, { shape: [columns], data: scales, isReal: true }],
  ];
}

export function tablesArchive(design: Design): Buffer {
  const zip = new AdmZip();
  for (const [name, array] of [...tableNames(design)].flatMap(([table, name]) => arraysOf(table, name))) {
    // The same design gives the same bytes on any day.
    zip.addFile(`${name}.npy`, Buffer.from(toNpy(array))).header.time = new Date(1980, 0, 1);
  }
  return zip.toBuffer();
}

export const toNumPy = ({ design, vector, description }: Subject): Files => ({
  'ncflow_design.json': `${JSON.stringify(designDocument(design, description))}\n`,
  'tables.npz': tablesArchive(design),
  'ncflow_transmitter.py': template('python/ncflow_transmitter.py'),
  'check.py': template('npy/check.py'),
  ...vectorFiles(vector, 'cf64'),
});
