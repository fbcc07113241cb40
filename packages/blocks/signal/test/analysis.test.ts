import { analyzeFlowgraph } from '@ncflow/all';
import { expect, test } from 'vitest';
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

test.each([
  [{ type: 'eva-channel' }, { type: 'gain' }, /\(gain\) acts on noise, fading/],
  [{ type: 'awgn', snrDb: 9 }, { type: 'fir-filter', taps: [1, 1] }, /\(fir-filter\) acts on noise/],
  [{ type: 'gain' }, { type: 'resample', up: 2 }, /\(resample\) changes the link/],
  [{ type: 'gain' }, { type: 'head', symbols: 40 }, /\(head\) ends the stream early/],
])('analysis declines %j and then %j by name', async (first, second, reason) => {
  const [bits, tx, rx, ber] = ['bit-source', 'ofdm-transmitter', 'ofdm-receiver', 'ber-sink'].map((type) => ({ type }));
  const blocks = { bits, tx, first, second, rx, ber };
  const result = await analyzeFlowgraph(
    { link: smallLink, blocks, connections: [Object.keys(blocks)] },
    { onWarning() {} },
  );
  expect(JSON.stringify(result)).toMatch(reason);
});
