import { exportMatrices } from '@ncflow/export';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { expect, test } from 'vitest';
import { expectClose, range, smallLink } from '#testing';

test('the matrices of a transition with a lead give the test vector, by the formula', async () => {
  const link = { ...smallLink, cpLength: [16, 12] };
  const types = ['bit-source', 'mapper', 'ifft', 'cp-insert', 'optimal-smoother', 'psd-sink'];
  const blocks = Object.fromEntries(types.map((type) => [type, { type }]));
  Object.assign(blocks['optimal-smoother'], { length: 20, lead: 9 });
  const files = await exportMatrices(planFlowgraph({ link, blocks, connections: [types] }, { onWarning() {} }));
  const { arrays, lead } = JSON.parse(files['smoother.json']);
  expect(lead).toBe(9);

  const valuesOf = (name) => arrays[name].re.map((re, i) => [re, arrays[name].im[i]]);
  const rowsOf = (name) => {
    const [values, width] = [valuesOf(name), arrays[name].shape.at(-1)];
    return range(values.length / width).map((row) => values.slice(row * width, (row + 1) * width));
  };
  const times = (rows, x) =>
    rows.map((row) =>
      row.reduce(([re, im], [a, b], i) => [re + a * x[i][0] - b * x[i][1], im + a * x[i][1] + b * x[i][0]], [0, 0]),
    );
  const y = [...valuesOf('input').flat(), ...new Array(2 * (20 - lead)).fill(0)];
  const add = (at, sign, values) => {
    for (const [i, value] of values.flat().entries()) y[2 * at + i] += sign * value;
  };
  const [points, shapes, end, start] = ['points', 'shapes', 'end', 'start'].map(rowsOf);
  add(0, -1, times(rowsOf('openingShapes'), times(rowsOf('openingStart'), points[0])));
  for (let i = 1, at = -lead; i <= points.length; i++) {
    at += link.fftSize + link.cpLength[(i - 1) % 2];
    add(at, 1, times(shapes, times(end, points[i - 1])));
    if (points[i]) add(at, -1, times(shapes, times(start.slice((i % 2) * end.length).slice(0, end.length), points[i])));
  }
  expectClose(y, valuesOf('output').flat(), 1e-9);
});
