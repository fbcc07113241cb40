import { bitSource, cpInsert, ifft, mapper, ncPrecoder, psdSink, tdSmoother, wola } from '@ncflow/all';
import { lastValueFrom, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { bitsOf, collect, expectClose, levelDbr, reference, sourceOf } from '#testing';

function transmitter({ type, ...params }) {
  if (type === 'nc-precoder') return pipe(mapper(), ncPrecoder(params), ifft(), cpInsert());
  return pipe(
    mapper(),
    ifft(),
    cpInsert(),
    ...(type === 'bypass' ? [] : [(type === 'wola' ? wola : tdSmoother)(params)]),
  );
}

const { link, bytesHex, cases } = reference('vectors');

test.each(cases)("samples match NumPy's for $block", async ({ block, samples }) => {
  const bits = sourceOf('bits', bitsOf(Buffer.from(bytesHex, 'hex')), link, 4);
  expectClose(await collect(bits.pipe(transmitter(block))), samples, 1e-10);
});

// The far sidelobes come from one random jump a symbol: 2,500 of them leave about 0.1 dB of scatter.
test.each(reference('figures'))("Welch's spectrum matches NumPy's for $block", async ({ block, welchHannDbr }) => {
  const psd = await lastValueFrom(
    bitSource({ link: 'paper', symbols: 2500 }).pipe(transmitter(block), psdSink({ segment: 2048, overlap: 512 })),
  );
  for (const [offset, level] of Object.entries(welchHannDbr))
    expect(Math.abs(levelDbr(psd, Number(offset)) - level)).toBeLessThan(0.5);
});
