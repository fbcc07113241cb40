import { createAnalyzer, NoExactForm } from '@ncflow/analysis';
import type { Block } from '@ncflow/core';
import { isSink } from '@ncflow/core/internal';
import type { FlowgraphOptions } from './flowgraph.js';
import type { FlowgraphInput } from './input.js';
import { type Plan, planFlowgraph } from './plan.js';
import { placed } from './problems.js';
import type { ExactResultsOf, OwnBlocks } from './result-types.js';
import { type RunResult, resultHeader } from './run.js';
import type { Node } from './trace.js';

export function analyzePlan({ nodes, flowgraph, runOptions, place }: Plan, { asWelch = false } = {}): RunResult {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const chainTo = (node: Node | undefined): Node[] => (node ? [...chainTo(byId.get(node.inputs.in)), node] : []);
  const analyze = createAnalyzer({ directory: runOptions.directory, asWelch });
  /** Any error waits its turn, so that all sinks can ask for their sums before one is computed. */
  const prepare = (sink: Node): (() => unknown) => {
    try {
      return analyze(chainTo(sink));
    } catch (error) {
      return () => {
        throw error;
      };
    }
  };
  const resultOf = (sink: Node, compute: () => unknown): unknown => {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof NoExactForm)) throw placed(error, place);
      runOptions.onWarning?.({
        block: sink.id,
        message: `no exact result: ${error.message} Simulate it with \`run\` or \`sweep\`.`,
      });
      return { unavailable: error.message };
    }
  };
  const sinks = nodes.filter(({ definition }) => isSink(definition));
  const results = sinks.map(prepare).map((compute, i) => [sinks[i].id, resultOf(sinks[i], compute)]);
  return { ...resultHeader, flowgraph, results: Object.fromEntries(results) };
}

/** What `runFlowgraph` would converge on. A sink with no exact result gives `{ unavailable: reason }`. */
export function analyzeFlowgraph<
  const Input extends FlowgraphInput,
  Own extends Block,
  Results = ExactResultsOf<Input, Own>,
>(input: Input, options?: FlowgraphOptions & OwnBlocks<Own>): RunResult<Results>;
/** The same, with the type of the results stated. */
export function analyzeFlowgraph<Results = Record<string, unknown>>(
  input: FlowgraphInput,
  options?: FlowgraphOptions,
): RunResult<Results>;
export function analyzeFlowgraph(input: FlowgraphInput, options?: FlowgraphOptions): RunResult {
  return analyzePlan(planFlowgraph(input, options));
}
