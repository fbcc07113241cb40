export const precoderLabel = (order: number): string => `N-continuous precoder, N = ${order}`;

export const smootherLabel = (order: number, length: number | 'full'): string =>
  `N-continuous smoother, N = ${order}, ${length === 'full' ? 'full length' : `L = ${length}`}`;
