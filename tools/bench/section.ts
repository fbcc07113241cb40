export interface Settings {
  readonly rounds: number;
  readonly isQuick: boolean;
  /** A built checkout of another version. */
  readonly against?: string;
  /** The length of a run, given its full length: shorter with --quick. */
  sized(symbols: number): number;
}

export interface Section {
  readonly title: string;
  /** Paragraphs and tables of Markdown. */
  run(settings: Settings): Promise<string[]>;
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
export const times = (ratio: number): string => (Number.isNaN(ratio) ? 'too short' : `${ratio.toFixed(2)}×`);
