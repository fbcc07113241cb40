import { test } from 'vitest';
import { expectAnalysisMatchesSimulation, smallLink } from '#testing';

test.each([
  { type: 'gain', db: -4 },
  { type: 'delay', samples: 30 },
  { type: 'fir-filter', taps: [0.2, [0, 0.3], 1, 0.1, -0.2], removeDelay: true },
  { type: 'tdl-channel', taps: [1, [0, 0.5]] },
])('analysis matches simulation through %j', (block) =>
  expectAnalysisMatchesSimulation({ ...smallLink, spacingHz: 60_000 }, block, {
    set: { noise: { type: 'awgn', snrDb: 25 } },
  }),
);
