/** Where the curve first comes down to the target, with log BER straight between points. NaN if that is not known. */
export function crossing(levelsDb: readonly number[], bers: readonly number[], target: number): number | null {
  const at = bers.findIndex((ber) => !(ber > target));
  if (at < 0) return null;
  if (at === 0) return Number.isNaN(bers[0]) ? Number.NaN : levelsDb[0];
  const [above, below] = [bers[at - 1], bers[at]];
  const share = below === 0 ? 1 - target / above : Math.log(above / target) / Math.log(above / below);
  return levelsDb[at - 1] + share * (levelsDb[at] - levelsDb[at - 1]);
}
