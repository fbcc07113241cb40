import { createLink } from '@ncflow/all';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '#testing';
import { adjointTimes, structuredAlgebra, times } from '../src/optimal/algebra.js';
import { denseAlgebra } from '../src/optimal/dense-algebra.js';
import { leakageOf } from '../src/optimal/leakage.js';
import { leakageWeight } from '../src/optimal/leakage-weight.js';
import { poseProblem } from '../src/optimal/problem.js';
import { createSolver } from '../src/optimal/solve.js';

const between = (min, max) => fc.integer({ min, max });
const anySetting = fc.record({
  subcarriers: fc.constantFrom(
    [[-90, 89]],
    [
      [-60, -1],
      [1, 100],
    ],
    [
      [-100, -40],
      [-5, 3],
      [50, 50],
    ],
    [[7, 12]],
  ),
  cpLength: fc.array(between(0, 40), { minLength: 1, maxLength: 3 }),
  guard: between(0, 20),
  length: between(2, 60),
  leadShare: fc.constantFrom(0, 0.3, 0.9),
  delays: fc.array(between(0, 50), { minLength: 1, maxLength: 5 }),
  interferenceWeight: fc.constantFrom(0, 1e-4, 2),
  regularization: fc.constantFrom(1e-5, 1e-2),
});

test('the structured algebra gives the costs, ranks and transitions of the matrices written out', () => {
  const property = fc.property(
    anySetting,
    ({ subcarriers, cpLength, guard, length, leadShare, delays, ...penalties }) => {
      const link = createLink({ fftSize: 256, cpLength, subcarriers, spacingHz: 15e3, modulation: 'qpsk' });
      const problem = poseProblem(
        link,
        { length, lead: Math.floor(leadShare * length) },
        leakageOf(link, leakageWeight(link, guard, [])),
        { delays, powers: delays.map(() => 1 / delays.length) },
      );
      const jump = new Float64Array(2 * link.carriers.length).map((_, i) => Math.sin(i * i));
      const [fast, dense] = [structuredAlgebra, denseAlgebra].map((algebra) => {
        const solver = createSolver(problem, algebra(problem));
        const { shapes, end } = solver.solve(penalties);
        return { cost: solver.leastCost(penalties), rank: end.columns, signal: times(shapes, adjointTimes(end, jump)) };
      });
      expect(fast.rank).toBe(dense.rank);
      expectClose([fast.cost / problem.plainCost], [dense.cost / problem.plainCost], 1e-10);
      expectClose(fast.signal, dense.signal, 1e-6);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});
