import { analyzeFlowgraph, createLink, defineBlock } from '@ncflow/all';
import { expect, test } from 'vitest';
import { smallLink as link, measuredLink } from '#testing';

function analyzeWith(kernel) {
  const blocks = [defineBlock({ type: 'mine', input: 'samples', output: 'samples', create: kernel })];
  const { blocks: entries, connections } = measuredLink(link, { type: 'mine' }, { channel: { type: 'bypass' } });
  const { channel, demod, noise, equalize, evm, ...sender } = entries;
  const flowgraph = { link, blocks: sender, connections: [Object.keys(sender).slice(0, 6), ...connections.slice(1)] };
  return analyzeFlowgraph(flowgraph, { blocks, onWarning() {} }).results;
}
const loose = ({ data }) => ({ data, symbolCount: 0 });

test.each([
  ['none of it', { process: loose }],
  ['a gap', { process: (chunk) => [chunk, loose({ data: new Float64Array(8) })] }],
  ['all held back', { process() {}, flush: () => loose({ data: new Float64Array(8) }) }],
])('output that is not cut into symbols is declined by name: %s', (_, kernel) => {
  const unavailable = 'the output of "smooth" (mine) is not cut into symbols.';
  expect(analyzeWith(() => kernel)).toEqual({ psd: { unavailable }, aclr: { unavailable } });
});

test.each([{ oversample: 2 }, { cpLength: 6 }, { subcarriers: [[-4, 4]] }])('a change to %j is declined', (change) => {
  const { psd } = analyzeWith(() => ({
    stream: { link: createLink({ ...link, ...change }) },
    process: (chunk) => chunk,
  }));
  expect(psd.unavailable).toMatch('"smooth" (mine) changes the link');
});

test('a closing tail, and a link that only names its neighbours, are still exact', () => {
  const { aclr } = analyzeWith(() => ({
    stream: { link: createLink({ ...link, channelSpacingHz: 3e5 }) },
    process: (chunk) => chunk,
    flush: () => loose({ data: new Float64Array(8) }),
  }));
  expect(aclr).toMatchObject({ offsetHz: 3e5, lowerDb: expect.any(Number) });
});
