/**
 * The twin of src/ldpc/layered.ts, which explains it, on sixteen checks at once. Beliefs have 16 bits, and messages 8.
 * The lanes past a row's last check hold rubbish, which never reaches the others.
 */

const LANES: usize = 16;
/** The bytes of an edge in the schedule. */
const EDGE: usize = 12;

@inline function placeAt(edge: usize, field: usize): usize { return <usize>load<i32>(edge + 4 * field) << 1; }

@inline function boxPlus(a: v128, b: v128, correction: v128, zero: v128): v128 {
  const least = i8x16.min_u(a, b);
  const halfGap = i8x16.avgr_u(i8x16.sub(i8x16.max_u(a, b), least), zero);
  const raised = i8x16.add(least, i8x16.swizzle(correction, i8x16.avgr_u(a, b)));
  return i8x16.sub_sat_u(raised, i8x16.swizzle(correction, halfGap));
}

/** The scratch space has 64 bytes for each sixteen checks: least, rest, signs and all. */
function updateRow(
  table: usize, edges: usize, end: usize, size: usize, beliefs: usize, messages: usize, scratch: usize, inputs: usize,
): void {
  const width = (size + LANES - 1) & ~(LANES - 1);
  const correction = v128.load(table), zero = i8x16.splat(0), certain = i8x16.splat(-1), surest = i8x16.splat(127);

  for (let t: usize = 0; t < width; t += LANES) {
    let least = certain, rest = certain, signs = zero;
    let message = messages + t, input = inputs + 2 * t;
    for (let edge = edges; edge < end; edge += EDGE, message += width, input += 2 * width) {
      const read = beliefs + placeAt(edge, 0) + 2 * t;
      const low = i16x8.sub(v128.load(read), v128.load8x8_s(message));
      const high = i16x8.sub(v128.load(read, 16), v128.load8x8_s(message, 8));
      v128.store(input, low);
      v128.store(input, high, 16);
      const narrow = i8x16.narrow_i16x8_s(low, high);
      const magnitude = i8x16.min_u(i8x16.abs(narrow), surest);
      rest = boxPlus(rest, i8x16.max_u(least, magnitude), correction, zero);
      least = i8x16.min_u(least, magnitude);
      signs = v128.xor(signs, narrow);
    }
    const checks = scratch + 4 * t;
    v128.store(checks, least);
    v128.store(checks, rest, 16);
    v128.store(checks, signs, 32);
    v128.store(checks, boxPlus(rest, least, correction, zero), 48);
  }

  // Backwards, so that a column's second copy is written over the rubbish that follows its first.
  for (let t = width; t > 0; ) {
    t -= LANES;
    const checks = scratch + 4 * t;
    const least = v128.load(checks), signs = v128.load(checks, 32), all = v128.load(checks, 48);
    const toRest = v128.xor(all, v128.load(checks, 16));
    let message = messages + t, input = inputs + 2 * t;
    for (let edge = edges; edge < end; edge += EDGE, message += width, input += 2 * width) {
      const low = v128.load(input), high = v128.load(input, 16);
      const narrow = i8x16.narrow_i16x8_s(low, high);
      const isLeast = i8x16.eq(i8x16.min_u(i8x16.abs(narrow), surest), least);
      const isNegative = i8x16.gt_s(zero, v128.xor(signs, narrow));
      const told = i8x16.sub(v128.xor(v128.xor(all, v128.and(toRest, isLeast)), isNegative), isNegative);
      v128.store(message, told);
      const newLow = i16x8.add(low, i16x8.extend_low_i8x16_s(told));
      const newHigh = i16x8.add(high, i16x8.extend_high_i8x16_s(told));
      const write = beliefs + placeAt(edge, 1) + 2 * t, again = write + 2 * size;
      v128.store(write, newLow);
      v128.store(write, newHigh, 16);
      v128.store(again, newLow);
      v128.store(again, newHigh, 16);
    }
  }
}

function allChecksHold(degrees: usize, edges: usize, rows: usize, size: usize, beliefs: usize): bool {
  for (let row: usize = 0; row < rows; row++) {
    const end = edges + EDGE * load<i32>(degrees + 4 * row);
    for (let t: usize = 0; t < size; t += 8) {
      let signs = i16x8.splat(0);
      for (let edge = edges; edge < end; edge += EDGE) {
        signs = v128.xor(signs, v128.load(beliefs + placeAt(edge, 2) + 2 * t));
      }
      if (i16x8.bitmask(signs) & ((1 << min(<i32>(size - t), 8)) - 1)) return false;
    }
    edges = end;
  }
  return true;
}

export function decodeLdpc(
  correction: usize, degrees: usize, edges: usize, rows: usize, size: usize,
  beliefs: usize, messages: usize, scratch: usize, inputs: usize, maxIterations: i32,
): i32 {
  const width = (size + LANES - 1) & ~(LANES - 1);
  let iterations = 0;
  while (iterations < maxIterations) {
    for (let row: usize = 0, first: usize = 0; row < rows; row++) {
      const next = first + load<i32>(degrees + 4 * row);
      updateRow(correction, edges + EDGE * first, edges + EDGE * next, size, beliefs, messages + first * width, scratch, inputs);
      first = next;
    }
    iterations++;
    if (allChecksHold(degrees, edges, rows, size, beliefs)) break;
  }
  return iterations;
}
