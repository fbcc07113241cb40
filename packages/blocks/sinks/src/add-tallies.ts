/** Merges two tallies whose every field is a sum, or a list of sums. */
export function addTallies<Tally extends object>(a: Tally, b: Tally): Tally {
  const sums = Object.entries(a).map(([name, value]) => {
    const other = b[name as keyof Tally];
    return [name, Array.isArray(value) ? value.map((item, i) => item + (other as number[])[i]) : value + other];
  });
  return Object.fromEntries(sums);
}
