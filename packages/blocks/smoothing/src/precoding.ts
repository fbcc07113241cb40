import { multiplyAdd } from '@ncflow/dsp';
import { type Join, JumpMeter } from './join.js';

/** Writes a symbol's precoded points to `out`, and returns the weights of what it added. */
export type Precode = (points: Float64Array, symbol: number, out: Float64Array) => Float64Array;

/** The recursion (6) as two thin products: x̄_i = x_i + ΦᴴQ (Qᴴ x̄_{i−1} − QᴴΦ x_i). The first symbol is unchanged. */
export function createPrecoding(join: Join): Precode {
  const meter = new JumpMeter(join);
  let isFirst = true;
  return (points, symbol, out) => {
    const weights = meter.jumpTo(points, symbol);
    if (isFirst) weights.fill(0);
    isFirst = false;
    out.set(points);
    meter.endWith(multiplyAdd(join.starts[symbol % join.starts.length], weights, out));
    return weights;
  };
}
