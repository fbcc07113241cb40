const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const codePoint = (i: number): number => view.getUint32(4 * i, isLittleEndian);
  const character = (code: number): string => (code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code));
  return Array.from({ length: bytes.length >> 2 }, (_, i) => character(codePoint(i))).join('');
}

/**
 * Text as editors and shells save it: UTF-8, 16 or 32, with or without a byte-order mark. JSON starts with an ASCII
 * character, so its zero bytes give the encoding away. Bytes that fit no encoding become U+FFFD.
 */
export function decodeText(bytes: Uint8Array): string {
  if (startsWith(bytes, 0, 0)) return decodeUtf32(bytes, false);
  if (bytes[2] === 0 && bytes[3] === 0) return decodeUtf32(bytes, true);
  if (startsWith(bytes, 0xff, 0xfe) || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(bytes, 0xfe, 0xff) || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}
