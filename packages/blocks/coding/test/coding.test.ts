import {
  analyzeFlowgraph,
  awgn,
  berSink,
  bitSource,
  createLink,
  decoderKernel,
  defineBlock,
  demapper,
  encoderKernel,
  equalizer,
  evaChannel,
  fftDemod,
  ldpcDecoder,
  ldpcEncoder,
  mapper,
  ncPrecoder,
  ofdmReceiver,
  ofdmTransmitter,
  runSweep,
  softDemapper,
  z,
} from '@ncflow/all';
import { collect, dataSource, testBlock } from '@ncflow/core/testing';
import { lastValueFrom, map, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { fromRoot, ncflowJson } from '#testing';

const repetition = ({ k, n }) => ({
  name: 'repetition',
  k,
  n,
  encode: (message, out) => out.set(out.map((_, i) => message[i % k])),
  decode(llrs, out) {
    const sums = new Float64Array(k);
    for (const [i, ratio] of llrs.entries()) sums[i % k] += ratio;
    out.set(sums.map((sum) => Number(sum < 0)));
  },
});
const repeater = defineBlock({
  type: 'repeater',
  input: 'bits',
  output: 'bits',
  params: { k: z.int().default(100), n: z.int().default(300) },
  create: (size, context) => encoderKernel(repetition(size), context),
});
const combiner = defineBlock({
  type: 'combiner',
  input: 'soft-bits',
  output: 'bits',
  create: (_, context) => decoderKernel(repetition(context.stream.code), context),
});

const small = { fftSize: 64, cpLength: 16, subcarriers: [[-12, 11]], spacingHz: 480e3, modulation: 'qpsk' };
const source = (symbols, more = {}, seed = 1) => bitSource({ link: { ...small, ...more }, symbols, seed });
const berOf = (bits) => lastValueFrom(bits.pipe(berSink()));
const chain = (blocks) => ({ version: 1, link: small, blocks, connections: [Object.keys(blocks)] });
const coded = (encode, decode) =>
  chain({
    bits: { type: 'bit-source', symbols: 200 },
    encode,
    map: { type: 'mapper' },
    noise: { type: 'awgn', ebN0Db: 1 },
    demap: { type: 'soft-demapper' },
    decode,
    ber: { type: 'ber-sink' },
  });
const ldpc = coded({ type: 'ldpc-encoder', k: 100, n: 200 }, { type: 'ldpc-decoder' });

describe('code blocks', () => {
  it.each([
    [1, 1],
    [7, 20],
    [48, 96],
    [500, 1001],
    [5000, 5000],
  ])('of %i in %i bits give back the source, however they are cut', async (k, n) => {
    const link = pipe(repeater({ k, n }), mapper(), softDemapper(), combiner());
    const { data } = await collect(source(37));
    expect(await testBlock(source(37), link)).toEqual({ data, tags: { bits: data } });
    expect(await berOf(source(37).pipe(link))).toMatchObject({
      bits: 37 * 48,
      errors: 0,
      blocks: Math.ceil((37 * 48) / k),
    });
  });

  it("leave out a source's padding", async () => {
    const data = new Uint8Array(96).fill(1);
    const padded = dataSource({ kind: 'bits', link: small, data, tags: { bits: data, paddingBits: 11 } });
    const result = await berOf(padded.pipe(repeater({ k: 30, n: 70 }), mapper(), softDemapper(), combiner()));
    expect(result).toMatchObject({ bits: 85, errors: 0, blocks: 3 });
  });

  it('gain nothing by repetition, since Eb/N0 counts information', async () => {
    const ber = 0.0125008; // Q(√(2 · 10^0.4))
    const link = pipe(repeater({ k: 20, n: 60 }), mapper(), awgn({ ebN0Db: 4 }), softDemapper(), combiner());
    const result = await berOf(source(4000).pipe(link));
    const bler = 1 - (1 - ber) ** 20;
    expect(Math.abs(result.ber - ber)).toBeLessThan(4 * Math.sqrt(ber / result.bits));
    expect(Math.abs(result.bler - bler)).toBeLessThan(4 * Math.sqrt((bler * (1 - bler)) / result.blocks));
    expect(result.noiseConvention).toContain('information bits');
  });

  it('have intervals that hold the truth under fading', async () => {
    // With no repeats, this is Rayleigh's (1 − √(γ / (1 + γ))) / 2, and the runs together give the BLER.
    const ber = (1 - Math.sqrt(10 / 11)) / 2;
    const link = pipe(
      ofdmTransmitter({ code: repeater({ k: 10, n: 10 }) }),
      evaChannel(),
      awgn({ ebN0Db: 10 }),
      ofdmReceiver({ code: true }),
    );
    const results = await Promise.all(
      Array.from({ length: 60 }, (_, seed) => berOf(source(150, { spacingHz: 15e3 }, seed).pipe(link))),
    );
    const bler = results.reduce((sum, result) => sum + result.bler, 0) / results.length;
    const holding = (name, truth) => results.filter(({ [name]: [low, high] }) => low <= truth && truth <= high).length;
    expect(holding('interval', ber)).toBeGreaterThanOrEqual(52);
    expect(holding('blerInterval', bler)).toBeGreaterThanOrEqual(52);
  });
});

describe('soft-demapper', () => {
  it.each(['bpsk', 'qpsk', '16qam', '64qam', '256qam'])('follows the definition for %s', async (modulation) => {
    const link = createLink({ ...small, modulation });
    const size = link.bitsPerPoint;
    const labels = Array.from({ length: 24 * 11 * size }, (_, i) => (Math.floor(i / size) >> (i % size)) & 1);
    const { data: all } = await collect(dataSource({ kind: 'bits', link, data: labels }).pipe(mapper()));
    // The tag says that there is no error, which leaves the known noise alone.
    const { data: points } = await collect(source(2, { modulation }).pipe(mapper(), awgn({ snrDb: 10 })));
    const input = dataSource({ kind: 'subcarriers', link, data: points, tags: { points } }).pipe(
      map((chunk) => ({ ...chunk, stream: { ...chunk.stream, noise: { variance: 0.1 } } })),
    );
    const sums = { exact: (terms) => terms.reduce((a, b) => a + b), 'max-log': (terms) => Math.max(...terms) };
    for (const [method, sum] of Object.entries(sums)) {
      const { data } = await collect(input.pipe(softDemapper({ method })));
      for (const [i, ratio] of data.entries()) {
        const at = 2 * Math.floor(i / size);
        const terms = [[], []];
        for (let x = 0; x < 2 ** size; x++)
          terms[(x >> (i % size)) & 1].push(
            Math.exp(-10 * ((points[at] - all[2 * x]) ** 2 + (points[at + 1] - all[2 * x + 1]) ** 2)),
          );
        expect(ratio).toBeCloseTo(Math.log(sum(terms[0]) / sum(terms[1])), 8);
      }
    }
  });

  const received = (symbols, more, scheme, snrDb) =>
    source(symbols, more).pipe(ofdmTransmitter({ scheme }), evaChannel(), awgn({ snrDb }), fftDemod());

  it('gives the same before an equalizer and after either kind, and skips pilots', async () => {
    const points = received(40, { modulation: '16qam', pilots: 4, spacingHz: 15e3 }, 'bypass', 12);
    const { data, tags } = await testBlock(points, softDemapper());
    expect(data.length).toBe(tags.bits.length);
    for (const method of ['zf', 'mmse']) {
      const after = await collect(points.pipe(equalizer({ method }), softDemapper()));
      expect(Math.max(...after.data.map((ratio, i) => Math.abs(ratio - data[i])))).toBeLessThan(1e-8);
    }
  });

  it.each([15, 300])("expects as many errors as a precoder's distortion makes at %i dB", async (snrDb) => {
    const points = received(1500, { modulation: '16qam', spacingHz: 15e3 }, ncPrecoder({ order: 1 }), snrDb);
    const { data, tags } = await collect(points.pipe(softDemapper()));
    const expected = data.reduce((sum, ratio) => sum + 1 / (1 + Math.exp(Math.abs(ratio))), 0);
    const errors = data.filter((ratio, i) => Number(ratio < 0) !== tags.bits[i]).length;
    expect(errors / expected).toBeGreaterThan(0.8);
    expect(errors / expected).toBeLessThan(1.25);
  });
});

describe('a coded link', () => {
  const code = { k: 100, n: 300 };
  const through = (sent, taken) =>
    berOf(source(50).pipe(ofdmTransmitter({ code: sent }), ofdmReceiver({ code: taken })));

  it.each([
    [code, true],
    [code, code],
    [{ type: 'ldpc-encoder', ...code }, 'ldpc-decoder'],
    [ldpcEncoder(code), ldpcDecoder({ iterations: 5 })],
  ])('works with no noise, in form %#', async (sent, taken) =>
    expect(await through(sent, taken)).toMatchObject({ bits: 2400, errors: 0, blocks: 24, bler: 0 }),
  );

  it.each([
    [code, undefined, /nothing here decodes it/],
    [undefined, true, /not coded/],
    [code, { k: 100, n: 200 }, /the transmitter sends NR LDPC with k = 100 and n = 300/],
    [repeater(), ldpcDecoder(), /the transmitter sends repetition/],
    [{ k: 9000, n: 18000 }, true, /nearest pair .* k = 8448/],
    ['mapper', true, /mapper/],
  ])('refuses mismatch %#', (sent, taken, message) =>
    expect(async () => through(sent, taken)).rejects.toThrow(message),
  );

  it('corrects what hard decisions get wrong', async () => {
    const points = source(200).pipe(ldpcEncoder({ k: 500, n: 1000 }), mapper(), awgn({ ebN0Db: 3 }));
    expect((await berOf(points.pipe(demapper()))).ber).toBeGreaterThan(0.07);
    expect((await berOf(points.pipe(softDemapper(), ldpcDecoder()))).errors).toBe(0);
  });

  it("gives the same on any number of workers, with the examples' codes", () => {
    const own = ['--plugin', fromRoot('examples/my-code.ts'), '--set', 'encode=repeater', '--set', 'decode=combiner'];
    const example = fromRoot('examples/coded.json');
    const sweep = (workers) => ncflowJson('sweep', example, '--max-symbols', '300', '--workers', workers).points;
    expect(sweep('2')).toEqual(sweep('1'));
    // Q(√(2 · 10^0.15))
    expect(ncflowJson('run', example, ...own).results.ber.ber).toBeCloseTo(0.0464, 2);
  });

  it('has no exact result', () =>
    expect(analyzeFlowgraph(ldpc, { onWarning() {} }).results.ber.unavailable).toMatch(/decode.*corrects errors/));

  it('stops a sweep on block errors, and counts only whole blocks', async () => {
    const options = { blocks: [repeater, combiner], workers: 1, minBlockErrors: 100 };
    const [{ stoppedBy, symbols, results }] = (
      await runSweep(coded({ type: 'repeater' }, { type: 'combiner' }), options)
    ).points;
    expect(stoppedBy).toBe('errors');
    expect(results.ber.bits).toBe(48 * symbols);
    expect(results.ber.blockErrors).toBeGreaterThanOrEqual(100);
    expect(100 * results.ber.blocks).toBeLessThanOrEqual(results.ber.bits);
  });

  it("keeps a second link on the air for all of a sweep's trial", async () => {
    const flowgraph = {
      version: 1,
      link: small,
      blocks: {
        bits: { type: 'bit-source', symbols: 100 },
        send: { type: 'ofdm-transmitter', code: { type: 'repeater', k: 10, n: 40 } },
        theirs: { type: 'bit-source', symbols: 100 },
        jam: { type: 'ofdm-transmitter' },
        loud: { type: 'gain', db: 40 },
        sum: { type: 'add' },
        receive: { type: 'ofdm-receiver', code: true },
        ber: { type: 'ber-sink' },
      },
      connections: [
        ['bits', 'send', 'sum', 'receive', 'ber'],
        ['theirs', 'jam', 'loud', 'sum.other'],
      ],
    };
    const { points } = await runSweep(flowgraph, { blocks: [repeater], workers: 1 });
    // A bit is wrong if the jammer opposes three or four of its four copies.
    expect(points[0].results.ber.ber).toBeCloseTo(5 / 16, 1);
  });
});
