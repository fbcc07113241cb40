/** The words that name a curve, in lines. */
import * as Plot from '@observablehq/plot';
import { escapeHtml, singleLine, textWidth, wrap } from '../text.js';
import type { Curve, Member } from './curves.js';

const [FONT_SIZE, INDENT] = [12.5, 9];
export const LINE = 15;

export interface Label {
  readonly curve: Curve;
  readonly lines: readonly { readonly text: string; readonly colour: string; readonly indent: number }[];
  readonly width: number;
  readonly height: number;
}

/** Breaks after a name if it must break at all, so that the settings stay together. */
function linesOf(label: string, width: number): string[] {
  const [name, ...settings] = label.split(/(?<=[,:]) /);
  const orElse = (text: string, parts: string[]): string[] => (textWidth(text, FONT_SIZE) <= width ? [text] : parts);
  const rest = settings.join(' ');
  const parts = orElse(label, rest ? [name, ...orElse(rest, rest.split(/ (?=and )/))] : [name]);
  return parts.flatMap((part) => wrap(part, width, FONT_SIZE));
}

/** Says once what coinciding series share: the settings that all have, and a name that several have. */
function together(members: readonly Member[]): Member[] {
  const parts = members.map(({ label }) => label.split(', '));
  const shared = parts[0].slice(1).filter((part) => parts.every((each) => each.includes(part, 1)));
  const settings = parts.map((each) => each.filter((part, i) => i > 0 && !shared.includes(part)).join(', '));
  const names = parts.map(([name], i) => (settings[i] ? `${name}, ` : name));
  const named = [...new Set(names)].map((name) => ({
    label: name + settings.filter((_, i) => names[i] === name).join(' and '),
    colour: members[names.indexOf(name)].colour,
  }));
  return [
    { label: shared.length > 0 ? `${shared.join(', ')}, coinciding:` : 'Coinciding:', colour: 'black' },
    ...named,
  ];
}

export function labelOf(curve: Curve, maxWidth: number): Label {
  const entries = curve.members.length > 1 ? together(curve.members) : curve.members;
  const lines = entries.flatMap(({ label, colour }) =>
    linesOf(label, maxWidth).map((text, i) => ({ text, colour, indent: i ? INDENT : 0 })),
  );
  const width = Math.max(...lines.map(({ text, indent }) => indent + textWidth(text, FONT_SIZE)));
  return { curve, lines, width, height: LINE * lines.length };
}

/** With its top left corner so far from the frame's bottom left one. A screen reader gets the labels whole. */
export const labelMark = ({ curve, lines }: Label, dx: number, dy: number): Plot.Markish =>
  lines.map(({ text, colour: fill, indent }, i) =>
    Plot.text([text], {
      frameAnchor: 'bottom-left',
      lineAnchor: 'middle',
      dx: dx + indent,
      dy: dy + (i + 0.5) * LINE,
      fill,
      fontSize: FONT_SIZE,
      // linkedom writes an attribute as it is given, but for its quotes.
      ariaDescription: i === 0 ? escapeHtml(singleLine(curve.members.map(({ label }) => label).join('; '))) : undefined,
    }),
  );
