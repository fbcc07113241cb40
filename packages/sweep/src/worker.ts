/** What each worker thread runs. */
import { Console } from 'node:console';
import { adoptPinnedCode, blocksIn, failAsEdited, importUserModule } from '@ncflow/io/internal';
import { workerData } from 'piscina';
import { type Reply, type Task, toReply } from './executor.js';
import { codeOf } from './provenance.js';
import { unlessStalled } from './stall.js';
import type { ThreadData } from './threads.js';
import { createTrialRunner } from './trial.js';

// Standard output is for results.
globalThis.console = new Console(process.stderr);

async function start({
  modules,
  pinned,
  digests,
  ...setup
}: ThreadData): Promise<ReturnType<typeof createTrialRunner>> {
  adoptPinnedCode(pinned);
  const blocks = [];
  for (const [i, module] of modules.entries()) {
    // A link may have come to lead to another file.
    if (codeOf(module) !== digests[i]) failAsEdited(module);
    blocks.push(...blocksIn(await importUserModule(module)));
  }
  return createTrialRunner(blocks, setup);
}

let runner: ReturnType<typeof start> | undefined;

export default function runTask(task: Task): Promise<Reply> {
  return toReply(() =>
    unlessStalled(async () => {
      runner ??= start(workerData);
      return (await runner)(task);
    }),
  );
}
