// A code of your own: each bit is sent several times. Try it in place of the LDPC code:
//   ncflow run examples/coded.json --plugin examples/my-code.ts --set encode=repeater --set decode=combiner
import { type Code, decoderKernel, defineBlock, encoderKernel, z } from 'ncflow';

const repetition = (k: number, n: number): Code => ({
  name: 'repetition',
  k,
  n,
  encode(message, out) {
    for (let i = 0; i < n; i++) out[i] = message[i % k];
  },
  decode(llrs, out) {
    for (let bit = 0; bit < k; bit++) {
      let sum = 0;
      for (let i = bit; i < n; i += k) sum += llrs[i];
      out[bit] = Number(sum < 0);
    }
  },
});

export const repeater = defineBlock({
  type: 'repeater',
  description: 'Repeats each k bits until there are n.',
  input: 'bits',
  output: 'bits',
  params: { k: z.int().min(1).default(100), n: z.int().min(1).default(300) },
  create: ({ k, n }, context) => encoderKernel(repetition(k, n), context),
});

export const combiner = defineBlock({
  type: 'combiner',
  description: "Adds up the soft bits of a repeater's copies.",
  input: 'soft-bits',
  output: 'bits',
  create(_, context) {
    const { k, n } = context.stream.code ?? context.refuse('it needs a repeater before it.');
    return decoderKernel(repetition(k, n), context);
  },
});
