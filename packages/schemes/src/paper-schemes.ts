import type { Scheme } from './scheme-link.js';

/** L_R, which the paper leaves open. */
export const ITERATIONS = 8;

export const plain: Scheme = { label: 'Plain OFDM' };

export const precoder = (order: number): Scheme => ({ label: 'NC-OFDM', block: { type: 'nc-precoder', order } });

export const fullLength = (order: number): Scheme => ({
  label: 'TD-NC-OFDM',
  block: { type: 'td-smoother', order, length: 'full' },
});

export const lowInterference = (order: number, length: number, paperMatrix = false): Scheme => ({
  label: `Low-interference, L = ${length}`,
  block: { type: 'td-smoother', order, length, paperMatrix },
});

export const withRecovery = (scheme: Scheme, iterations: number): Scheme => ({
  ...scheme,
  label: `${scheme.label} with recovery`,
  recovery: { type: 'nc-recovery', iterations },
});
