/** A sample to a line: I and Q, perhaps after a time or index; or one number, real or written as 1+2j. */
import { decodeText } from '@ncflow/validation/json';
import { READ_BYTES } from '../../pieces.js';
import { marksOf, numberIn, splitNumber } from '../../text/cell-numbers.js';
import { COMMENT, findSeparator, readColumns, refuseLine, splitLine } from '../../text/columns.js';
import { type Bytes, within } from '../bytes.js';
import { DOUBLES } from '../codec.js';
import { type Contents, type Format, refuseFile } from '../format.js';

const [PREVIEW_BYTES, PREVIEW_ROWS, MAX_LINE] = [2 ** 16, 100, 2 ** 12];
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(String.raw`^\s*\(?([-+]?${NUMBER}) ?\+?([-+]) ?(${NUMBER})[ij]\)?\s*$`, 'i');
const PLAIN = new RegExp(`^[-+]?${NUMBER}$`, 'i');
const STARTS_ROW = /^[\s"'(,;|]*[-+−]?[.,]?\d[^\s,;|]*([\s,;|"]+[-+−]?[.,]?\d|[\s,;|"]*$)/;
/** A first row with a slip in its first number must not pass for a heading. */
const SLIPPED_ROW =
  /^[\s"]*([-+]?(nan|inf(inity)?)|n\/?a|#[A-Z/0]+[!?]?|[^#%/,;\t][^,;\t]*\d\.\d+)[\s"]*[,;\t][\s"]*([-+]?(\.?\d|nan|inf))/i;
const Q_FIRST = /(^|[\s,;|"])(q|imag\w*|im)[\s"]*[,;|\s][\s"]*(i|real|re)[\s",;]*$/i;
const MEND = 'Mend it, or start it with "# " to skip it.';
const REMEDY = 'Save two columns, I and Q, with a sample to a line';

const isRow = (line: string): boolean => /[^\s,;|"\p{Cc}]/u.test(line) && !COMMENT.test(line);
const inColumns = (line: string): string => line.replace(COMPLEX, '$1\t$2$3');

function matches(head: Buffer): boolean {
  const text = decodeText(head.subarray(0, head.length - (head.length % 4)));
  const hasLines = /[\w"),;][ \t]*[\r\n]/.test(text) && /\d/.test(text) && text.length >= 8;
  const isPlain =
    !/[^\P{Cc}\t\r\n]/u.test(text.slice(0, -1)) && text.replace(/\p{ASCII}/gu, '').length < text.length / 4;
  return isPlain && (hasLines || /^(?=.*\d[,; \t]+-?\d)[-+\d.,;eij \t]{100,}$/i.test(text));
}

/** Gives the whole lines in each further piece, and with no piece the last line. */
function lineSplitter(bytes: Bytes, head: Buffer): (piece?: Uint8Array) => string[] {
  const isBig = head[0] === 0xfe || head[0] === 0;
  const decoder = new TextDecoder(isBig ? 'utf-16be' : head[0] === 0xff || head[1] === 0 ? 'utf-16le' : 'utf-8');
  let rest = '';
  return (piece) => {
    // A last CR waits, as its LF may be in the next piece.
    const lines = (rest + decoder.decode(piece, { stream: !!piece })).split(piece ? /\r\n|\r(?!$)|\n/ : /\r\n?|\n/);
    rest = (piece && lines.pop()) || '';
    const isLong = [rest, ...lines].some((line) => line.length > MAX_LINE);
    return isLong ? refuseFile(bytes, `is text with a line of over ${MAX_LINE} characters. ${REMEDY}`) : lines;
  };
}

function countRows(bytes: Bytes, split: ReturnType<typeof lineSplitter>): number {
  let count = 0;
  for (let at = 0; at < bytes.size; at += READ_BYTES) count += split(bytes.read(at, READ_BYTES)).filter(isRow).length;
  return count + split().filter(isRow).length;
}

function open(bytes: Bytes): Contents {
  const { path } = bytes;
  const head = bytes.read(0, PREVIEW_BYTES);
  const splitHead = lineSplitter(bytes, head);
  const lines = [...splitHead(head), ...(head.length < PREVIEW_BYTES ? splitHead() : [])];
  const first = lines.findIndex((line) => STARTS_ROW.test(line.normalize('NFKC')) || SLIPPED_ROW.test(line));
  if (first < 0) refuseFile(bytes, `is text with no rows of numbers. ${REMEDY}`);
  const headings = lines.slice(0, first);
  const preview = lines.slice(first, first + PREVIEW_ROWS).map(inColumns);
  const separator = findSeparator(preview);
  const { rows, decimalMark, textColumns } = readColumns('\n'.repeat(first) + preview.join('\n'), path);
  if (rows[0].line > first + 1) refuseLine(path, first + 1, `it is not a row of numbers. ${MEND}`);
  const width = rows[0].cells.length;
  const leading = rows.map(({ cells }) => numberIn(cells[0], decimalMark));
  const rises = leading.every((value, i) => i === 0 || value > leading[i - 1]);
  const isTimed = rises && (width === 3 || (width === 2 && rows.length === PREVIEW_ROWS));
  const parts = width - Number(isTimed);
  if (parts > 2) refuseFile(bytes, `is text with ${width} columns. ${REMEDY}`);
  const isQFirst = parts === 2 && headings.some((line) => Q_FIRST.test(line));

  function numberOf(cell: string): number {
    if (decimalMark === '.' && PLAIN.test(cell)) return Number(cell);
    const split = splitNumber(cell);
    return split && !split.unit && marksOf(split).includes(decimalMark) ? numberIn(split, decimalMark) : Number.NaN;
  }
  let lineNumber = 0;
  function parse(line: string): number[] {
    if (++lineNumber <= first || !isRow(line)) return [];
    const text = inColumns(line);
    const cells = text.includes('"') ? splitLine(text, separator) : text.split(separator).map((cell) => cell.trim());
    const numbers = cells.filter((cell, i) => cell && !textColumns.includes(i + 1)).map(numberOf);
    if (numbers.length === width && !numbers.some(Number.isNaN))
      return isQFirst ? numbers.slice(-2).reverse() : numbers.slice(-parts);
    refuseLine(path, lineNumber, `it is not a row of ${width} numbers. ${MEND}`);
  }
  async function* numbers(): AsyncGenerator<Uint8Array> {
    const split = lineSplitter(bytes, head);
    const parsed = (piece?: Uint8Array): Uint8Array =>
      new Uint8Array(Float64Array.from(split(piece).flatMap(parse)).buffer);
    lineNumber = 0;
    for await (const piece of bytes.stream({ start: 0, end: bytes.size })) yield parsed(piece);
    yield parsed();
  }

  // Keysight's VSA writes its settings above the samples.
  const setting = (name: string): number =>
    Number(headings.join('\n').match(new RegExp(`^"?${name}"?[,;\\s]+"?([-+.\\dE]+)"?[,; \\t]*$`, 'im'))?.[1]);
  const header = {
    datatype: parts === 2 ? DOUBLES.name : DOUBLES.name.replace('c', 'r'),
    // The step is printed with few digits.
    sampleRateHz: Number((1 / setting('XDelta')).toPrecision(12)),
    centerHz: setting('InputCenter'),
  };
  const isPipe = !Number.isFinite(bytes.size);
  const count = isPipe ? bytes.size : countRows(bytes, lineSplitter(bytes, head)) - headings.filter(isRow).length;
  const columns = [
    isTimed && 'a time or index, which is not used',
    parts === 1 ? 'real samples' : isQFirst ? 'Q and I' : 'I and Q',
  ];
  const notes = [`"${path}" is read as text from line ${first + 1}: ${columns.filter(Boolean).join(', then ')}.`];
  if (textColumns.length > 0) notes.push(`its text in column ${textColumns.join(' and ')} is left out.`);
  const size = 8 * parts * count;
  return { bytes: { path, size, stream: (range) => within(numbers(), range) }, start: 0, end: size, header, notes };
}

export const text: Format = { matches, open };
