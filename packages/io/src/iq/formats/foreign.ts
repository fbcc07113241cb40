/** Formats that are not read. Their headers would pass for samples, so each is refused with a way to convert it. */
import { type Format, hasMagic, refuseFile } from '../format.js';

const starts =
  (pattern: RegExp) =>
  (head: Buffer): boolean =>
    pattern.test(head.toString('latin1'));
const startsWith =
  (...magics: string[]) =>
  (head: Buffer): boolean =>
    magics.some((magic) => hasMagic(head, magic));

const refused = (matches: Format['matches'], name: string, remedy: (head: Buffer) => string): Format => ({
  matches,
  open: (bytes) => refuseFile(bytes, `is ${name}, not raw samples. ${remedy(bytes.read(0, 32))}`),
});

export const foreignFormats: readonly Format[] = [
  refused(
    (head, { crc32 }) =>
      head.length >= 32 && crc32(head.subarray(0, 28)) === head.readUInt32LE(28) && [16, 24].includes(head[20]),
    "SDRangel's .sdriq",
    (head) =>
      `Drop its header with tail -c +33 IN > OUT.${head[20] === 16 ? 'ci16' : 'ci32'}, whose rate is ${head.readUInt32LE(0)} Hz`,
  ),
  refused(
    starts(/^\{TYPE: ?[A-Z]+-M?WV/),
    'a Rohde & Schwarz waveform (.wv)',
    () => "Convert it to .iq.tar or .npy with Python's RsWaveform",
  ),
  refused(
    (head) => hasMagic(head, '\x09\x07\x02\0') && head.includes('rx_rate') && head.includes('strt'),
    "GNU Radio's file with metadata",
    () => 'Pass it from a File Meta Source to a File Sink',
  ),
  refused(
    startsWith('MATLAB 7.3', '\x89HDF\r\n'),
    'HDF5, as MATLAB v7.3 is',
    () => "Save it with save('iq.mat', 'x', '-v6'), or from h5py with np.save",
  ),
  refused(
    (head) => startsWith('\x28\xb5\x2f\xfd', '7z\xbc\xaf\x27\x1c', 'Rar!\x1a\x07')(head) || starts(/^BZh\d1AY/)(head),
    'compressed with zstd, 7-Zip, RAR or bzip2',
    () => 'Unpack it first',
  ),
  refused(
    starts(/^(fLaC.\0\0"|OggS\0|RIFX.{4}WAVE|FORM.{4}AIF|riff\.\x91|caff\0|\.snd\0)/s),
    'audio (FLAC, Ogg, AIFF, Wave64 or the like)',
    () => 'Convert it: sox IN OUT.wav',
  ),
  refused(starts(/^BLUE(EEEI|IEEE)/), 'a MIDAS BLUE file', () => "Convert it with Python's sigmf package"),
  refused(starts(/^TDSm.\0\0\0/s), "National Instruments' TDMS", () => "Convert it to .npy with Python's npTDMS"),
];
