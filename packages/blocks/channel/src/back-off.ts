import { type BlockContext, type Stream, z } from '@ncflow/core';

export const backOffSchema = z.number().min(-100).max(200);

export const inputPowerSchema = z.number().min(-300).max(300).optional().meta({
  description: "The mean |x|² that the back-off counts from. By default, the link's: used subcarriers over fftSize",
  unit: 'dB',
});

/** What `inputPowerDb` stands at when it is not given. */
export const nominalPowerDb = ({ kind, link, pointPower = 1 }: Stream): number =>
  link ? 10 * Math.log10(pointPower * (kind === 'samples' ? link.carriers.length / link.fftSize : 1)) : 0;

/** The power `backOffDb` above the input's nominal mean. A measured mean would depend on how the input is cut. */
export function ceilingPower(backOffDb: number, inputPowerDb: number | undefined, context: BlockContext): number {
  if (inputPowerDb !== undefined) return 10 ** ((inputPowerDb + backOffDb) / 10);
  const link =
    context.stream.link ??
    context.refuse('missing. With no link, give the mean power of the samples, in dB.', 'inputPowerDb');
  context.settle({ inputPowerDb: nominalPowerDb(context.stream) });
  return (10 ** (backOffDb / 10) * link.carriers.length * (context.stream.pointPower ?? 1)) / link.fftSize;
}
