import { checkFlowgraph, InputError, parseFlowgraph } from '@ncflow/all';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { example } from '#testing';

const text = `{
  "version": 1,
  "link": "paper",
  "blocks": {
    "bits": { "type": "bit-source" },
    "map": { "type": "mapper" },
    "ifft": { "type": "ifft" },
    "cp": { "type": "cp-insert" },
    "smooth": { "type": "td-smoother",
      "order": 4 },
    "psd": { "type": "psd-sink" }
  },
  "connections": [["bits", "map", "ifft", "cp", "smooth", "psd"]]
}`;
const check = (content, set?) => checkFlowgraph(parseFlowgraph(content, 'g.json'), { set, onWarning: () => {} });

describe('files as people save them give the same flowgraph', () => {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const utf32 = (content) => new Uint8Array(Uint32Array.from(content, (character) => character.codePointAt(0)).buffer);
  test.each(
    Object.entries({
      comments: `// mine\n${text.replace('"link"', '/* the */ "link"')}`,
      'a comment in a legacy code page': Buffer.from(`// 5 µs\n${text}`, 'latin1'),
      'trailing commas': text.replace('4 }', '4, }').replace(']]', ',],],'),
      'a BOM and CRLF': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
      'UTF-16': utf16(`\ufeff${text}`),
      'UTF-16 without a BOM': utf16(text),
      'big-endian UTF-16': utf16(`\ufeff${text}`).swap16(),
      'UTF-32': utf32(`\ufeff${text}`),
      'no-break spaces': text.replaceAll('  ', '\u00a0\u00a0'),
      'quoted numbers': text.replace('4', '"4"').replace('1', '"1"'),
      'other spellings': text
        .replace('td-smoother', 'TD_Smoother')
        .replace('"paper"', '{ "preset": "paper", "modulation": "16-QAM" }'),
    }),
  )('%s', (_, content) => expect(check(content)).toEqual(check(text)));
});

test.each(
  [
    [
      'td-smoother',
      'td-smother',
      'g.json:9: block "smooth": unknown block type "td-smother". Did you mean "td-smoother"?',
    ],
    ['"order"', '"ordre"', 'g.json:10: block "smooth", parameter "ordre": unknown name. Did you mean "order"?'],
    ['4 }', '4.5 }', 'g.json:10: block "smooth", parameter "order": expected a whole number from 0 to 32, not 4.5.'],
    ['4 }', '"NaN" }', 'parameter "order": expected a whole number from 0 to 32, not "NaN".'],
    ['4 }', '1e999 }', 'not Infinity.'],
    ['4 }', 'NaN }', 'g.json:10: not valid JSON at "NaN"'],
    ['4 }', '4, "length": 5000 }', 'g.json:10: block "smooth", parameter "length": 5000 is longer than a symbol'],
    ['"ifft", "cp"', '"cp", "ifft"', 'g.json:8: block "cp": cp-insert takes symbols, but "map" gives subcarriers.'],
    [
      '"cp", "smooth"',
      '"smooth", "cp"',
      'td-smoother takes samples, but "ifft" gives symbols. This scheme goes straight after cp-insert.',
    ],
    ['"map": {', '"bits": {', 'g.json:6: duplicate key: "bits" is given twice.'],
    [']]', '], ["smooth", "map"]]', 'g.json:13: connections[1][1]: this makes a loop: map → ifft → cp → smooth → map.'],
    [']]', '], ["cp", "cp"]]', 'this makes a loop: cp → cp.'],
    [']]', '], ["cp", "psd"]]', 'port "in" of "psd" is fed by both "smooth" and "cp".'],
    [']]', '], ["psd", "cp"]]', '"psd" is a sink, so nothing can follow it.'],
    [']]', '], ["map", "bits"]]', '"bits" is a source, so it takes no input.'],
    [', "psd"]', ']', 'g.json:9: block "smooth": its output is not connected.'],
    ['"smooth", "psd"]', '"psd"]', 'g.json:9: block "smooth": its input "in" is not connected.'],
    ['"psd"]', '"pds"]', 'no block has the id "pds".'],
    ['"psd"]', '"psd.reference"]', '"psd" has no port "reference".'],
    ['"version": 1', '"version": 2', 'g.json:2: version: format version 2 is newer than this ncflow'],
    ['"link": "paper",', '', 'block "bits": bits need a link.'],
    ['"link"', '"layout": { "bits": "x" }, "link"', 'layout.bits: expected a list of 2 values, not "x".'],
    ['"link"', '"lnk"', 'g.json:3: lnk: unknown name. Did you mean "link"?'],
    ['"link"', '"plugins": ["x.js"], "link"', 'plugins: unknown name.'],
    ['"map": {', '"a.b": {', '"a.b" cannot be an id.'],
    ['{ "type": "mapper" }', '{}', 'g.json:6: block "map": it has no "type".'],
    ['"bit-source"', '"bit-source", "symbols": 1e13', 'from 1 to 1000000000000'],
    ['"paper",', '"paper"', 'g.json:4: not valid JSON at "\\"blocks\\"". A comma is missing before it.'],
    [text, '', 'g.json: it is empty.'],
    [text, '// nothing', 'not valid JSON at its end'],
    [text, '[1]', 'a flowgraph is an object'],
    [text, '['.repeat(100_000), 'nested too deeply'],
    [text, ' '.repeat(5e6), 'the limit is 4 MB'],
  ].map(([from, to, message]) => ({ from, to, message })),
)('$message', ({ from, to, message }) => {
  expect(() => check(text.replace(from, to))).toThrow(message);
});

test('every faulty block is reported at once', () => {
  expect(() => check(text.replace('mapper', 'maper').replace('4 }', '-1 }'))).toThrow(/g.json:6.*\ng.json:10/);
});

test('a faulty setting is blamed, and not the line that it replaced', () => {
  expect(() => check(text, { 'smooth.order': 99 })).toThrow('g.json, setting smooth.order: block "smooth"');
  expect(() => check(text, { 'smoth.order': 1 })).toThrow(
    'setting smoth.order: no block has the id "smoth". Did you mean "smooth"?',
  );
  expect(() => check(text, { seed: -1 })).toThrow('setting seed: expected a whole number');
});

test("a setting of a transmitter's scheme, given to the transmitter, is shown its way", () => {
  const set = { ifft: 'ofdm-transmitter', 'ifft.scheme': 'td-smoother', 'ifft.order': 2 };
  expect(() => check(text, set)).toThrow('"order" belongs to the block in "scheme". Set ifft.scheme.order.');
});

test('any value anywhere is taken or refused, and never crashes the check', () => {
  const paths = (value) =>
    value instanceof Object
      ? Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((rest) => [key, ...rest])])
      : [];
  const oddValue = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('__proto__', 'constructor', 0, -1, [], {}, null),
  );
  fc.assert(
    fc.property(fc.constantFrom(...paths(example('ber'))), oddValue, (path, value) => {
      const flowgraph = example('ber');
      path.slice(0, -1).reduce((parent, key) => parent[key], flowgraph)[path.at(-1)] = value;
      try {
        expect(check(JSON.stringify(flowgraph)).version).toBe(1);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 600 },
  );
});
