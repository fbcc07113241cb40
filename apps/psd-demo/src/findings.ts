/** What the table of levels says, in words. */
import { type DemoFlags, inWords } from '@ncflow/command';
import { precoderLabel, smootherLabel } from './labels.js';

/** Close to the band, and well away from it. */
const [NEAR_MHZ, FAR_MHZ] = [2.1, 6];

function gap(db: number, digits: number): string {
  const size = Math.abs(db).toFixed(digits);
  return Number(size) === 0 ? 'about level' : `${size} dB ${db < 0 ? 'lower' : 'higher'}`;
}

/** `levelOf` is in dBr. The paper's schemes are judged at the highest N and L, and every other one is named. */
export function psdFindings(
  labels: readonly string[],
  levelOf: (label: string, megahertz: number) => number,
  { orders, lengths }: Pick<DemoFlags, 'orders' | 'lengths'>,
  isExact: boolean,
): string[] {
  const [plain] = labels;
  const order = Math.max(...orders);
  const smoother = smootherLabel(order, Math.max(...lengths));
  const over = (label: string, base: string, megahertz: number, digits = 0): string =>
    gap(levelOf(label, megahertz) - levelOf(base, megahertz), digits);
  const nearAndFar = (label: string, base: string, digits = 0): string =>
    `${over(label, base, FAR_MHZ, digits)} at ${FAR_MHZ} MHz and ${over(label, base, NEAR_MHZ, digits)} at ${NEAR_MHZ} MHz`;
  const papers = orders.flatMap((N) => [
    precoderLabel(N),
    ...[...lengths, 'full' as const].map((L) => smootherLabel(N, L)),
  ]);
  const others = labels.slice(1).filter((label) => !papers.includes(label));
  const leak = levelOf(plain, FAR_MHZ).toFixed(0).replace('-', '−');
  return [
    `${isExact ? 'At' : 'In this run, at'} ${FAR_MHZ} MHz from the carrier plain OFDM leaks ${leak} dBr, and the ${inWords(smoother)} is ${over(smoother, plain, FAR_MHZ)}.`,
    `Against the N-continuous precoder of the same N, that smoother is ${nearAndFar(smoother, precoderLabel(order), isExact ? 1 : 0)}, by the band's edge.`,
    `Against plain OFDM: ${others.map((label) => `${inWords(label)} is ${nearAndFar(label, plain)}`).join('; ')}.`,
  ];
}
