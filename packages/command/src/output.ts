import { Console } from 'node:console';
import { isStandardOutputTaken } from '@ncflow/io/internal';

/** Typed arrays in a user's result are written as lists. */
export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, (_, item) => (ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item), indent);

/** Where samples have gone to standard output, text goes to standard error. */
export function print(text: string): void {
  (isStandardOutputTaken() ? process.stderr : process.stdout).write(`${text}\n`);
}

/** With --json, or samples on it, whatever a user's code logs must stay out of standard output. */
export function guardStandardOutput(): void {
  globalThis.console = new Console(process.stderr);
}
