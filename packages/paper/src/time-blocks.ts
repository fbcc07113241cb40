import type { Definition } from '@ncflow/core/internal';
import { type Plan, runPlan } from '@ncflow/flowgraph/internal';

/** In µs a symbol. */
export interface BlockTimes {
  /** Inside each block's own kernel. */
  readonly byId: ReadonlyMap<string, number>;
  /** Of the whole run, with the time between blocks. */
  readonly total: number;
}

interface AnyKernel {
  process?(...args: unknown[]): unknown;
  batches?(): Iterator<unknown>;
}

/** The same block with a clock around its kernel. An operator between blocks would stop them reusing buffers. */
function withClock(definition: Definition, spend: (milliseconds: number) => void): Definition {
  function clocked<Args extends unknown[], Value>(work: (...args: Args) => Value): (...args: Args) => Value {
    return (...args) => {
      const start = performance.now();
      const value = work(...args);
      spend(performance.now() - start);
      return value;
    };
  }
  function create(...args: unknown[]): AnyKernel {
    const kernel = (definition.create as (...args: unknown[]) => AnyKernel)(...args);
    if (kernel.process) return Object.assign(kernel, { process: clocked(kernel.process.bind(kernel)) });
    const batches = kernel.batches?.() as IterableIterator<unknown>;
    batches.next = clocked(batches.next.bind(batches));
    return Object.assign(kernel, { batches: () => batches });
  }
  return { ...definition, create } as Definition;
}

/** Runs a flowgraph with one source twice, to warm up and then to time each block apart from the others. */
export async function timeBlocks(plan: Plan): Promise<BlockTimes> {
  const { symbolCount = Number.NaN } = plan.nodes[0];
  const perSymbol = (milliseconds: number): number => (1000 * milliseconds) / symbolCount;
  const byId = new Map<string, number>();
  const nodes = plan.nodes.map((node) => ({
    ...node,
    definition: withClock(node.definition, (spent) => byId.set(node.id, (byId.get(node.id) ?? 0) + perSymbol(spent))),
  }));
  await runPlan({ ...plan, nodes }, { fuse: false });
  byId.clear();
  const start = performance.now();
  await runPlan({ ...plan, nodes }, { fuse: false });
  return { byId, total: perSymbol(performance.now() - start) };
}
