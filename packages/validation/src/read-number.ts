const exponents: Record<string, string> = { k: 'e3', K: 'e3', M: 'e6', G: 'e9' };

/** A number as people type it: 144, 1e5, 10_000, 30.72M or 30.72 MHz. Other text gives nothing. */
export function readNumber(text: string): number | undefined {
  const typed = text.trim().replaceAll('_', '').replace('−', '-');
  const [, digits, prefix] = typed.match(/^(\S+?)\s*([kKMG]?)(?:Hz|S\/s|sps)?$/) ?? [];
  // As an exponent, the prefix brings no rounding error.
  const value = digits ? Number(digits + (exponents[prefix] ?? '')) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}
