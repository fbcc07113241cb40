import { readFileSync, writeFileSync } from 'node:fs';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { InputError, iqSource, runFlowgraph } from '@ncflow/all';
import { describeRecording } from '@ncflow/io/internal';
import AdmZip from 'adm-zip';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { captureWarnings, collect, range, scratch } from '#testing';
import { parseDatatype } from '../src/iq/datatype.js';
import { wavHeader } from '../src/iq/formats/wav.js';
import { END_OF_ARCHIVE, memberHeader, memberPadding } from '../src/iq/tar.js';

const join = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(part.buffer && !Buffer.isBuffer(part) ? part.buffer : part, 'latin1')));
const [u16, u32, f64] = [Uint16Array, Uint32Array, Float64Array].map(
  (type) =>
    (...values) =>
      join(type.from(values)),
);
const read = async (options) => [...(await collect(iqSource(options)))];
const fileOf = (content, name = 'x') => scratch({ [name]: content })(name);

const VALUES = [0.5, -0.25, -1, 0, 0.125, 0.75];
const shorts = join(Int16Array.from(VALUES, (x) => 32768 * x));
const floats = join(Float32Array.from(VALUES));
const [reals, imaginaries] = [0, 1].map((part) => VALUES.filter((_, i) => i % 2 === part));

const chunk = (name, body, size = body.length) => join(name, u32(size), body);
const fmt = (bits, tag = 1) => chunk('fmt ', join(u16(tag, 2), u32(1000, 250 * bits), u16(bits / 4, bits)));
const wav = (...chunks) => chunk('RIFF', join('WAVE', ...chunks));
const npy = (descr, shape, data) =>
  join(
    '\x93NUMPY\x01\0',
    u16(118),
    `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(118),
    data,
  );
const element = (tag, body) => join(u32(tag, body.length), body, Buffer.alloc(-body.length & 7));
const matrix = (name, ...planes) => {
  const flags = element(6, u32(planes.length > 1 ? 0x806 : 6, 0));
  const head = [flags, element(5, u32(planes[0].length, 1)), element(1, join(name))];
  return element(14, join(...head, ...planes.map((plane) => element(9, f64(...plane)))));
};
const deflated = (body) => join(u32(15, deflateSync(body).length), deflateSync(body));
const mat = (...variables) => join('MATLAB 5.0 MAT-file'.padEnd(124), '\0\x01IM', ...variables);
const tar = (members) =>
  join(
    ...Object.entries(members).flatMap(([name, data]) => [
      memberHeader(name, data.length),
      data,
      memberPadding(data.length),
    ]),
    END_OF_ARCHIVE,
  );
function zip(members) {
  const archive = new AdmZip();
  for (const [name, data] of Object.entries(members)) archive.addFile(name, join(data));
  return archive.toBuffer();
}
const sigmf = (global, captures) => ({
  'a.sigmf-data': shorts,
  'a.sigmf-meta': JSON.stringify({
    global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 1000, ...global },
    captures,
  }),
});
const xml = `<RS_IQ_TAR_FileFormat><Clock unit="Hz">1000</Clock><Format>complex</Format><DataType>float32</DataType>
  <DataFilename>a.iq</DataFilename><CenterFrequency unit="Hz">9e8</CenterFrequency></RS_IQ_TAR_FileFormat>`;
const rows = (line) => reals.map((re, i) => line(re, imaginaries[i], i)).join('\r\n');
const rate = { sampleRateHz: 1000 };
const tuned = { ...rate, centerHz: 9e8 };

/** The content, and what it states. */
const FILES = {
  '8-bit WAV': [wav(fmt(8), chunk('data', join(VALUES.map((x) => 128 + 128 * x)))), rate],
  '24-bit WAV': [wav(fmt(24), chunk('data', join(...VALUES.map((x) => u32(2 ** 23 * x).subarray(0, 3))))), rate],
  'float WAV of unknown length': [wav(fmt(32, 3), chunk('data', floats, 0)), rate],
  'WAV with auxi last': [wav(fmt(16), chunk('data', shorts), chunk('auxi', join(Buffer.alloc(32), u32(9e8)))), tuned],
  RF64: [
    join(
      'RF64',
      u32(-1),
      'WAVE',
      chunk('ds64', u32(0, 0, 12, 0)),
      fmt(16),
      chunk('data', shorts, -1),
      chunk('LIST', u32(1)),
    ),
    rate,
  ],
  'complex .npy': [npy('<c8', '3,', floats)],
  '.npy of two columns': [npy('<i2', '3, 2', shorts)],
  'MATLAB v4': [join(u32(0, 3, 1, 1, 2), 'x\0', f64(...reals, ...imaginaries))],
  'MATLAB v6': [mat(matrix('x', reals, imaginaries), matrix('Fs', [1000])), rate],
  'MATLAB v7': [mat(deflated(matrix('x', reals, imaginaries)))],
  'timed text': [join(`t;I;Q\n${rows((re, im, i) => `${i};${re};${im}`).replaceAll('.', ',')}`)],
  'text with Q first, and remarks': [join(`Q,I\n${rows((re, im) => `${im},${re},ok`)}`)],
  'complex text': [join(rows((re, im) => ` (${re}${im < 0 ? '' : '+'}${im}j)`))],
  "VSA's text": [join(`InputCenter,9E8\nXDelta,1E-3\nY,\n${rows((re, im) => `${re},${im}`)}\n`), tuned],
  '.iq.tar': [tar({ 'a.iq': floats, 'a.xml': xml }), tuned],
  'SigMF in gzip': [gzipSync(tar(sigmf())), rate],
  'SigMF in zip': [zip(sigmf()), rate],
};

test.each(Object.entries(FILES))('%s is read by its content, whole or in part', async (_, [content, stated]) => {
  captureWarnings();
  const [path, given] = [fileOf(content, 'misnamed.cu8'), stated ? {} : rate];
  expect(describeRecording(path, given)).toMatchObject({ ...rate, ...stated, sampleCount: 3 });
  expect(await read({ path, ...given })).toEqual(VALUES);
  expect(await read({ path, ...given, skip: 1, count: 1 })).toEqual(VALUES.slice(2, 4));
});

test.each(Object.entries(FILES))('%s, cut or damaged, is read or clearly refused', async (_, [content]) => {
  captureWarnings();
  const path = fileOf('');
  const place = fc.nat(content.length - 1);
  async function check(length, changes) {
    const damaged = Buffer.from(content);
    for (const [at, byte] of changes) damaged[at] = byte;
    writeFileSync(path, damaged.subarray(0, length ?? undefined));
    const outcome = await read({ path, ...rate }).catch((error) => error);
    if (Array.isArray(outcome)) expect(outcome.every(Number.isFinite)).toBe(true);
    else expect(outcome).toBeInstanceOf(InputError);
  }
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 });
  await fc.assert(fc.asyncProperty(fc.option(place, { freq: 2 }), changes, check), { numRuns: 25, seed: 1 });
});

const sdriq = u32(1000, 0, 0, 0, 0, 16, 0);
const signal = range(2048).map((i) => 0.1 * (Math.sin(0.37 * i) + Math.sin(1.1 * i)));
const signalOf = (type, gain = 1, zero = 0) => join(type.from(signal, (x) => zero + gain * x));
test.each([
  [/SDRangel/, join(sdriq, u32(crc32(sdriq)), shorts), 'ci16'],
  [/Rohde/, join('{TYPE: SMU-WV,0}', shorts), 'ci16'],
  [/v7.3.*-v6/, join('MATLAB 7.3 MAT-file'.padEnd(512, '\0')), 'ci16'],
  [/no vector of samples/, npy('<c8', '2, 2', Buffer.alloc(32))],
  [/no single vector.*"a".*"b"/, mat(matrix('a', reals), matrix('b', reals))],
  [/:103: .*it is not a row of 2/, join(`${'1,2\n'.repeat(102)}1,x\n`)],
  [/:2: .*not a/, join('I,Q\nNaN,0.5\n1,2\n3,4\n')],
  [/its header gives cf32_le/, npy('<c8', '3,', floats), 'ci16'],
  [/over the limit of 128 MiB/, join(...Array(129).fill(gzipSync(Buffer.alloc(2 ** 20))))],
  [/cut or damaged/, join('\xfd7zXZ\0', shorts)],
  [/requires the SigMF extension "x"/, tar(sigmf({ 'core:extensions': [{ name: 'x', optional: false }] }))],
  [/byte order is wrong. Give ci16_be/, signalOf(Int16Array, 32768).swap16(), 'ci16'],
  [/byte order is wrong. Give cf32_le/, signalOf(Float32Array), 'cf32_be'],
  [/sample 1 .* too large/, f64(0, 0, 1e200, 0), 'cf64'],
])('a refusal says %s', async (message, content, datatype) => {
  captureWarnings();
  await expect(read({ path: fileOf(content), datatype, ...rate })).rejects.toThrow(message);
});

test('a wrong signedness is named, and a right one at any level is not', async () => {
  const said = captureWarnings();
  for (const gain of [3, 100, 3000, 32768, 160_000]) {
    await read({ path: fileOf(signalOf(Int16Array, gain)), datatype: 'ci16', ...rate });
  }
  const path = fileOf(signalOf(Uint8Array, 128, 128));
  await read({ path, datatype: 'cu8', ...rate });
  expect(said()).toBe('');
  await read({ path, datatype: 'ci8', ...rate });
  expect(said()).toMatch(/signedness looks wrong. Try cu8/);
});

test.each([
  ['gqrx_20240301_120000_433920000_250000_fc.raw', 'cf32_le'],
  ['g001_433.92M_250k.cu8', 'cu8'],
  ['HackRF-20240301_120000-433_92MHz-250KSps-1MHz.complex16s', 'ci8'],
  ['BBD_0001.C16', 'ci16_le'],
])('%s gives its settings, says so, and yields to the user', async (name, datatype) => {
  const said = captureWarnings();
  const path = scratch({ [name]: floats, 'BBD_0001.TXT': 'center_frequency=433920000\r\nsample_rate=250000\r\n' })(
    name,
  );
  expect(describeRecording(path)).toMatchObject({ datatype, sampleRateHz: 250e3, centerHz: 433.92e6 });
  expect(describeRecording(path, rate)).toMatchObject(rate);
  await read({ path, ...rate });
  expect(said()).toMatch(/says 250000 Hz[\s\S]*taken from .*433920000 Hz/);
});

test('the tuning and the gaps are those of the samples chosen', async () => {
  const said = captureWarnings();
  const capture = (index, i) => ({
    'core:sample_start': i,
    'core:global_index': index,
    'core:frequency': i ? 2e6 : 1e6,
  });
  const path = scratch(sigmf({}, [100, 151, 152].map(capture)))('a');
  expect([0, 1].map((skip) => describeRecording(path, { skip }).centerHz)).toEqual([1e6, 2e6]);
  await read({ path, skip: 1 });
  await read({ path, count: 1 });
  expect(said()).toBe('');
  await read({ path });
  expect(said()).toMatch(/2 centre frequencies[\s\S]*gap of 50 samples before sample 1\./);
});

test.each([
  ['x.wav', 'ci16', shorts],
  ['x.wav', 'cf32', floats],
  ['x.npy', 'ci16', shorts],
  ['x.npy', 'cf32', floats],
])('%s is written as %s', async (name, datatype, data) => {
  const at = scratch({ 'in.cf32': floats });
  const out = { type: 'iq-sink', path: at(name), datatype, scale: 1, centerHz: 9e8 };
  captureWarnings();
  await runFlowgraph({
    blocks: { in: { type: 'iq-source', path: at('in.cf32'), ...rate }, out },
    connections: [['in', 'out']],
  });
  expect(readFileSync(at(name)).subarray(-data.length)).toEqual(data);
  if (name === 'x.wav') expect(describeRecording(at(name))).toMatchObject(tuned);
  expect(await read({ path: at(name), ...rate })).toEqual(VALUES);
});

test('a WAV file past 4 GiB becomes RF64 in the same room', () => {
  const headerFor = wavHeader(parseDatatype('cf32'), rate, () => {});
  const large = headerFor(2 ** 30);
  expect([large.toString('latin1', 0, 4), large.readBigUInt64LE(28), large.length]).toEqual([
    'RF64',
    2n ** 33n,
    headerFor(1).length,
  ]);
});

test.each(['x.SIGMF-META', 'x.SIGMF-DATA'])('a pair with extensions in capitals is read from %s', async (name) => {
  const meta = { global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 1000, 'core:version': '1.0.0' } };
  const at = scratch({
    'x.SIGMF-META': JSON.stringify({ ...meta, captures: [], annotations: [] }),
    'x.SIGMF-DATA': shorts,
  });
  expect(await read({ path: at(name) })).toEqual(VALUES);
});
