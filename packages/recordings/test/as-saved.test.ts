/** Recordings as people save them, against the figures of a NumPy model. NCFLOW_CASES_SEED makes other ones. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@ncflow/core';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { CLI, lacks } from '#testing';

const maker = join(process.env.NCFLOW_RECORDINGS ?? '', 'as-saved/make.py');
const hasMaker = Boolean(process.env.NCFLOW_RECORDINGS) && existsSync(maker);
const hasSciPy = (program) => spawnSync(program, ['-c', 'import numpy, scipy']).status === 0;
const python = hasMaker && ['/usr/bin/python3', 'python3'].find(hasSciPy);
const isSkipped =
  lacks(hasMaker, 'Set NCFLOW_RECORDINGS to the folder of outside recordings.') ||
  lacks(Boolean(python), 'Install python3 with NumPy and SciPy.');

/** The cases give the sense of a cause. On the right is what our words for it must hold. */
const WORDINGS = [
  [/^the signal lies about/, /--center/],
  [/^a spike at 0 Hz/, /spike at 0 Hz/],
  [/limit of the resolution/, /resolution/],
  [/too large to be a sample/, /sample 0\b.*too large/is],
  [/^all the power lies/, /last \d+ samples/],
  [/^noise sets/, /noise sets the occupied bandwidth/i],
  [/^it is text/, /text/i],
  [/^it is SDRangel/, /SDRangel/],
  [/^it is an R&S/, /R&S|Rohde/],
  [/^it is GNU Radio/, /GNU Radio/],
  [/^it is WAV/, /WAV/],
  [/give ci16_be/, /ci16_be/],
  [/give cf32_be/, /cf32_be/],
  [/^bursts with gaps/, /bursts.*--skip.*--count/s],
  [/shifted by half/, /half/],
  [/^the preset's CP/, /120.*108/s],
];
const wordingOf = (cause) => WORDINGS.find(([sense]) => sense.test(cause))[1];

function makeCases() {
  const folder = mkdtempSync(join(tmpdir(), 'ncflow-cases-'));
  const made = spawnSync(python, [maker, folder, '--seed', process.env.NCFLOW_CASES_SEED ?? '1'], { encoding: 'utf8' });
  if (made.status !== 0) throw new Error(made.stderr);
  return { folder, ...JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')) };
}

/** Runs the command's own code in this process. Its module is loaded afresh, as a command remembers its flags. */
let runs = 0;
async function inProcess(name, args) {
  const command = (await import(/* @vite-ignore */ `../../../apps/cli/src/commands/${name}.ts?run=${runs++}`))[
    `${name}Command`
  ];
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      printed[stream] += text;
      return true;
    }),
  );
  try {
    await command.exitOverride().parseAsync(args, { from: 'user' });
    return { status: 0, ...printed };
  } catch (error) {
    return { status: error instanceof InputError ? 2 : 1, stdout: '', stderr: printed.stderr + error.message };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

describe.skipIf(isSkipped)('a recording as it was saved', () => {
  const { folder, tolerance, cases } = isSkipped ? { cases: [{}] } : makeCases();
  afterAll(() => folder && rmSync(folder, { recursive: true }));

  function run({ command, file, stdin }, flags) {
    const path = join(folder, file);
    const args = [...(command === 'smooth' ? [join(folder, `smoothed-${file}`)] : []), ...flags, '--json'];
    if (!stdin) return inProcess(command, [path, ...args]);
    return spawnSync(process.execPath, [CLI, command, '-', ...args], { input: readFileSync(path), encoding: 'utf8' });
  }

  function expectFigures({ recording, results }, expected) {
    const within = (value, slack) => (right, name) =>
      expect(Math.abs(value - right), `${name} is ${value}, not ${right}`).toBeLessThanOrEqual(slack);
    const equal = (value) => (right, name) => expect(value, name).toBe(right);
    const below = (value) => (most, name) => expect(value, name).toBeLessThan(most);
    const checks = {
      aclrLowerDb: within(results.aclr?.lowerDb, tolerance.aclrDb),
      aclrUpperDb: within(results.aclr?.upperDb, tolerance.aclrDb),
      paprDb: within(results.papr?.paprDb, tolerance.paprDb),
      maskMarginDb: within(results.psd?.maskMarginDb, tolerance.maskMarginDb),
      occupiedHz: within(results.occupied?.bandwidthHz, tolerance.occupiedShare * expected.occupiedHz),
      evmPercent: within(results.evm?.evmPercent, tolerance.evmShare * expected.evmPercent),
      sampleRateHz: within(recording?.sampleRateHz, tolerance.hz),
      centerHz:
        expected.centerHz === null ? equal(recording?.centerHz ?? null) : within(recording?.centerHz, tolerance.hz),
      samples: equal(recording?.samplesMeasured),
      symbols: equal(results.changes?.symbols),
      windowChangeBelowDb: below(results.changes?.windowChangeDb),
      cpMismatchBelowDb: below(results.changes?.cpMismatchDb),
    };
    for (const [name, right] of Object.entries(expected)) checks[name](right, name);
  }

  function expectOutcome(each, { status, stdout, stderr }) {
    // A file's name must not stand in for the cause.
    const withoutNames = (text) => text.replaceAll(folder, '').replaceAll(each.file, '');
    if (each.expect === 'refuse' || (status !== 0 && each.orRefuse)) {
      expect(status, stderr).toBe(2);
      expect(withoutNames(stderr)).toMatch(wordingOf(each.cause ?? each.orRefuse));
      return;
    }
    expect(status, stderr).toBe(0);
    const document = JSON.parse(stdout);
    const said = withoutNames([stderr, ...document.notes].join('\n'));
    expect(said).not.toMatch(/NaN|undefined/);
    if (each.say) expect(said).toMatch(wordingOf(each.say));
    else expect(said).not.toMatch(/spike at 0 Hz/);
    if (each.kind === 'control') expect(stderr.replace(/^The output ends with a tail.*\n/, '')).toBe('');
    if (!(each.orSay && wordingOf(each.orSay).test(said))) expectFigures(document, each.expect);
  }

  test.each(cases.map((each) => [each.kind, each.file, each]))('%s: %s', async (_kind, _file, each) => {
    expectOutcome(each, await run(each, each.flags));
    if (!each.rawFlags) return;
    const asRaw = await run(each, [...each.flags, ...each.rawFlags]);
    if (asRaw.status !== 2) expectOutcome(each, asRaw);
  });
});
