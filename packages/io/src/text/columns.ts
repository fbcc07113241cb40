/** Columns of numbers in text, as spreadsheets, instruments and scripts save them. */
import { InputError } from '@ncflow/core';
import { quote } from '@ncflow/validation';
import { type DecimalMark, marksOf, type NumberCell, numberIn, splitNumber } from './cell-numbers.js';

export interface Row<Cell> {
  readonly line: number;
  readonly cells: readonly Cell[];
}

export interface Columns {
  /** Titles, headings and comments above the first numbers, without the empty columns at their left. */
  readonly headings: readonly Row<string>[];
  readonly rows: readonly Row<NumberCell>[];
  readonly decimalMark: DecimalMark;
  /** Columns of remarks, counted from 1. They are in neither the rows nor the headings. */
  readonly textColumns: readonly number[];
}

/** Commas come late, since the others leave them free to be decimal marks. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];
/** A spreadsheet's failed cell, such as #DIV/0!, #N/A or ####, starts no comment. */
export const COMMENT = /^\s*(#(?!\p{Lu}[\p{Lu}/0]*[!?]|N\/?[ADV]\b|#+[,;\t])|%|\/\/)/u;

export function refuseLine(file: string, line: number | undefined, message: string): never {
  throw new InputError([{ file, line, message }]);
}

export function splitLine(text: string, separator: string): string[] {
  const cells = [''];
  for (const [token, quoted] of text.matchAll(/"([^"]*)"|./gs)) {
    if (token === separator) cells.push('');
    else cells[cells.length - 1] += quoted ?? token;
  }
  return cells.map((cell) => cell.trim()).filter((cell) => cell !== '' || separator !== ' ');
}

/** The separator that makes the most lines into several numbers, or failing that, into a number and something else. */
export function findSeparator(lines: readonly string[]): string {
  const sample = lines.slice(0, 1000);
  function score(cells: string[]): number {
    const filled = cells.filter(Boolean);
    if (filled.length > 1 && filled.every(splitNumber)) return sample.length;
    return Number(cells.length > 1 && cells.some(splitNumber));
  }
  const scores = SEPARATORS.map((separator) =>
    sample.reduce((sum, line) => sum + score(splitLine(line, separator)), 0),
  );
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** 1,500 and 1.500 are read by the mark that the file's other numbers show. */
function findDecimalMark(rows: readonly Row<NumberCell>[], separator: string, file: string): DecimalMark {
  const cells = rows.flatMap(({ line, cells }) => cells.map((cell) => ({ line, cell, marks: marksOf(cell) })));
  const shown = cells.find(({ marks }) => marks.length === 1)?.marks[0];
  const mark = shown ?? '.';
  // Where commas or spaces separate, no spreadsheet groups thousands with points.
  const isPointDecimal = ', '.includes(separator);
  for (const { line, cell, marks } of cells) {
    const text = quote(cell.digits);
    if (!marks.includes(mark)) refuseLine(file, line, `${text} is not a number with "${mark}" as its decimal mark.`);
    const [withPoint, withComma] = [numberIn(cell, '.'), numberIn(cell, ',')];
    if (shown || withPoint === withComma || (isPointDecimal && !cell.digits.includes(','))) continue;
    const remedy = 'Leave out thousands separators, or give it one more decimal.';
    refuseLine(file, line, `${text} could mean ${withPoint} or ${withComma}. ${remedy}`);
  }
  return mark;
}

/** Every line from the first number on must be a row of numbers, a comment or empty. */
export function readColumns(text: string, file: string): Columns {
  // Old DOS programs end a file with Ctrl-Z.
  const lines = text
    .replaceAll('\ufeff', '')
    .replaceAll('\x1a', '')
    .split(/\r\n?|\n/);
  const separator = findSeparator(lines);
  const all = lines
    .map((each, i) => ({
      line: i + 1,
      isComment: COMMENT.test(each),
      cells: splitLine(each.replace(COMMENT, ''), separator),
    }))
    .filter(({ cells }) => cells.some(Boolean));
  // A row with a slip in one number must not pass for a heading.
  const holdsData = (cells: string[]): boolean => (separator === ' ' ? cells.slice(0, 1) : cells).some(splitNumber);
  const start = all.findIndex(({ isComment, cells }) => !isComment && holdsData(cells));
  if (start < 0) refuseLine(file, undefined, 'it holds no rows of numbers.');

  const body = all.slice(start).filter(({ isComment }) => !isComment);
  const columnsWith = (test: (cell: string) => unknown): number[] =>
    [...new Set(body.flatMap(({ cells }) => cells.flatMap((cell, i) => (test(cell) ? i : []))))].sort((a, b) => a - b);
  const [filled, numeric] = [columnsWith(Boolean), columnsWith(splitNumber)];
  // Beside a lone column of numbers, text is more likely numbers in an unknown spelling.
  const used = numeric.length > 1 ? numeric : filled;
  const remarks = filled.filter((i) => !used.includes(i));
  const withoutRemarks = (cells: string[]): string[] => cells.filter((_, i) => !remarks.includes(i));
  const rows = body.map(({ line, cells }) => ({
    line,
    cells: withoutRemarks(cells)
      .filter(Boolean)
      .map((cell) => {
        const remedy = cell.includes('\ufffd')
          ? 'Save the file as UTF-8.'
          : 'Mend it, or start the line with # to skip it.';
        return splitNumber(cell) ?? refuseLine(file, line, `${quote(cell)} is not a number. ${remedy}`);
      }),
  }));
  const short = rows.find(({ cells }) => cells.length < used.length);
  if (short) refuseLine(file, short.line, `it fills ${short.cells.length} of the file's ${used.length} columns.`);
  const headings = all
    .slice(0, start)
    .map(({ line, cells }) => ({ line, cells: withoutRemarks(cells).slice(filled[0]) }));
  return {
    headings,
    rows,
    decimalMark: findDecimalMark(rows, separator, file),
    textColumns: remarks.map((i) => i + 1),
  };
}
