import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromRoot } from '#testing';
import { breaksBetween, surfaceOf } from '../release/surface.js';

const recorded = readFileSync(fromRoot('tools/test/released/surface.json'), 'utf8');
const released = JSON.parse(recorded);

it('still offers all that was released', async () => {
  expect(breaksBetween(released, await surfaceOf(fromRoot('')))).toEqual([]);
});

describe('the comparison', () => {
  function changed(change) {
    const surface = JSON.parse(recorded);
    change(surface);
    return surface;
  }
  const optionsOf = (surface, name) => surface.values[name].calls[0].takes[0].oneOf.find(({ fields }) => fields);
  const takings = {
    'an export': (s) => s.entries['./smoothing'].pop(),
    'an entry point': (s) => delete s.entries['./sweep'],
    'a command': (s) => delete s.commands['ncflow presets'],
    'a flag': (s) => s.commands['ncflow sweep'].splice(s.commands['ncflow sweep'].indexOf('--vary VALUE'), 1),
    'a block': (s) => delete s.json.wola,
    'a parameter': (s) => delete s.json.wola.fields.window,
    'a choice': (s) => s.json.wola.fields.window.oneOf.pop(),
    'part of a range': (s) => s.json.wola.fields.length.min++,
    'the right to leave a parameter out': (s) => s.json.wola.optional.pop(),
    'a kind of input': (s) => s.ports.splice(s.ports.indexOf('awgn takes subcarriers'), 1),
    'an option in code': (s) => delete optionsOf(s, 'wola').fields.length,
    "an option of a function's own": (s) => delete s.names['#RunFlowgraphOptions'].fields.signal,
    'a field of a result': (s) => delete s.types.BerResult.fields.errors,
    'a way to write a link': (s) => s.types.LinkSpec.oneOf.shift(),
  };

  it.each(Object.entries(takings))('fails when %s is taken away, and passes when it is added', (_, change) => {
    expect(breaksBetween(released, changed(change))).not.toEqual([]);
    expect(breaksBetween(changed(change), released)).toEqual([]);
  });

  it('lets a value that ncflow gives become more precise, but not less', () => {
    const precise = changed((s) => Object.assign(s.values.berSink.fields, { type: '"ber-sink"' }));
    expect(breaksBetween(released, precise)).toEqual([]);
    expect(breaksBetween(precise, released)).not.toEqual([]);
  });

  it.each([
    ['wola.window has another default', (s) => Object.assign(s.json.wola.defaults, { window: 'blackman' })],
    ['BerResult.ber may now be absent', (s) => s.types.BerResult.optional.push('ber')],
    [
      'BerResult.ber was "number" and is now "string"',
      (s) => Object.assign(s.types.BerResult.fields, { ber: 'string' }),
    ],
    ['SweepOptions.more is now required', (s) => Object.assign(s.types.SweepOptions.fields, { more: 'number' })],
    ['runSweep needs more arguments', (s) => s.values.runSweep.calls[0].needs++],
  ])('says that %s', (fault, change) => {
    expect(breaksBetween(released, changed(change))).toEqual([fault]);
  });
});
