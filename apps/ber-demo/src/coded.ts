/** The same link with NR's LDPC code around it. */
import type { Flowgraph } from '@ncflow/all';

export function withCode(
  { blocks, connections: [[source, ...sender], receiver], ...rest }: Flowgraph,
  code: object,
): Flowgraph {
  const coding = {
    encode: { type: 'ldpc-encoder', ...code },
    demap: { type: 'soft-demapper' },
    decode: { type: 'ldpc-decoder' },
  };
  const connections = [[source, 'encode', ...sender], receiver.toSpliced(-1, 0, 'decode')];
  return { ...rest, blocks: { ...blocks, ...coding }, connections };
}
