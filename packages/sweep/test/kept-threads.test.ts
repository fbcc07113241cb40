import { expect, it, vi } from 'vitest';
import { withKeptThreads } from '../src/kept-threads.js';

it('starts threads once for each setup, and ends them with the work even if that fails', async () => {
  const startThreads = vi.fn(async () => ({ capacity: 4, close: vi.fn() }));
  const closings = () => startThreads.mock.settledResults.map(({ value }) => value.close.mock.calls.length);
  const work = withKeptThreads(async (start) => {
    for (const directory of ['a', 'a', 'b']) await (await start(2, { modules: [], directory })).close();
    expect(closings()).toEqual([0, 0]);
    throw new Error('stopped');
  }, startThreads);
  await expect(work).rejects.toThrow('stopped');
  expect(closings()).toEqual([1, 1]);
});
