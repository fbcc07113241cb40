import type { Link } from '@ncflow/link';

/** Where a run of symbols lies: any chunk says so. */
interface Span {
  readonly firstSymbol: number;
  readonly symbolCount: number;
}

/** Views of each symbol in an array that holds equally much for all of them, or in samples of that link. */
export function symbolsOf<View extends Float64Array | Uint8Array>(data: View, span: Span, link?: Link): View[] {
  const views: View[] = [];
  for (let i = 0, start = 0; i < span.symbolCount; i++) {
    const length = link ? 2 * (link.fftSize + link.cpAt(span.firstSymbol + i)) : data.length / span.symbolCount;
    views.push(data.subarray(start, start + length) as View);
    start += length;
  }
  return views;
}
