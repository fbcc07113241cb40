import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  awgn,
  berSink,
  bitSource,
  bypass,
  cpInsert,
  defineBlock,
  demapper,
  evaChannel,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  psdSink,
  runFlowgraph,
  tdSmoother,
  z,
} from '@ncflow/all';
import { from, lastValueFrom, map, pipe, take, tap, toArray } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { chunksOf, collect, smallLink as link, rechunk } from '#testing';

const transmit = (symbols, seed = 1) => bitSource({ link, symbols, seed }).pipe(mapper(), ifft(), cpInsert());

/** A sink that takes its time, and tells `seen` of each chunk when it is done with it. */
const slowSink = (seen = (_) => {}) =>
  defineBlock({
    type: 'slow',
    input: ['bits', 'samples'],
    create: () => ({ process: (chunk) => sleep(1).then(() => seen(chunk)), flush: () => 'done' }),
  })();

describe('subscriptions', () => {
  test('subscribing twice gives the same stream twice, also from stored chunks', async () => {
    const noisy = pipe(tdSmoother(), evaChannel(), awgn({ ebN0Db: 10 }));
    const first = await collect(transmit(200).pipe(noisy));
    const stored = from(await chunksOf(transmit(200)));
    for (const input of [transmit(200), stored, stored]) expect(await collect(input.pipe(noisy))).toEqual(first);
  });

  test('unsubscribing stops the source', async () => {
    const sent = vi.fn();
    await chunksOf(bitSource({ link, symbols: 1e12 }).pipe(tap(sent), mapper(), take(3)));
    await sleep(30);
    expect(sent).toHaveBeenCalledTimes(3);
  });

  test('an endless source lets timers run', async () => {
    const subscription = transmit(1e12).subscribe();
    await sleep(1);
    expect(subscription.closed).toBe(false);
    subscription.unsubscribe();
  });

  test('a chunk that user code has received never changes, wherever it is taken', async () => {
    const blocks = [
      mapper(),
      ifft(),
      cpInsert(),
      bypass(),
      tdSmoother(),
      evaChannel(),
      awgn({ snrDb: 9 }),
      bypass(),
      fftDemod(),
      demapper(),
    ];
    const keepers = [
      tap,
      (keep) =>
        defineBlock({
          type: 'keep',
          input: ['bits', 'subcarriers', 'symbols', 'samples'],
          output: 'same',
          keepsWaveform: true,
          create: () => ({ process: (chunk) => keep(chunk) }),
        })(),
    ];
    for (const keeper of keepers) {
      for (let at = 0; at <= blocks.length; at++) {
        const kept = [];
        const keep = (chunk) => kept.push([chunk, structuredClone({ data: chunk.data, tags: chunk.tags })]) && chunk;
        const results = bitSource({ link, symbols: 130 }).pipe(...blocks.toSpliced(at, 0, keeper(keep)), berSink());
        await lastValueFrom(results);
        if (keeper !== tap) await runFlowgraph(results);
        expect(kept.length).toBeGreaterThan(2);
        for (const [{ data, tags }, copy] of kept) {
          expect(isDeepStrictEqual({ data, tags }, copy)).toBe(true);
          for (const array of [data, ...Object.values(tags)])
            expect(array?.buffer?.byteLength ?? 0).toBeLessThan(2 ** 20);
        }
      }
    }
  });

  test('a block that works in place leaves alone what another branch reads', async () => {
    const alone = await lastValueFrom(transmit(130).pipe(psdSink()));
    const noisy = pipe(bypass(), awgn({ snrDb: 0 }), psdSink());
    const results = transmit(130).pipe(fanOut({ noisy, smooth: pipe(tdSmoother(), psdSink()), plain: psdSink() }));
    expect((await lastValueFrom(results)).plain).toEqual(alone);
    expect((await runFlowgraph(results)).results.plain).toEqual(alone);
  });

  test('a block that works in place leaves alone an array that is also a tag', async () => {
    const noisy = bitSource({ link, symbols: 130 }).pipe(mapper(), awgn({ snrDb: 20 }), toArray());
    for (const { data, tags } of await lastValueFrom(noisy)) expect(data).not.toEqual(tags.points);
  });
});

describe('backpressure', () => {
  test('the source waits for the slower of two unequal branches', async () => {
    let [sent, consumed, lead] = [0, 0, 0];
    const count = tap(() => (lead = Math.max(lead, ++sent - consumed)));
    const branches = { slow: slowSink(() => consumed++), fast: pipe(tdSmoother(), psdSink()) };
    const results = await lastValueFrom(transmit(64 * 40).pipe(count, fanOut(branches)));
    expect([results.slow, consumed, lead]).toEqual(['done', 40, 1]);
  });

  test('of two sources into one sink, the faster waits for the slower', async () => {
    let [fast, slow, lead] = [0, 0, 0];
    const reference = bitSource({ link, symbols: 64 * 100 }).pipe(tap(() => (lead = Math.max(lead, ++fast - slow))));
    const bits = bitSource({ link, symbols: 64 * 100 }).pipe(tap(() => slow++));
    const { ber } = await lastValueFrom(bits.pipe(fanOut({ ber: berSink({ reference }), slow: slowSink() })));
    expect(ber).toMatchObject({ bits: 64 * 100 * 64, errors: 0 });
    expect(lead).toBeLessThan(20);
  });

  test('inputs are matched symbol for symbol, and what is left over is reported', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const reference = bitSource({ link, symbols: 150 }).pipe(rechunk(7));
    expect(await lastValueFrom(bitSource({ link, symbols: 100 }).pipe(berSink({ reference })))).toMatchObject({
      bits: 6400,
      errors: 0,
    });
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/last 50 symbols on port "reference"/));
    warn.mockRestore();
  });
});

describe('randomness', () => {
  test('two seeds, two blocks in a row and two blocks side by side share no noise', async () => {
    const silence = (seed) => transmit(20, seed).pipe(map((chunk) => ({ ...chunk, data: chunk.data.map(() => 0) })));
    const noise = awgn({ snrDb: 0 });
    const { left, right } = await lastValueFrom(silence(1).pipe(fanOut({ left: noise, right: noise })));
    const twice = await collect(silence(1).pipe(noise, noise));
    const second = twice.map((value, i) => value - left.data[i]);
    const correlation = (a, b) => Math.abs(a.reduce((sum, value, i) => sum + value * b[i], 0)) / (a.length / 2);
    for (const other of [right.data, second, await collect(silence(2).pipe(noise))]) {
      expect(correlation(left.data, other)).toBeLessThan(4 / Math.sqrt(other.length));
    }
  });
});

describe("users' mistakes", () => {
  const gain = (process) =>
    defineBlock({ type: 'gain', input: 'samples', output: 'samples', create: () => ({ process }) })();

  test.each([
    [async (chunk) => chunk, /block "gain": it returned a promise/],
    [() => Promise.reject(new Error('late')), /block "gain": it returned a promise/],
    [(chunk) => chunk.data, /block "gain": it must return \{ data: Float64Array, symbolCount \}/],
    [
      (chunk) => ({ ...chunk, data: chunk.data.subarray(2) }),
      /returned 454 numbers for 3 symbols of samples, which take 456/,
    ],
    [(chunk) => ({ ...chunk, data: chunk.data.map(() => Number.NaN) }), /block "gain": it returned NaN/],
    [({ data, symbolCount }) => ({ data, symbolCount }), /returned no tag "bits"/],
    [(chunk) => chunk.missing.field, /block "gain": Cannot read/],
  ])('a faulty kernel is named: %#', async (process, message) => {
    await expect(collect(transmit(3).pipe(gain(process), fftDemod()))).rejects.toThrow(message);
  });

  test('a smoother is refused after a block that may have changed the samples', async () => {
    await expect(
      collect(
        transmit(3).pipe(
          gain((chunk) => chunk),
          tdSmoother(),
        ),
      ),
    ).rejects.toThrow(/which ifft supplies.*straight after ifft and cp-insert/);
  });

  test('a wrong order is refused in plain JavaScript too', async () => {
    await expect(collect(bitSource({ link }).pipe(mapper(), cpInsert()))).rejects.toThrow(
      /takes symbols, but the block before it gives subcarriers.*put ifft between them/,
    );
  });

  test('parameters are checked as the operator is made', () => {
    expect(() => tdSmoother({ ordr: 2 })).toThrow(
      'block "td-smoother", parameter "ordr": unknown name. Did you mean "order"?',
    );
    expect(() => awgn({ ebN0Db: Number.NaN })).toThrow(/ebN0Db.*not NaN/);
    expect(() => bitSource({ symbols: 1 })).toThrow(/"link": expected a preset's name/);
  });

  test.each([
    [{ type: 'My Block' }, /use lower case/],
    [{ input: 'sample' }, /Did you mean "samples"/],
    [{ params: { gain: 2 } }, /params.gain: expected a zod schema/],
    [{ params: { type: z.string() } }, /"type" is taken/],
    [{ create: undefined }, /give create\(\), or else compose\(\)/],
  ])('a faulty definition is refused: %j', (change, message) => {
    expect(() => defineBlock({ type: 'ok', input: 'samples', create: () => ({}), ...change })).toThrow(message);
  });
});

test.each(['in', 'reference'])('a block that holds everything until its flush may feed the port %s', async (port) => {
  const hold = defineBlock({
    type: 'hold',
    input: 'bits',
    output: 'bits',
    create() {
      const held = [];
      return { process: (chunk) => void held.push(chunk), flush: () => held };
    },
  });
  const compare = (bits) => {
    const ports = { in: bits, reference: bits, [port]: bits.pipe(hold()) };
    return ports.in.pipe(berSink({ reference: ports.reference }));
  };
  const { ber } = await lastValueFrom(bitSource({ link, symbols: 3000 }).pipe(fanOut({ ber: compare })));
  expect(ber).toMatchObject({ bits: 3000 * 64, errors: 0 });
});
