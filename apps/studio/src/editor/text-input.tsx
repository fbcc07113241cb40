import { messageOf } from '@ncflow/validation';
import { type ChangeEvent, type FocusEvent, type KeyboardEvent, type ReactElement, useState } from 'react';

type Control = HTMLInputElement | HTMLTextAreaElement;

interface Props {
  readonly id: string;
  readonly label?: string;
  readonly text: string;
  readonly hint?: string;
  /** It may hold a list, and then takes several lines. */
  readonly mayWrap?: boolean;
  onCommit(text: string): void;
}

const [LETTERS_TO_A_LINE, MOST_LINES] = [22, 6];

/** Text is taken on Enter or on leaving, so that half a number is never run. */
export function TextInput({ id, label, text, hint = '', mayWrap, onCommit }: Props): ReactElement {
  const [draft, setDraft] = useState<string>();
  function commit(input: Control): void {
    try {
      if (draft !== undefined && draft !== text) onCommit(draft.trim());
      setDraft(undefined);
    } catch (error) {
      input.setCustomValidity(messageOf(error));
      input.reportValidity();
    }
  }
  const props = {
    id,
    'aria-label': label,
    value: draft ?? text,
    placeholder: hint,
    spellCheck: false,
    onChange({ target }: ChangeEvent<Control>): void {
      target.setCustomValidity('');
      setDraft(target.value);
    },
    onBlur: ({ target }: FocusEvent<Control>) => target.validity.valid && commit(target),
    onKeyDown(event: KeyboardEvent<Control>): void {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      commit(event.currentTarget);
    },
  };
  const rows = Math.min(MOST_LINES, Math.ceil(((props.value || hint).length || 1) / LETTERS_TO_A_LINE));
  return mayWrap ? <textarea {...props} rows={rows} /> : <input {...props} />;
}
