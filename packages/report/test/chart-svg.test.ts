import type { Chart, Series } from '@ncflow/core';
import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { pensOf } from '../src/draw/pens.js';
import { chartToSvg } from '../src/draw/svg/chart.js';
import { textWidth } from '../src/draw/text.js';

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const LOG = { label: 'BER', scale: 'log' } as const;
const ramp: Series = { label: 'ramp', x: range(50), y: range(50) };
/** With a label that only a legend can hold. */
const unwieldy = (series) => ({ ...series, label: 'long '.repeat(80) });

function chartOf(series: Series[], rest?: Partial<Chart>): Chart {
  return { title: 'Title', x: { label: 'Frequency', unit: 'MHz' }, y: { label: 'Power' }, series, ...rest };
}

const all = (svg, selector) => [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll(selector)];
const textsOf = (svg) => all(svg, 'text').map((text) => text.textContent);
const numbersIn = (text) => text.match(/-?[\d.]+/g).map(Number);
const inherited = (element, name) => element.closest(`[${name}]`).getAttribute(name);

/** Reads a figure as its reader would: positions are in the units of its ticks, with log10 on a log axis. */
function read(chart: Chart) {
  const svg = chartToSvg(chart);
  const placeOf = (element) =>
    element.hasAttribute('cx')
      ? ['cx', 'cy'].map((name) => Number(element.getAttribute(name)))
      : numbersIn(element.getAttribute('transform')).slice(0, 2);
  const ticks = ['x', 'y'].map((axis, i) =>
    all(svg, `[aria-label="${axis}-axis tick label"] text`)
      .filter((text) => text.textContent)
      .map((text) => ({ label: [...text.childNodes].map((part) => part.textContent).join('^'), at: placeOf(text)[i] })),
  );
  const numberOf = ({ label }) => Number(label.replace('−', '-').replace('10^', ''));
  const toData = (pixels) =>
    pixels.map((pixel, i) => {
      const [a, b] = [ticks[i][0], ticks[i].at(-1)];
      return Number((numberOf(a) + ((pixel - a.at) / (b.at - a.at)) * (numberOf(b) - numberOf(a))).toFixed(2)) + 0;
    });
  const [frame] = all(svg, '[aria-label=frame]');
  const [top, width, height] = ['y', 'width', 'height'].map((name) => Number(frame.getAttribute(name)));
  // The legend's samples are shifted below the frame.
  const marks = (selector) =>
    all(svg, selector).filter((mark) => numbersIn(mark.parentNode.getAttribute('transform') ?? '0,0')[1] < 1);
  const lines = all(svg, '[aria-label=line] path');
  const dots = marks('[aria-label=dot] > *').filter(
    (dot) => inherited(dot, 'stroke-width') === '1.2' && dot.parentNode.getAttribute('stroke'),
  );
  return {
    svg,
    frame: { top, width, height },
    ticks: ticks.map((axis) => axis.map(({ label }) => label)),
    lines,
    strokes: lines.map((line) =>
      line
        .getAttribute('d')
        .split('M')
        .slice(1)
        .map((stroke) => stroke.split('L').map((point) => toData(numbersIn(point)))),
    ),
    dots,
    markers: dots.map(placeOf).map(toData),
    arrows: marks('[aria-label=vector] path').map((arrow) => toData(placeOf(arrow))),
    bars: all(svg, '[aria-label=rule] line').map((bar) =>
      ['1', '2'].map((end) => toData(['x', 'y'].map((axis) => Number(bar.getAttribute(axis + end))))),
    ),
  };
}

describe('chartToSvg', () => {
  it('is standalone, repeatable and free of classes', () => {
    const svg = chartToSvg(chartOf([ramp]));
    expect(svg).toContain('xmlns="http://www.w3.org/2000/svg"');
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['Title', 'Frequency (MHz)', 'Power', 'ramp']));
    expect(svg).not.toMatch(/ class=|<style/);
    expect(chartToSvg(chartOf([ramp]))).toBe(svg);
  });

  it('shares an id with another chart only where both mean the same by it', () => {
    const charts = [{}, { title: 'Other' }, { title: 'long '.repeat(30) }, { y: LOG }].map((rest) =>
      chartOf([ramp], rest),
    );
    const named = charts.flatMap((chart) => all(chartToSvg(chart), '[id]'));
    expect(new Set(named.map(({ id }) => id)).size).toBe(new Set(named.map(({ outerHTML }) => outerHTML)).size);
    const { svg, lines } = read(charts[0]);
    expect(inherited(lines[0], 'clip-path')).toBe(`url(#${all(svg, 'clipPath')[0].id})`);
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
    const { markers, bars, arrows } = read(chart);
    expect(markers).toEqual([[0, -1]]);
    expect(bars).toEqual([
      [
        [0, -1.3],
        [0, -0.7],
      ],
    ]);
    expect(arrows).toEqual([[1, -4]]);
    expect(chartToSvg(chart)).toContain('Upper bound');
    expect(chartToSvg(chart)).toMatch(/>10<tspan[^>]*>−4</);
  });

  it('leaves gaps at non-finite values and marks a point stranded between them', () => {
    const chart = chartOf([{ label: 'gaps', x: range(7), y: [1, 2, NaN, 3, -Infinity, 2, 1] }]);
    const { strokes, markers } = read(chart);
    expect(strokes[0].map((stroke) => stroke.map(([x]) => x))).toEqual([[0, 1], [3], [5, 6]]);
    expect(markers).toEqual([[3, 3]]);
  });

  it('shows no marker outside the domain', () => {
    const { markers } = read(chartOf([{ ...ramp, style: 'points' }], { y: { label: 'y', domain: [10, 19] } }));
    expect(markers).toHaveLength(10);
  });

  it('thins a dense curve without losing a one-sample spike', () => {
    const x = range(200_000);
    const chart = chartOf([{ label: 'dense', x, y: x.map((n) => (n === 77_777 ? -9 : Math.sin(n))) }]);
    const { svg, strokes } = read(chart);
    expect(strokes[0][0].map(([, y]) => y)).toContain(-9);
    expect(svg.length).toBeLessThan(60_000);
  });

  it('thins what lies beyond a narrow domain too', () => {
    const x = range(20_000);
    const chart = chartOf([{ label: 'dense', x, y: x.map(Math.sin) }], { x: { label: 'x', domain: [100, 110] } });
    expect(read(chart).strokes[0][0].length).toBeLessThan(20);
  });

  it('draws a chart with no series', () => {
    expect(chartToSvg(chartOf([]))).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('keeps visible a curve that another mostly hides', () => {
    // They part at the start, and end too soon to be labelled in the margin.
    const pair = (style) => [0, 9].map((lift) => ({ ...ramp, style, y: ramp.y.with(0, lift) }));
    const { lines, markers } = read(chartOf(pair('line').map(unwieldy), { x: { label: 'x', domain: [0, 60] } }));
    const [under, over] = lines.map((line) => Number(inherited(line, 'stroke-width')));
    expect(under).toBeGreaterThan(over);
    expect(new Set(markers.map(([x]) => x)).size).toBe(12);
    const radius = (count) => read(chartOf(pair('points').map(unwieldy).slice(0, count))).dots[0].getAttribute('r');
    expect(Number(radius(2))).toBeGreaterThan(Number(radius(1)));
  });

  it('tells 30 series apart without colour', () => {
    const { lines, dots } = read(chartOf(range(30).map((i) => ({ ...ramp, y: ramp.y.map((y) => y + 5 * i) }))));
    const badges = [...new Set(dots.map((dot) => dot.parentNode))].map((group) =>
      group.firstChild.outerHTML.replace(/(translate\(|c[xy]=")[\d.,]+/g, ''),
    );
    expect(
      new Set(
        lines.map((line, i) => `${line.closest('[stroke-dasharray]')?.getAttribute('stroke-dasharray')} ${badges[i]}`),
      ).size,
    ).toBe(30);
  });

  it('wraps a long label in the legend, and loses none of it', () => {
    const label = 'W'.repeat(200);
    const lines = all(chartToSvg(chartOf([{ ...ramp, label }])), 'tspan').map((line) => line.textContent);
    expect(lines.join('')).toBe(label);
    expect(Math.max(...lines.map(({ length }) => length)) * 12).toBeLessThan(720);
  });

  it('gives a constellation a square frame', () => {
    const axis = { label: 'I', domain: [-2, 2] } as const;
    const { frame } = read(chartOf([{ ...ramp, style: 'scatter' }], { x: axis, y: axis }));
    expect(frame.width).toBe(frame.height);
  });

  it.each([
    [[]],
    [[0]],
    [[3]],
    [[5, 5, 5]],
    [[0.3, 0.1 + 0.2]],
    [[NaN]],
    [[1e-300, 1e300]],
    [[1e6, 1e6 + 1]],
    [[1e-9, 3e-9]],
    [[5e-324, 1]],
  ])('draws %j', (y) => {
    for (const axis of [{ label: 'y' }, LOG]) {
      const chart = chartOf([{ label: 'odd', x: range(y.length), y }], { y: axis });
      expect(chartToSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
      expect(new Set(read(chart).ticks[1]).size).toBeGreaterThan(1);
    }
  });
});

describe('coinciding curves', () => {
  const y = { label: 'Power', unit: 'dBr', domain: [0, 100] } as const;
  const level = (label, height, rest?) => ({ label, x: range(101), y: range(101).map(() => height), ...rest });

  it('are drawn once, and named with the tolerance', () => {
    const { svg, lines } = read(chartOf([level('A, N = 2', 50), level('B, N = 2', 50.4), level('C', 20)], { y }));
    expect(lines).toHaveLength(2);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['N = 2, coinciding:', 'A', 'B', 'C']));
    expect(svg).toContain('within 0.5 dB and 0.5 MHz');
  });

  it.each([
    ['lies beyond the tolerance', level('B', 50.6)],
    ['has one spike', level('B', 50, { y: level('', 50).y.with(30, 60) })],
    ['has a gap', level('B', 50, { y: level('', 50).y.with(30, NaN) })],
    ['ends sooner', level('B', 50, { x: range(90) })],
    ['is a reference', level('B', 50, { style: 'reference' })],
  ])('are not a curve and one that %s', (_, other) => {
    const { svg, lines } = read(chartOf([level('A', 50), other], { y }));
    expect(lines).toHaveLength(2);
    expect(svg).not.toMatch(/coinciding/i);
  });

  it('do not chain, nor hide a wider interval', () => {
    expect(read(chartOf([level('A', 50), level('B', 50.4), level('C', 49.6)], { y })).lines).toHaveLength(2);
    const measured = (half) =>
      level('A', 50, { style: 'points', intervals: range(101).map(() => [50 - half, 50 + half]) });
    expect(read(chartOf([measured(1), measured(9)], { y })).lines).toHaveLength(2);
  });

  it('part in a zoom that tells them apart', () => {
    const steep = (label, edge) => ({ label, x: [0, 49, edge, edge + 0.1, 51, 100], y: [90, 90, 90, 10, 10, 10] });
    const zoom = { title: 'Edge', domain: [49, 51] } as const;
    const svg = chartToSvg(chartOf([steep('A', 50), steep('B', 50.2)], { y, zoom }));
    expect(all(svg, '[aria-label=line] path')).toHaveLength(1 + 2);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['Edge', 'Coinciding:', '49.0', '51.0']));
    expect(new Set(all(svg, 'clipPath').map(({ id }) => id)).size).toBe(2);
  });
});

describe('labels', () => {
  it.each([1, 2, 3, 5, 9])('of %i curves lie on the page, clear of one another and of every curve', (count) => {
    const series = range(count).map((i) => ({
      label: `Curve number ${i}`,
      x: range(200),
      y: range(200).map((x) => i ** 2 + Math.sin(x / 30 + i)),
    }));
    const { svg, lines, frame } = read(chartOf(series));
    const boxes = all(svg, '[aria-description] text').map((text) => {
      const [own, group] = [text, text.parentNode].map((each) => numbersIn(each.getAttribute('transform')));
      const [left, middle] = [own[0] + group[0], own[1] + group[1]];
      return { left, right: left + textWidth(text.textContent, 12.5), top: middle - 7, bottom: middle + 7 };
    });
    const points = lines.flatMap((line) => line.getAttribute('d').split('L').map(numbersIn));
    expect(boxes).toHaveLength(count);
    for (const box of boxes) {
      expect(box.right <= 720 && box.top > frame.top - 10).toBe(true);
      expect(points.filter(([x, y]) => x > box.left && x < box.right && y > box.top && y < box.bottom)).toEqual([]);
      const met = boxes.filter(
        (b) => b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom,
      );
      expect(met).toEqual([box]);
    }
  });

  it('give a scheme its colour in any company, and its variants their own dashes', () => {
    const [alone] = pensOf(['Optimal smoother']);
    const pens = pensOf(['Mine', 'Plain OFDM', 'Optimal smoother, L = 72', 'Optimal smoother, L = 144', 'Yours']);
    expect([pens[2].colour, pens[3].colour]).toEqual([alone.colour, alone.colour]);
    expect(pens[2].dash).not.toEqual(pens[3].dash);
    expect(new Set(pens.map(({ colour }) => colour)).size).toBe(4);
    const { lines } = read(
      chartOf([
        { ...ramp, y: ramp.y.toReversed() },
        { ...ramp, label: 'Optimal smoother' },
      ]),
    );
    expect(inherited(lines[1], 'stroke')).toBe(alone.colour);
  });
});

describe('ticks', () => {
  it.each([
    ['linear', [-15.36, 15.36], '−15 −10 −5 0 5 10 15'],
    ['linear', [0.3, 0], '0.30 0.25 0.20 0.15 0.10 0.05 0.00'],
    ['linear', [0, 4e7], '0 1×10^7 2×10^7 3×10^7 4×10^7'],
    ['log', [1e-5, 1e-2], '10^−5 10^−4 10^−3 10^−2'],
    ['log', [2, 8], '2 3 4 5 6 7 8'],
  ] as const)('%s over %j', (scale, domain, expected) => {
    const labels = read(chartOf([ramp], { x: { label: '', scale, domain } })).ticks[0];
    expect(labels.join(' ')).toBe(expected);
  });
});
