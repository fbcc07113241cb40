/** A spectral mask's file: JSON, or two columns of offsets and limits. */
import type { Problem } from '@ncflow/core';
import { decodeText, MAX_FLOWGRAPH_BYTES, parseJson } from '@ncflow/flowgraph/internal';
import { quote } from '@ncflow/validation';
import { checkReadable } from '../files/claim-file.js';
import { readStart } from '../files/read-results.js';
import { numberIn } from './cell-numbers.js';
import { type Columns, readColumns, refuseLine } from './columns.js';

const JSON_START = /^\s*(\/[/*]|\{|\[\s*[[\]/\d-])/;
const POWERS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };
/** "20 MHz" in a heading names a channel, and not the column's unit. */
const HERTZ = /(?<!\d\s*[kMG]?)([kMG]?)Hz/i;
const DECIBELS = /dB(?:[mWVirc]|FS|[uµ]V)?(?![a-z])/i;

interface Units {
  /** Which column holds the offsets. */
  readonly offsetColumn: number;
  readonly prefix: string;
  readonly level?: { readonly line: number; readonly unit: string };
}

function readHeadings({ headings }: Columns, file: string): Units {
  const rows = headings.map(({ line, cells }) => ({ line, text: cells.join(' ').normalize('NFKC'), cells }));
  const named = rows.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const last = named.at(-1)?.cells ?? [];
  const isLevel = (heading: string): boolean => DECIBELS.test(heading) || /limit|level/i.test(heading);
  const isSwapped = last.length === 2 && isLevel(last[0]) && !isLevel(last[1]);
  const prefix = named.map(({ text }) => text.match(HERTZ)?.[1]).findLast((found) => found !== undefined);
  const stray = rows.find(({ text }) => text.match(HERTZ)?.[1]);
  if (prefix === undefined && stray) {
    refuseLine(file, stray.line, "if this is the offsets' unit, head their column with it, and if not, with Hz.");
  }
  const [level] = named
    .slice(-1)
    .flatMap(({ line, text }) => text.match(DECIBELS)?.map((unit) => ({ line, unit })) ?? []);
  return { offsetColumn: Number(isSwapped), prefix: prefix ?? '', level };
}

function cornersIn(columns: Columns, file: string, warn: (warning: Problem) => void): number[][] {
  const { rows, decimalMark } = columns;
  const [{ line, cells }] = rows;
  if (cells.length !== 2) {
    refuseLine(
      file,
      line,
      `a mask has two columns, the offset in Hz and the limit in dBr, and this has ${cells.length}.`,
    );
  }
  for (const column of columns.textColumns)
    warn({ file, message: `column ${column} holds no numbers, and is left out.` });
  const { offsetColumn, prefix, level } = readHeadings(columns, file);
  const levels = [
    ...(level ? [level] : []),
    ...rows.map(({ line, cells }) => ({ line, unit: cells[1 - offsetColumn].unit })),
  ];
  const foreign = levels.find(({ unit }) => !/^(dB[rc]?)?$/i.test(unit));
  const wanted = 'dBr, relative to the density in the band';
  if (foreign) refuseLine(file, foreign.line, `give the limits in ${wanted}, and not in ${quote(foreign.unit)}.`);
  const carrier = levels.find(({ unit }) => /dBc/i.test(unit));
  if (carrier) warn({ file, line: carrier.line, message: `dBc is read as ${wanted}.` });

  return rows.map(({ line, cells }) => {
    const offset = cells[offsetColumn];
    const power = POWERS[(offset.unit || prefix).toLowerCase().replace('hz', '')];
    if (power === undefined) refuseLine(file, line, `an offset is in Hz, and not in ${quote(offset.unit)}.`);
    return [numberIn(offset, decimalMark, power), numberIn(cells[1 - offsetColumn], decimalMark)];
  });
}

/** Gives the corners [offsetHz, dBr], for `psd-sink` to check. */
export async function readMaskFile(file: string, warn: (warning: Problem) => void): Promise<unknown> {
  checkReadable(file);
  const bytes = await readStart(file, MAX_FLOWGRAPH_BYTES + 1);
  if (bytes.length > MAX_FLOWGRAPH_BYTES) {
    refuseLine(file, undefined, `too large for a mask: the limit is ${MAX_FLOWGRAPH_BYTES >> 20} MB.`);
  }
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    refuseLine(file, undefined, 'it is a workbook or an archive. Save the sheet as CSV.');
  }
  const text = decodeText(bytes);
  if (/\.json$/i.test(file) || JSON_START.test(text)) return parseJson(text, file).value;
  return cornersIn(readColumns(text, file), file, warn);
}
