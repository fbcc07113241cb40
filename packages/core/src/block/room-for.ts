/** A chart's range for these values, with room at its ends: the frame would hide an error bar that lies on it. */
export function roomFor(values: readonly number[]): [number, number] | undefined {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const room = 0.03 * (most - least);
  return room > 0 ? [least - room, most + room] : undefined;
}
