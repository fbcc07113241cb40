/** SigMF's sample formats, and the names that other tools give them. */
import { quote, refuse } from '@ncflow/validation';

const arrays = {
  f32: Float32Array,
  f64: Float64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
};

export interface Datatype {
  /** As SigMF spells it. */
  readonly name: string;
  readonly isComplex: boolean;
  readonly isInteger: boolean;
  readonly isBigEndian: boolean;
  readonly array: (typeof arrays)[keyof typeof arrays];
  readonly sampleBytes: number;
  /** A stored number stands for (number − zero) / fullScale. */
  readonly zero: number;
  readonly fullScale: number;
}

export const DATATYPE_EXAMPLES = 'cf32_le (GNU Radio), ci16_le (UHD), ci8 (HackRF) or cu8 (RTL-SDR)';

export function findDatatype(text: string): Datatype | undefined {
  const spelled = text
    .trim()
    .toLowerCase()
    .replace(/^(cfile|complex64)$/, 'cf32')
    .replace(/^complex128$/, 'cf64')
    .replace(/^fc/, 'cf')
    .replace(/^(sc|cs)/, 'ci');
  const [, domain, number, order = 'le'] = spelled.match(/^([cr])([fiu]\d+)(?:[_-]?(le|be))?$/) ?? [];
  const array = arrays[number as keyof typeof arrays];
  if (!array) return undefined;
  const width = array.BYTES_PER_ELEMENT;
  const isInteger = !number.startsWith('f');
  const fullScale = isInteger ? 2 ** (8 * width - 1) : 1;
  return {
    name: width > 1 ? `${domain}${number}_${order}` : domain + number,
    isComplex: domain === 'c',
    isInteger,
    isBigEndian: width > 1 && order === 'be',
    array,
    sampleBytes: domain === 'c' ? 2 * width : width,
    zero: number.startsWith('u') ? fullScale : 0,
    fullScale,
  };
}

export function parseDatatype(text: string): Datatype {
  return (
    findDatatype(text) ??
    refuse(`${quote(text)} is no datatype. Use one of SigMF's, such as ${DATATYPE_EXAMPLES}.`, 'datatype')
  );
}

/** Only an extension that names a datatype counts: .iq, .dat and .bin may hold anything. */
export const datatypeOfExtension = (path: string): Datatype | undefined =>
  findDatatype(path.match(/[^/\\]\.([^./\\]*)$/)?.[1] ?? '');
