import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRegistry, schemesIn } from '@ncflow/flowgraph/internal';
import { describe, expect, test } from 'vitest';
import { expectClose, lacks } from '#testing';
import { HOSTILE, inFolder, numbersIn, read, sentBy, succeed, TRANSMITTERS, works } from './support.js';

const STRICT = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Werror'];

function build(at, ...flags) {
  const sources = readdirSync(at()).filter((name) => name.endsWith('.c'));
  succeed('cc', [...STRICT, ...flags, ...sources, '-lm', '-o', 'program'], { cwd: at() });
  return at('program');
}
const bytes = ({ buffer }) => Buffer.from(buffer);
const check = (at, expected = 'test-samples.cf64') =>
  spawnSync(at('program'), ['--check', at(expected)], { input: bytes(read(at('test-points.cf64'))), encoding: 'utf8' });

test('the cases hold every built-in scheme', () => {
  const types = Object.values(TRANSMITTERS).flatMap(({ blocks }) => Object.values(blocks).map(({ type }) => type));
  expect(types).toEqual(expect.arrayContaining(schemesIn(createRegistry()).map(({ type }) => type)));
});

describe.skipIf(lacks(works('cc', '--version'), 'install a C compiler: apt-get install gcc libc6-dev'))('in C', () => {
  test.each(Object.entries(TRANSMITTERS))("%s gives the flowgraph's samples, tail and all", async (_, flowgraph) => {
    const at = await inFolder(flowgraph, { format: 'c' });
    const { points, samples } = await sentBy(flowgraph);
    expectClose(numbersIn(succeed(build(at), [], { input: bytes(points) }).stdout), samples, 1e-12);
    expect(check(at).stdout).toMatch(/^PASS/);
  });

  test('float32 with rounded coefficients passes its check, and wrong samples or half a symbol do not', async () => {
    const at = await inFolder(TRANSMITTERS['two precoders and two filters'], { format: 'c', bits: 10 });
    const program = build(at, '-DNCFLOW_FLOAT32');
    expect(check(at).stdout).toMatch(/^PASS.* \d\.\de-0[6-8]/);
    const right = read(at('test-samples.cf64'));
    for (const wrong of [
      right.with(99, right[99] + 1e-3),
      right.with(9, Number.NaN),
      right.slice(0, -2),
      Float64Array.of(...right, 0, 0),
    ]) {
      writeFileSync(at('wrong'), wrong);
      expect(check(at, 'wrong').status).toBe(1);
    }
    const { status, stderr } = spawnSync(program, { input: Buffer.alloc(16 * 30), encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringContaining('The last 160 bytes were not sent')]);
  });

  test("a program with its own FFT sends two like bursts, and reads the user's text as it was", async () => {
    const flowgraph = TRANSMITTERS['an optimal smoother with a lead'];
    const at = await inFolder({ ...flowgraph, description: HOSTILE }, { format: 'c' });
    writeFileSync(
      at('main.c'),
      `#include <stdio.h>
      #include "numbers.h"
      struct ncf_fft { size_t size; ncf_complex out[128]; } plan;
      ncf_fft *ncf_fft_create(size_t size) { plan.size = size; return &plan; }
      void ncf_fft_destroy(ncf_fft *fft) { (void)fft; }
      void ncf_fft_forward(ncf_fft *fft, ncf_complex *data) {
        for (size_t k = 0; k < fft->size; k++) {
          fft->out[k] = (ncf_complex){0, 0};
          for (size_t n = 0; n < fft->size; n++) fft->out[k] = ncf_add(fft->out[k], ncf_mul(data[n], ncf_root(k * n, fft->size)));
        }
        for (size_t k = 0; k < fft->size; k++) data[k] = fft->out[k];
      }
      int main(void) {
        static ncf_complex points[9][20], samples[400];
        ncf_transmitter *tx = ncf_create();
        if (fread(points, sizeof points, 1, stdin) != 1) return 1;
        for (int i = 0; i < 20; i++) {
          const size_t count = i % 10 < 9 ? ncf_push(tx, points[i % 10], samples) : ncf_flush(tx, samples);
          fwrite(samples, sizeof *samples, count, stdout);
        }
        ncf_destroy(tx);
        return fputs(ncf_the_design.description, stderr) < 0;
      }\n`,
    );
    const { points, samples } = await sentBy(flowgraph);
    const { stdout, stderr } = succeed(build(at, '-DNCFLOW_OWN_FFT'), [], { input: bytes(points) });
    expectClose(numbersIn(stdout), [...samples, ...samples], 1e-12);
    expect(`${stderr}\0`).toBe(HOSTILE);
  });
});
