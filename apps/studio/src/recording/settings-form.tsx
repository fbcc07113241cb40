import type { Problem } from '@ncflow/core';
import type { MeasureRequest } from '@ncflow/recordings/measuring';
import { quote, readNumber } from '@ncflow/validation';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import type { RecordingUpdate } from './messages.js';

export type Settings = Omit<MeasureRequest['input'], 'path'> & MeasureRequest['bands'];

/** Each with its label, what an empty field means, and the flag that the notes call it by. */
const NUMBERS = [
  ['sampleRateHz', 'Sample rate (Hz)', 'such as 30.72M', '--rate'],
  ['bandwidthHz', 'Channel width (Hz)', 'automatic', '--bandwidth'],
  ['offsetHz', 'Channel spacing (Hz)', 'automatic', '--offset'],
  ['skip', 'Samples to skip', '0', '--skip'],
  ['count', 'Samples to read', 'all', '--count'],
] as const;
const DATATYPES = { cf32_le: 'GNU Radio', ci16_le: 'UHD', ci8: 'HackRF', cu8: 'RTL-SDR', cf64_le: 'NumPy, MATLAB' };

function settingsIn(form: HTMLFormElement): Settings {
  const typed = (name: string): string => String(new FormData(form).get(name)).trim();
  const numbers = NUMBERS.filter(([name]) => typed(name)).map(([name]) => [name, readNumber(typed(name))]);
  return { datatype: typed('datatype') || undefined, ...Object.fromEntries(numbers) };
}

function checkNumber(input: HTMLInputElement): void {
  const text = input.value.trim();
  const isSound = !text || readNumber(text) !== undefined;
  input.setCustomValidity(isSound ? '' : `${quote(text)} is no number. Give one such as 144, 1e5 or 30.72M.`);
}

interface Props extends Pick<RecordingUpdate, 'known'> {
  readonly errors?: readonly Problem[];
  onSubmit(settings: Settings): void;
}

/** What the file does not say, or says wrongly. The field that a refusal names gets the focus. */
export function SettingsForm({ known, errors, onSubmit }: Props): ReactElement {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    const field = form.current?.elements.namedItem(String(errors?.[0].path?.at(-1)));
    if (field instanceof HTMLInputElement) field.focus();
  }, [errors]);
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(settingsIn(event.currentTarget));
      }}
    >
      <label>
        Datatype
        <input name="datatype" list="datatypes" autoComplete="off" placeholder={known?.datatype ?? 'such as cf32_le'} />
      </label>
      <datalist id="datatypes">
        {Object.entries(DATATYPES).map(([name, writer]) => (
          <option key={name} value={name} label={writer} />
        ))}
      </datalist>
      {NUMBERS.map(([name, label, unset, flag]) => (
        <label key={name}>
          <span>
            {label} <small>{flag}</small>
          </span>
          <input
            name={name}
            autoComplete="off"
            placeholder={name === 'sampleRateHz' && known ? String(known.sampleRateHz) : unset}
            onChange={({ target }) => checkNumber(target)}
          />
        </label>
      ))}
      <button type="submit">Measure</button>
    </form>
  );
}
