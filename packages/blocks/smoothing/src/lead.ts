/** The parameter by which a transition straddles the join. */
import { type BlockContext, z } from '@ncflow/core/kit';

export const leadSchema = z.int().min(0).optional().meta({
  description: 'How many of those samples come before the join. By default none, or half on a link with a standard',
  unit: 'samples',
});

/** A standard's EVM windows leave equally many samples unseen on each side of the join. */
export function chooseLead(given: number | undefined, length: number, { link, refuse }: BlockContext): number {
  const lead = given ?? (link.standard ? Math.floor(length / 2) : 0);
  if (lead >= length)
    refuse(`it is part of the length, ${length}. Use at most ${length - 1}, or a greater length.`, 'lead');
  return lead;
}
