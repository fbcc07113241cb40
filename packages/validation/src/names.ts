import { closest, distance } from 'fastest-levenshtein';

const plain = (name: string): string => name.toLowerCase().replace(/[\s_\p{Pd}]/gu, '');

/** The known name that differs from this one only in case, dashes, underscores or spaces. */
export function findSpelling(name: string, known: readonly string[]): string | undefined {
  return known.includes(name) ? name : known.find((candidate) => plain(candidate) === plain(name));
}

/** A value as it reads in a message: short, and with no control characters. */
export function quote(value: unknown): string {
  const isJson = typeof value === 'string' || typeof value === 'object';
  const text = isJson ? JSON.stringify(value) : String(value);
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** A sentence that offers the nearest known name, or all of them when none is near. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none.';
  const typed = plain(name).slice(0, 100);
  const names = known.map(plain);
  const best = closest(typed, names);
  const letters = (text: string): string => [...text].sort().join('');
  const isAkin = (other: string): boolean =>
    letters(other) === letters(typed) || (typed.length > 2 && (other.includes(typed) || typed.includes(other)));
  const nearest = distance(typed, best) <= Math.max(1, typed.length / 3) ? best : names.find(isAkin);
  return nearest ? `Did you mean ${quote(known[names.indexOf(nearest)])}?` : `Choose from: ${known.join(', ')}.`;
}
