/** Prints, as JSON, the µs a symbol that each type of block takes in a flowgraph. Arguments: FILE SETTINGS. */
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { timeBlocks } from '@ncflow/paper';
import { flowgraphIn } from '../ncflow.js';

const [file, settings] = process.argv.slice(2);
const plan = planFlowgraph(flowgraphIn(file), { set: JSON.parse(settings) });
const { byId, total } = await timeBlocks(plan);

const byType: Record<string, number> = {};
for (const { id, definition } of plan.nodes)
  byType[definition.type] = (byType[definition.type] ?? 0) + (byId.get(id) ?? 0);
const inBlocks = Object.values(byType).reduce((a, b) => a + b);
console.log(JSON.stringify({ ...byType, 'between blocks': total - inBlocks, '**total**': total }));
