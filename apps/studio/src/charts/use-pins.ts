/** Curves of earlier flowgraphs, kept to compare with. They are stored in the browser, to survive a reload. */
import { z } from '@ncflow/core';
import { useEffect, useState } from 'react';

export const MAX_PINS = 6;
const STORAGE_KEY = 'ncflow-studio-pins-v1';
/** Browsers keep about five million characters for a site, and the flowgraph matters more. */
const MAX_STORED = 2e6;

/** JSON writes a gap in a curve as null. */
const level = z.union([z.number(), z.null().transform(() => Number.NaN)]);
const curveSchema = z
  .object({
    /** It is drawn in the charts that have this x axis. */
    axis: z.object({ label: z.string(), unit: z.string().optional() }),
    role: z.enum(['spectrum', 'errors']),
    x: z.array(z.number()).readonly(),
    y: z.array(level).readonly(),
    intervals: z
      .array(z.tuple([level, level]).readonly())
      .readonly()
      .optional(),
  })
  .refine(({ x, y, intervals = x }) => y.length === x.length && intervals.length === x.length);
const pinSchema = z.object({ label: z.string(), curves: z.array(curveSchema) });
const storedSchema = z.object({ version: z.literal(1), pins: z.array(z.unknown()).max(MAX_PINS) });

export type Pin = z.output<typeof pinSchema>;

function restore(): { readonly pins: readonly Pin[]; readonly isDamaged?: boolean } {
  let text: string | null = null;
  try {
    text = localStorage.getItem(STORAGE_KEY);
    const stored = storedSchema.parse(JSON.parse(text ?? '')).pins;
    const pins = stored.flatMap((pin) => pinSchema.safeParse(pin).data ?? []);
    return { pins, isDamaged: pins.length < stored.length };
  } catch {
    return { pins: [], isDamaged: text !== null };
  }
}

/** Stores as many as fit, from the oldest on, and gives their number. */
function store(pins: readonly Pin[]): number {
  const text = JSON.stringify({ version: 1, pins });
  try {
    if (text.length > MAX_STORED) return store(pins.slice(0, -1));
    localStorage.setItem(STORAGE_KEY, text);
    return pins.length;
  } catch {
    return pins.length > 0 ? store(pins.slice(0, -1)) : 0;
  }
}

export function usePins(notify: (message: string) => void): [readonly Pin[], (pins: readonly Pin[]) => void] {
  const [restored] = useState(restore);
  const [pins, setPins] = useState(restored.pins);
  useEffect(() => {
    if (!restored.isDamaged) return;
    notify('Some pinned curves were damaged in this browser’s storage, and are gone.');
    store(restored.pins);
  }, [restored, notify]);

  function change(next: readonly Pin[]): void {
    setPins(next);
    const unsaved = next.slice(store(next)).map(({ label }) => `"${label}"`);
    if (unsaved.length > 0) notify(`This browser has no room to keep ${unsaved.join(' and ')} over a reload.`);
  }
  return [pins, change];
}
