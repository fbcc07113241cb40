import { defineBlock, z } from 'ncflow';

export const clipper = defineBlock({
  type: 'clipper',
  description: 'Limits I and Q, each by itself.',
  input: 'samples',
  output: 'samples',
  params: { limit: z.number().positive().default(0.6).meta({ description: 'The largest value let through' }) },
  create: ({ limit }) => ({
    process: (chunk) => ({ ...chunk, data: chunk.data.map((value) => Math.max(-limit, Math.min(limit, value))) }),
  }),
});

export const powerSink = defineBlock({
  type: 'power-sink',
  description: 'Measures the mean power.',
  input: 'samples',
  create() {
    const tally = { energy: 0, samples: 0 };
    return {
      process({ data }) {
        for (const value of data) tally.energy += value * value;
        tally.samples += data.length / 2;
      },
      flush: () => tally,
    };
  },
  merge: (a, b) => ({ energy: a.energy + b.energy, samples: a.samples + b.samples }),
  result: ({ energy, samples }) => ({ powerDb: 10 * Math.log10(energy / samples) }),
});
