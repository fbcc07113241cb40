/** Whether samples show that their byte order or signedness is not the one they are read with. */
import { decode } from './codec.js';
import { type Datatype, parseDatatype } from './datatype.js';

/** Fewer numbers prove nothing. */
const MIN_NUMBERS = 1024;

/** Every stored number but the zeros, which read alike in both byte orders. */
function numbersAs(bytes: Uint8Array, name: string): Float64Array {
  const numbers = decode(bytes.slice(), parseDatatype(`r${name.slice(1)}`), 0, 1);
  return numbers.filter((value) => value !== 0);
}

const shareOf = (numbers: Float64Array, test: (value: number) => boolean): number =>
  numbers.filter(test).length / numbers.length;
const powerOf = (numbers: Float64Array): number => numbers.reduce((sum, x) => sum + x * x, 0) / numbers.length;
const isWild = (value: number): boolean => !(Math.abs(value) > 1e-30 && Math.abs(value) < 1e15);
const isTwoSided = (numbers: Float64Array): boolean => Math.abs(shareOf(numbers, (x) => x > 0) - 0.5) < 0.3;
const fillsRangeEvenly = (numbers: Float64Array): boolean =>
  [-4, -3, -2, -1, 0, 1, 2, 3].every((eighth) => shareOf(numbers, (x) => Math.floor(4 * x) === eighth) > 0.06);

/** Swapped floats have random exponents. Swapped integers are noise at full scale, since the low byte is on top. */
export function betterByteOrder(bytes: Uint8Array, { name, isBigEndian, isInteger }: Datatype): string | undefined {
  const other = name.replace(/_.e$/, isBigEndian ? '_le' : '_be');
  if (other === name) return undefined;
  const read = numbersAs(bytes, name);
  if (read.length < MIN_NUMBERS || !(isInteger ? fillsRangeEvenly(read) : shareOf(read, isWild) > 0.1))
    return undefined;
  const swapped = numbersAs(bytes, other);
  const isBetter = isInteger
    ? powerOf(swapped) < powerOf(read) / 3 && isTwoSided(swapped)
    : shareOf(swapped, isWild) < 0.001;
  return isBetter ? other : undefined;
}

/** With the wrong signedness, small numbers lie just inside both ends of the range. Clipped ones lie on the ends. */
export function betterSignedness(bytes: Uint8Array, { name, isInteger, zero }: Datatype): string | undefined {
  if (!isInteger) return undefined;
  const read = numbersAs(bytes, name);
  if (read.length < MIN_NUMBERS || powerOf(read) < 0.6) return undefined;
  const other = name[0] + (zero ? 'i' : 'u') + name.slice(2);
  const [lowest, highest] = [-1, read.reduce((a, b) => Math.max(a, b))];
  const isClipped = shareOf(read, (x) => x === lowest || x === highest) > 0.5;
  const hugsEnds = shareOf(read, (x) => Math.abs(x) > 0.95) > 0.1 && shareOf(read, (x) => Math.abs(x) < 0.25) < 0.005;
  return hugsEnds && !isClipped && isTwoSided(read) && new Set(read).size > 4 ? other : undefined;
}
