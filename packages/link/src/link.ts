import { bitsPerPoint, type LinkFields, type Modulation } from './fields.js';
import { placePilots } from './pilots.js';

/** An OFDM numerology, checked, with what follows from it. Make one with `createLink`. */
export class Link implements LinkFields {
  readonly fftSize: number;
  readonly cpLength: number | readonly number[];
  readonly subcarriers: readonly (readonly number[])[];
  readonly spacingHz: number;
  readonly modulation: Modulation;
  readonly channelSpacingHz?: number;
  readonly measurementBandwidthHz?: number;
  readonly pilots?: number | readonly number[];
  readonly standard?: LinkFields['standard'];
  readonly powerDbm?: number;
  readonly #cpPattern: readonly number[];
  readonly #carriers: readonly number[];
  readonly #roles: ReturnType<typeof placePilots>;
  /** Where each symbol of the CP pattern starts, and then where the pattern ends. */
  readonly #starts: number[] = [0];

  /** @internal */
  constructor(fields: LinkFields) {
    this.fftSize = fields.fftSize;
    this.cpLength = fields.cpLength;
    this.subcarriers = fields.subcarriers;
    this.spacingHz = fields.spacingHz;
    this.modulation = fields.modulation;
    this.channelSpacingHz = fields.channelSpacingHz;
    this.measurementBandwidthHz = fields.measurementBandwidthHz;
    this.#cpPattern = [fields.cpLength].flat();
    this.#carriers = fields.subcarriers
      .flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i))
      .sort((a, b) => a - b);
    this.pilots = fields.pilots;
    this.standard = fields.standard;
    this.powerDbm = fields.powerDbm;
    this.#roles = placePilots(this.#carriers, fields.pilots);
    for (const [i, cp] of this.#cpPattern.entries()) this.#starts.push(this.#starts[i] + cp + this.fftSize);
  }

  /** The index k of each used subcarrier, ascending: the order in which points fill them. */
  get carriers(): readonly number[] {
    return this.#carriers;
  }

  /** Those of `carriers` that carry pilots. */
  get pilotCarriers(): readonly number[] {
    return this.#roles.pilots;
  }

  /** Those of `carriers` that carry bits. */
  get dataCarriers(): readonly number[] {
    return this.#roles.data;
  }

  /** `cpLength` as a list, also when it is one number. */
  get cpPattern(): readonly number[] {
    return this.#cpPattern;
  }

  get bitsPerPoint(): number {
    return bitsPerPoint[this.modulation];
  }

  get bitsPerSymbol(): number {
    return this.bitsPerPoint * this.#roles.data.length;
  }

  get sampleRateHz(): number {
    return this.fftSize * this.spacingHz;
  }

  /** The CP length of the symbol with that index. */
  cpAt(symbol: number): number {
    return this.#cpPattern[symbol % this.#cpPattern.length];
  }

  /** How many samples, CPs included, that run of symbols takes. */
  sampleCount(firstSymbol: number, symbolCount: number): number {
    const period = this.#cpPattern.length;
    const start = (symbol: number): number =>
      Math.floor(symbol / period) * this.#starts[period] + this.#starts[symbol % period];
    return start((firstSymbol % period) + symbolCount) - start(firstSymbol % period);
  }
}
