/** Numbers as spreadsheets write them: with either decimal mark, grouped thousands and a unit. */

export type DecimalMark = '.' | ',';

export interface NumberCell {
  /** With the sign, and any points and commas. */
  readonly digits: string;
  readonly exponent: number;
  readonly unit: string;
}

const CELL = /^([-+]?[.,]?\d[\d.,]*)(?:e([-+]?\d+))?\s*([kMG]|[kMG]?Hz|dB[a-z/]*)?$/i;

export function splitNumber(text: string): NumberCell | undefined {
  const plain = text
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(/[−–]/g, '-')
    .replace(/(?<=(?<![\d.,])\d{1,3})[ '’_](?=\d{3}(?!\d))/g, '');
  const [, digits, exponent = 0, unit = ''] = plain.match(CELL) ?? [];
  return digits === undefined ? undefined : { digits, exponent: Number(exponent), unit };
}

const SPELLINGS: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?$/,
  ',': /^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};

/** The decimal marks under which it is a number: both for 15 and for 1,500, and one for 1,5. */
export const marksOf = ({ digits }: NumberCell): DecimalMark[] =>
  (['.', ','] as const).filter((mark) => SPELLINGS[mark].test(digits));

/** Its value times 10^power, with no rounding error from the product. */
export function numberIn({ digits, exponent }: NumberCell, mark: DecimalMark, power = 0): number {
  return Number(`${digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.')}e${exponent + power}`);
}
