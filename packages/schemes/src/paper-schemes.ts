import type { Chart } from '@ncflow/core';
import type { Scheme } from './scheme-link.js';

/** L_R, which the paper leaves open. */
export const ITERATIONS = 8;

/** The paper's band ends at 1.91 MHz. */
export const BAND_EDGE: Chart['zoom'] = { title: "The band's edge, enlarged", domain: [1.85, 2.15] };

export const plain: Scheme = { label: 'Plain OFDM' };

export const precoder = (order: number): Scheme => ({
  label: 'N-continuous precoder',
  block: { type: 'nc-precoder', order },
});

export const fullLength = (order: number): Scheme => ({
  label: 'N-continuous smoother, full length',
  block: { type: 'td-smoother', order, length: 'full' },
});

export const lowInterference = (order: number, length: number, paperMatrix = false): Scheme => ({
  label: `N-continuous smoother, L = ${length}`,
  block: { type: 'td-smoother', order, length, paperMatrix },
});

export const withRecovery = (scheme: Scheme, iterations: number): Scheme => ({
  ...scheme,
  label: `${scheme.label}, with recovery`,
  recovery: { type: 'nc-recovery', iterations },
});
