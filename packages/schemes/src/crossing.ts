/** Where an error rate first comes down to the target, with its log straight between points. NaN if that is not known. */
export function crossing(levelsDb: readonly number[], rates: readonly number[], target: number): number | null {
  const at = rates.findIndex((rate) => !(rate > target));
  if (at < 0) return null;
  if (at === 0) return Number.isNaN(rates[0]) ? Number.NaN : levelsDb[0];
  const [above, below] = [rates[at - 1], rates[at]];
  const share = below === 0 ? 1 - target / above : Math.log(above / target) / Math.log(above / below);
  return levelsDb[at - 1] + share * (levelsDb[at] - levelsDb[at - 1]);
}
