import { simd } from '../simd/kernels.js';
import type { Workspace } from '../simd/workspace.js';
import { CORRECTION, LANES, type Schedule, SUREST } from './schedule.js';

/** Updates the beliefs, row by row, until all checks hold or the iterations run out. Gives the iterations used. */
export function propagate(schedule: Schedule, beliefs: Int16Array, maxIterations: number): number {
  const space = simd();
  if (space) return propagateInKernel(space, schedule, beliefs, maxIterations);
  const messages = new Int8Array((schedule.edges.length / 3) * schedule.liftingSize);
  let iterations = 0;
  while (iterations < maxIterations) {
    iterate(schedule, beliefs, messages);
    iterations++;
    if (allChecksHold(schedule, beliefs)) break;
  }
  return iterations;
}

function propagateInKernel(space: Workspace, schedule: Schedule, beliefs: Int16Array, maxIterations: number): number {
  const { liftingSize: size, degrees, edges } = schedule;
  const width = LANES * Math.ceil(size / LANES);
  const bytes = new Uint8Array(beliefs.buffer);
  const { decodeLdpc } = space.begin();
  const tables = [space.table(CORRECTION), space.table(degrees), space.table(edges)] as const;
  const beliefsAt = space.put(bytes);
  const messages = space.reserve((edges.length / 3) * width);
  space.clear(messages, (edges.length / 3) * width);
  const scratch = space.reserve(4 * width);
  const inputs = space.reserve(2 * MAX_DEGREE * width);
  const used = decodeLdpc(...tables, degrees.length, size, beliefsAt, messages, scratch, inputs, maxIterations);
  space.take(beliefsAt, bytes);
  return used;
}

const MAX_DEGREE = 19;
/** A magnitude so far above any other that a ⊞ CERTAIN = a. */
const CERTAIN = 255;

const correction = Uint8Array.from({ length: CERTAIN + 1 }, (_, half) => CORRECTION[half] ?? 0);

/** a ⊞ b = min(a, b) + ln(1 + e^−(a + b)) − ln(1 + e^−|a − b|): how sure the sum of two bits is. */
function boxPlus(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return Math.max(0, ((a + b - gap) >> 1) + correction[(a + b + 1) >> 1] - correction[(gap + 1) >> 1]);
}

const magnitudeOf = (belief: number): number => Math.min(Math.abs(belief), SUREST);

const inputs = new Int16Array(MAX_DEGREE * 384);

/**
 * The approximate min* rule of Jones, Vallés, Smith and Villasenor (2003): a check tells its least sure bit the ⊞ of
 * the rest, as sum-product does, and tells the rest the ⊞ of all.
 */
function iterate({ liftingSize: size, degrees, edges }: Schedule, beliefs: Int16Array, messages: Int8Array): void {
  let first = 0;
  for (const degree of degrees) {
    for (let i = 0; i < degree; i++) {
      const [read, old] = [edges[3 * (first + i)], (first + i) * size];
      for (let t = 0; t < size; t++) inputs[t * degree + i] = beliefs[read + t] - messages[old + t];
    }
    for (let t = 0; t < size; t++) {
      let least = CERTAIN;
      let rest = CERTAIN;
      let signs = 0;
      for (let i = 0; i < degree; i++) {
        const input = inputs[t * degree + i];
        const magnitude = magnitudeOf(input);
        const gap = Math.abs(least - magnitude);
        least = (least + magnitude - gap) >> 1;
        rest = boxPlus(rest, least + gap);
        signs ^= input;
      }
      const all = boxPlus(rest, least);
      for (let i = 0; i < degree; i++) {
        const input = inputs[t * degree + i];
        const message = (magnitudeOf(input) === least ? rest : all) * (((signs ^ input) >> 31) | 1);
        const write = edges[3 * (first + i) + 1] + t;
        messages[(first + i) * size + t] = message;
        beliefs[write] = beliefs[write + size] = input + message;
      }
    }
    first += degree;
  }
}

function allChecksHold({ liftingSize: size, degrees, edges }: Schedule, beliefs: Int16Array): boolean {
  let first = 0;
  for (const degree of degrees) {
    for (let t = 0; t < size; t++) {
      let signs = 0;
      for (let i = first; i < first + degree; i++) signs ^= beliefs[edges[3 * i + 2] + t];
      if (signs < 0) return false;
    }
    first += degree;
  }
  return true;
}
