/** Users' text, made safe to show and measured for layout. */

/** What XML forbids, what a terminal would obey, and what would reorder the text around it. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

export function printable(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(UNPRINTABLE, '\ufffd');
}

export function singleLine(text: string): string {
  return printable(text).replace(/[\t\n\u2028\u2029]/g, ' ');
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function terminalWidth(text: string): number {
  return sum(text, (character) => (/\p{M}/u.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1));
}

/** A generous estimate of the width in DejaVu Sans, since without a browser there is nothing to measure with. */
export function textWidth(text: string, fontSize: number): number {
  return fontSize * sum(text, widthInEms);
}

/** Breaks lines between words, and inside a word only if it is longer than a line. */
export function wrap(text: string, width: number, fontSize: number): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), fontSize) <= width;
  const pieces = singleLine(text)
    .split(/(?<= )/)
    .flatMap((word) => (fits(word) ? [word] : [...word]));
  const lines = [''];
  for (const piece of pieces) {
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}

function widthInEms(character: string): number {
  if (/[ ,.:;'|!()[\]/\-fijlrtIJ]/.test(character)) return 0.38;
  if (/[a-ln-vx-z\d]/.test(character)) return 0.64;
  return /[A-LN-VX-Z]/.test(character) ? 0.76 : 1;
}

function sum(text: string, measure: (character: string) => number): number {
  return [...text].reduce((total, character) => total + measure(character), 0);
}
