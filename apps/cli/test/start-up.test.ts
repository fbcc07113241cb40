import { pathToFileURL } from 'node:url';
import { runFlowgraph } from '@ncflow/all';
import { expect, test } from 'vitest';
import { CLI, example, fromRoot, node, scratch } from '#testing';

/** Says at the end what came from node_modules, and which of the standalone build's scripts had no bytecode to use. */
const SPY = `
  import { createRequire, syncBuiltinESMExports } from 'node:module';
  import vm from 'node:vm';
  const compiled = [];
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (this.cachedDataRejected !== false) compiled.push(options.filename);
    }
  };
  syncBuiltinESMExports();
  const { cache } = createRequire(import.meta.url);
  process.once('beforeExit', () => console.error(JSON.stringify({ compiled, required: Object.keys(cache) })));`;

test.each(['run', 'sweep'])(
  'a brief %s loads no dependency and no pool of threads, and compiles nothing',
  async (command) => {
    const spy = pathToFileURL(scratch({ 'spy.mjs': SPY })('spy.mjs')).href;
    const flags = ['--set', 'bits.symbols=10', '--json', ...(command === 'sweep' ? ['--workers', '2'] : [])];
    const { stdout, stderr } = node(['--import', spy, CLI, command, fromRoot('examples/ber.json'), ...flags]);
    expect(JSON.parse(stderr)).toEqual({ compiled: [], required: [] });
    const printed = JSON.parse(stdout);
    if (command === 'sweep') expect(printed.points[0].symbols).toBe(10);
    else expect(printed).toEqual(await runFlowgraph(example('ber'), { set: { 'bits.symbols': 10 } }));
  },
);
