import type { Chart, Series } from '@ncflow/core';
import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { layOut } from '../src/draw/svg/layout.js';
import { assignPens, type Curve } from '../src/draw/svg/pens.js';
import { ticksOf } from '../src/draw/svg/ticks.js';
import { traceOf } from '../src/draw/svg/trace.js';
import { chartToSvg } from '../src/draw.js';

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const LOG = { label: 'BER', scale: 'log' } as const;
const ramp: Series = { label: 'ramp', x: range(50), y: range(50) };

function chartOf(series: Series[], rest?: Partial<Chart>): Chart {
  return { title: 'Title', x: { label: 'Frequency', unit: 'MHz' }, y: { label: 'Power' }, series, ...rest };
}

function curvesOf(chart: Chart): Curve[] {
  const layout = layOut(chart);
  const traces = chart.series.map((series) => traceOf(series, layout));
  return assignPens(traces, layout.frame);
}

function textsOf(svg: string): string[] {
  const document = new DOMParser().parseFromString(svg, 'image/svg+xml');
  return Array.from(document.querySelectorAll('text'), (text: Element) => String(text.textContent));
}

describe('chartToSvg', () => {
  it('is standalone, repeatable and free of ids and classes', () => {
    const svg = chartToSvg(chartOf([ramp]));
    expect(svg).toContain('xmlns="http://www.w3.org/2000/svg"');
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['Title', 'Frequency (MHz)', 'Power', 'ramp']));
    expect(svg).not.toMatch(/ id=| class=|<style/);
    expect(chartToSvg(chartOf([ramp]))).toBe(svg);
  });

  it('keeps markup in labels as text', () => {
    const label = '</title><b> &amp; "x"';
    const svg = chartToSvg(chartOf([{ ...ramp, label }], { title: label }));
    expect(textsOf(svg).filter((text) => text === label)).toHaveLength(2);
    expect(svg).not.toContain('<b>');
  });

  it('draws zero on a log axis as an upper bound, and says so', () => {
    const intervals: [number, number][] = [
      [0.05, 0.2],
      [0, 1e-4],
    ];
    const chart = chartOf([{ label: 'run', style: 'points', x: [0, 1], y: [0.1, 0], intervals }], { y: LOG });
    const [{ markers, errorBars, upperBounds }] = curvesOf(chart);
    const { x, y } = layOut(chart);
    expect(markers).toEqual([[x.toPixel(0), y.toPixel(0.1)]]);
    expect(errorBars).toEqual([{ x: x.toPixel(0), low: y.toPixel(0.05), high: y.toPixel(0.2) }]);
    expect(upperBounds).toEqual([[x.toPixel(1), y.toPixel(1e-4)]]);
    expect(chartToSvg(chart)).toContain('Upper bound');
    expect(chartToSvg(chart)).toMatch(/>10<tspan[^>]*>−4</);
  });

  it('leaves gaps at non-finite values and marks a point stranded between them', () => {
    const chart = chartOf([{ label: 'gaps', x: range(7), y: [1, 2, NaN, 3, -Infinity, 2, 1] }]);
    const [{ path, markers }] = curvesOf(chart);
    expect(path.map(([x]) => Number.isNaN(x))).toEqual([false, false, true, false, true, false, false]);
    expect(markers).toEqual([path[3]]);
  });

  it('shows no marker outside the domain', () => {
    const [{ markers }] = curvesOf(chartOf([{ ...ramp, style: 'points' }], { y: { label: 'y', domain: [10, 19] } }));
    expect(markers).toHaveLength(10);
  });

  it('thins a dense curve without losing a one-sample spike', () => {
    const x = range(200_000);
    const chart = chartOf([{ label: 'dense', x, y: x.map((n) => (n === 77_777 ? -9 : Math.sin(n))) }]);
    expect(curvesOf(chart)[0].path.map(([, y]) => y)).toContain(layOut(chart).y.toPixel(-9));
    expect(chartToSvg(chart).length).toBeLessThan(60_000);
  });

  it('keeps identical curves visible', () => {
    const [under, over] = curvesOf(chartOf([ramp, { ...ramp }]));
    expect(under.pen.width).toBeGreaterThan(over.pen.width);
    expect(new Set([...under.badges, ...over.badges].map(([x]) => x)).size).toBe(12);
    const [outer, inner] = curvesOf(chartOf(range(2).map(() => ({ ...ramp, style: 'points' }))));
    expect(outer.pen.radius).toBeGreaterThan(inner.pen.radius);
  });

  it('tells 30 series apart without colour', () => {
    const pens = curvesOf(chartOf(range(30).map(() => ({ ...ramp })))).map(({ pen }) => `${pen.dash} ${pen.symbol}`);
    expect(new Set(pens).size).toBe(30);
  });

  it('gives a constellation a square frame', () => {
    const axis = { label: 'I', domain: [-2, 2] } as const;
    const { frame } = layOut(chartOf([{ ...ramp, style: 'scatter' }], { x: axis, y: axis }));
    expect(frame.right - frame.left).toBe(frame.bottom - frame.top);
  });

  it.each([[[]], [[0]], [[3]], [[5, 5, 5]], [[0.3, 0.1 + 0.2]], [[NaN]], [[1e-300, 1e300]]])('draws %j', (y) => {
    for (const axis of [{ label: 'y' }, LOG]) {
      const chart = chartOf([{ label: 'odd', x: range(y.length), y }], { y: axis });
      expect(chartToSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
      expect(layOut(chart).y.ticks.major.length).toBeGreaterThan(1);
    }
  });
});

describe('ticks', () => {
  it.each([
    ['linear', [-15.36, 15.36], '−15 −10 −5 0 5 10 15'],
    ['linear', [0.3, 0], '0.00 0.05 0.10 0.15 0.20 0.25 0.30'],
    ['linear', [0, 4e7], '0 1×10^7 2×10^7 3×10^7 4×10^7'],
    ['log', [1e-5, 1e-2], '10^−5 10^−4 10^−3 10^−2'],
    ['log', [2, 8], '2 3 4 5 6 7 8'],
  ] as const)('%s over %j', (scale, domain, expected) => {
    const labels = ticksOf({ label: '', scale }, domain).major.map(({ label }) => label);
    expect(labels.join(' ')).toBe(expected);
  });
});
