import { writeFileSync } from 'node:fs';
import { defineBlock } from '@ncflow/all';
import { describe, expect, test } from 'vitest';
import { expectClose, lacks, scratch } from '#testing';
import { exported, HOSTILE, inFolder, pythonWith, read, sentBy, succeed, TRANSMITTERS, works } from './support.js';

const [numPy, gnuRadio] = [pythonWith('numpy'), works('grcc', '--help') && pythonWith('gnuradio.gr')];

const float32 = defineBlock({
  type: 'float32',
  input: 'subcarriers',
  output: 'same',
  create: () => ({ process: (chunk) => ({ ...chunk, data: chunk.data.map(Math.fround) }) }),
});

describe.skipIf(lacks(numPy, 'install NumPy: apt-get install python3-numpy'))('in NumPy', () => {
  test("every transmitter gives the flowgraph's samples, in pieces of any size", async () => {
    const files = {};
    const cases = [];
    for (const [i, flowgraph] of Object.values(TRANSMITTERS).entries()) {
      const { points, samples } = await sentBy(flowgraph);
      const own = i > 0 ? (await exported(flowgraph, { format: 'npy' })).files : undefined;
      for (const [name, content] of Object.entries(own ?? {})) files[`${i}/${name}`] = content;
      if (own) files[`${i}/in`] = new Uint8Array(points.buffer);
      if (own) cases.push([String(i), samples]);
    }
    const at = scratch(files);
    const script = `
import json, sys, numpy as np
from ncflow_transmitter import Transmitter, read_tables
for folder in sys.argv[1:]:
    tx = Transmitter(json.load(open(f"../{folder}/ncflow_design.json")), read_tables(f"../{folder}/tables.npz"))
    pieces = np.split(np.fromfile(f"../{folder}/in", complex).reshape(9, -1), [1, 1, 2, 7])
    np.concatenate([*map(tx.push, pieces), tx.flush()]).tofile(f"../{folder}/out")`;
    succeed(numPy, ['-c', script, ...cases.map(([folder]) => folder)], { cwd: at('1') });
    for (const [folder, samples] of cases) expectClose(read(at(`${folder}/out`)), samples, 1e-12);
  });

  test('rounded coefficients are integers of so many bits, and pass the check', async () => {
    const at = await inFolder(TRANSMITTERS['a memoryless precoder and a smoother'], { format: 'npy', bits: 9 });
    expect(String(succeed(numPy, [at('check.py')]).stdout)).toMatch(/^PASS/);
    const script = `
import numpy as np
tables = [each for each in np.load("tables.npz").values() if each.ndim == 3]
peaks = np.concatenate([np.abs(each).max((0, 2)) for each in tables])
print(tables[0].dtype, peaks.min() >= 128, peaks.max() <= 255)`;
    expect(String(succeed(numPy, ['-c', script], { cwd: at() }).stdout).trim()).toBe('int32 True True');
  });
});

describe.skipIf(lacks(gnuRadio, 'install GNU Radio 3.10: apt-get install gnuradio'))('in GNU Radio', () => {
  test("the flowgraph compiles, and gives ncflow's samples over many buffers, whatever its description", async () => {
    const flowgraph = structuredClone(TRANSMITTERS['a peak reducer, pilots and a cross-fade']);
    flowgraph.blocks['bit-source'].symbols = 1500;
    const at = await inFolder({ ...flowgraph, description: HOSTILE }, { format: 'gnuradio' });
    // The flowgraph gets the points that a file of float32 can hold.
    flowgraph.blocks.round = { type: 'float32' };
    flowgraph.connections[0].splice(2, 0, 'round');
    const { points, samples } = await sentBy(flowgraph, [float32]);
    writeFileSync(at('in'), Float32Array.from(points));
    const options = { cwd: at(), env: { ...process.env, HOME: at(), DISPLAY: '' } };
    succeed('grcc', ['transmitter.grc'], options);
    succeed(gnuRadio, ['transmitter.py', '--points', 'in', '--samples', 'out'], options);
    expectClose(read(at('out'), Float32Array), samples, 5e-7);
    const script = `
import json, yaml, transmitter_shaper as block
print(json.dumps([block.DESIGN["description"], yaml.safe_load(open("transmitter.grc"))["options"]["parameters"]["comment"]]))`;
    expect(JSON.parse(succeed(gnuRadio, ['-c', script], options).stdout)).toEqual([HOSTILE, HOSTILE]);
    expect(String(succeed(gnuRadio, ['check.py'], options).stdout)).toMatch(/^PASS/m);
  });
});
