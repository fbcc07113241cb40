/** The XML in Rohde & Schwarz's .iq.tar, which describes a raw file beside it. */
import type { ByteRange } from '../../pieces.js';
import type { Bytes } from '../bytes.js';
import { type Contents, refuseFile } from '../format.js';

const NUMBERS = new Map(Object.entries({ int8: 'i8', int16: 'i16', int32: 'i32', float32: 'f32', float64: 'f64' }));
const MAX_XML_BYTES = 2 ** 24;

export function describeIqTar(
  bytes: Bytes,
  { start, end }: ByteRange,
): Pick<Contents, 'header' | 'notes'> & { readonly dataName: string } {
  const xml = bytes.read(start, Math.min(end - start, MAX_XML_BYTES)).toString();
  if (!xml.includes('<RS_IQ_TAR_FileFormat')) refuseFile(bytes, 'holds 0 recordings. Give a SigMF archive or .iq.tar');
  const field = (name: string): string | undefined =>
    xml.match(new RegExp(`<${name}(?:\\s[^<>]*)?>([^<]*)<`))?.[1].trim();
  const [layout, number, dataName] = [field('Format'), NUMBERS.get(field('DataType') ?? ''), field('DataFilename')];
  const channels = Number(field('NumberOfChannels') ?? 1);
  const hasChannels = Number.isInteger(channels) && channels >= 1 && channels <= 65_536;
  if (!number || !dataName || !hasChannels || (layout !== 'complex' && layout !== 'real')) {
    refuseFile(bytes, 'is an .iq.tar of neither complex nor real samples, or is damaged. Export it again as I and Q');
  }
  const scale = Number(field('ScalingFactor') ?? 1);
  return {
    dataName: dataName.replaceAll('&amp;', '&'),
    header: {
      datatype: layout[0] + number,
      channels,
      sampleRateHz: Number(field('Clock')),
      centerHz: Number(field('CenterFrequency')),
    },
    notes: scale === 1 ? [] : [`"${bytes.path}" has a ScalingFactor of ${scale} V, which is not applied.`],
  };
}
