/** A flowgraph's transmitter as files that build it elsewhere. See docs/export.md. */
import { InputError, type Problem } from '@ncflow/core';
import type { Plan } from '@ncflow/flowgraph/internal';
import { refuse } from '@ncflow/validation';
import { costOf } from './cost.js';
import { designOf } from './design.js';
import { emissionsOf } from './emissions.js';
import { exportMatrices, hasMatrices } from './export-matrices.js';
import { findTransmitter } from './find-transmitter.js';
import { createRounder } from './fixed-point.js';
import { describe, describeLeftOut, type FixedPoint, type Summary } from './summary.js';
import { toC } from './targets/c.js';
import { toGnuRadio } from './targets/gnuradio.js';
import { toNumPy } from './targets/numpy.js';
import { checkReplaceable, type Files, withMarks } from './targets/target.js';
import { template } from './templates.js';
import { checkedTestVector, testVectorOf } from './test-vector.js';
import { testThroughHardware } from './through-hardware.js';

const TARGETS = { npy: toNumPy, c: toC, gnuradio: toGnuRadio };

export interface ExportOptions {
  readonly format: keyof typeof TARGETS;
  /** The id of a block in the transmitter. */
  readonly block?: string;
  /** From 2 to 32. */
  readonly bits?: number;
  /** The folder that the files are for. Nothing is written. */
  readonly out?: string;
}

export interface Export {
  readonly files: Files;
  readonly summary?: Summary;
  /** The summary in sentences. */
  readonly lines: readonly string[];
  readonly warnings: readonly Problem[];
}

async function exportWhole(plan: Plan, { format, block, bits, out }: ExportOptions): Promise<Export> {
  const transmitter = findTransmitter(plan, block);
  const { nodes, stages, leftOut } = transmitter;
  if (stages.length === 0 && (format === 'npy' || bits !== undefined))
    refuse(
      'no block has matrices or taps: there is no smoother, precoder or filter. Plain OFDM needs --format c or gnuradio, and no --bits.',
    );
  const exact = designOf(transmitter);
  const design = bits === undefined ? exact : designOf(transmitter, createRounder(bits));
  const own = await checkedTestVector(exact, transmitter);

  async function measureRounding(bits: number): Promise<FixedPoint> {
    const { aclrDb, maskMarginDb } = await emissionsOf(exact, plan);
    const throughHardware = await testThroughHardware(design, transmitter, plan);
    return { bits, ...(await emissionsOf(design, plan)), unrounded: { aclrDb, maskMarginDb }, throughHardware };
  }
  const summary = {
    blocks: nodes.map(({ id }) => id),
    leftOut: [...leftOut.before, ...leftOut.after].map(({ id }) => id),
    ...costOf(design),
    ...(bits !== undefined && { fixedPoint: await measureRounding(bits) }),
  };
  const [lines, omissions] = [describe(transmitter, summary), describeLeftOut(transmitter)];
  const vector = design === exact ? own : await testVectorOf(design);
  const files = TARGETS[format]({ design, vector, description: plan.flowgraph.description ?? '' });
  // Ids are the user's text, which Markdown must not read as its own.
  const points = [...lines, ...omissions].map((line) => `- ${line.replace(/[\\`*_<>[\]&~]/g, '\\$&')}\n`);
  const all = withMarks({
    ...files,
    'README.md': `# A transmitter\n\n${points.join('')}${template(`${format}/README.md`)}`,
  });
  if (out !== undefined) checkReplaceable(out, all);
  return { files: all, summary, lines, warnings: omissions.map((message) => ({ message })) };
}

export async function exportTransmitter(plan: Plan, options: ExportOptions): Promise<Export> {
  const { format, block, bits } = options;
  if (format !== 'npy' || bits !== undefined || !hasMatrices(plan, block)) return exportWhole(plan, options);
  // A smoother's own matrices can be had even where the transmitter about it cannot.
  const matrices = await exportMatrices(plan, block);
  const whole = await exportWhole(plan, options).catch((error): Export => {
    if (!(error instanceof InputError)) throw error;
    const only = (problem: Problem): Problem => ({
      ...problem,
      message: `${problem.message} Only the smoother is written.`,
    });
    return { files: {}, lines: [], warnings: error.problems.map(only) };
  });
  return { ...whole, files: { ...matrices, ...whole.files } };
}
