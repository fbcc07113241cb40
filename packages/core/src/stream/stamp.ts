import { type Batch, type Chunk, dataLength, type Stream, type TagName, withTags } from './chunk.js';

function checkShape({ kind, stream, data, firstSymbol, symbolCount, tags }: Chunk): void {
  const array = kind === 'bits' ? Uint8Array : Float64Array;
  if (!(data instanceof array) || !Number.isInteger(symbolCount)) {
    throw new Error(`it must return { data: ${array.name}, symbolCount }, such as { ...chunk, data }.`);
  }
  const isLoose = kind === 'samples' && symbolCount === 0 && data.length % 2 === 0;
  const expected = stream.link ? dataLength(kind, stream.link, firstSymbol, symbolCount) : 0;
  if (!isLoose && data.length !== expected) {
    throw new Error(
      `it returned ${data.length} numbers for ${symbolCount} symbols of ${kind}, which take ${expected}.`,
    );
  }
  const lost = symbolCount > 0 && stream.tags.find((tag) => tags[tag] === undefined);
  if (lost) throw new Error(`it returned no tag "${lost}". Pass tags on, as { ...chunk, data } does.`);
}

/** A NaN would otherwise turn into plausible bits at the demapper. */
function checkFinite({ data, firstSymbol }: Chunk): void {
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i])) throw new Error(`it returned ${data[i]} in the chunk at symbol ${firstSymbol}.`);
  }
}

/** Makes chunks of one kernel's batches, and stops at the kernel that gets them wrong. */
export function createStamper(
  stream: Stream,
  start: number,
  isTrusted: boolean,
  drops: readonly string[] = [],
): (batch: Batch) => Chunk {
  let next = start;
  const untrue = ['ifftPoints', ...drops].filter((tag) => !stream.tags.includes(tag as TagName));
  const blanks = Object.fromEntries(untrue.map((tag) => [tag, undefined]));
  return ({ data, symbolCount, firstSymbol = next, tags = {} }) => {
    const kept = untrue.some((tag) => tags[tag] !== undefined) ? withTags(tags, blanks) : tags;
    const chunk = { kind: stream.kind, stream, firstSymbol, symbolCount, data, tags: kept };
    checkShape(chunk);
    if (!isTrusted && stream.kind !== 'bits') checkFinite(chunk);
    next = firstSymbol + symbolCount;
    return chunk;
  };
}
