import { frequencyAxis } from '@ncflow/core/internal';

/** A frequency in words, such as "1.08 MHz". */
export function hertz(value: number, digits: number = 5): string {
  const { axis, values } = frequencyAxis([value]);
  return `${Number(values[0].toPrecision(digits))} ${axis.unit}`;
}
