/** The finished trials of a sweep, kept in its folder. The format is in docs/long-sweeps.md. */
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Problem } from '@ncflow/core';
import { memoize } from '@ncflow/dsp';
import { checkWritable, isSameFile } from '@ncflow/io/internal';
import { messageOf, RunError, refuse } from '@ncflow/validation';
import { JOURNAL_FILE } from '../folder.js';
import { errorCountsOf } from '../stop-rule.js';
import type { SweepRecord } from './differences.js';
import { FIRST_PARAMETERS } from './first-parameters.js';
import { type Lock, lockFolder } from './lock.js';
import { type Place, RecordFile } from './record-file.js';

const HEADER = { format: 'ncflow-sweep-journal', formatVersion: 1 } as const;

interface Trial {
  readonly trial: number;
  readonly symbols: number;
}

interface TrialRecord extends Trial {
  /** By point, its sinks' tallies. */
  readonly tallies: Readonly<Record<string, unknown>>;
}

export class Journal {
  readonly path: string;
  /** The sweeps that have written to it before. */
  readonly earlier: SweepRecord[] = [];
  readonly #witnesses = new Map<string, Trial & { readonly erring: number }>();
  readonly #file: RecordFile;
  readonly #lock: Lock;
  readonly #places = new Map<string, Place[]>();
  /** What must be written before the first new trial. Until then the file stays as it was found. */
  #preamble: object[];

  constructor(
    folder: string,
    readonly sweep: SweepRecord,
    inputs: readonly string[],
    onWarning: (warning: Problem) => void,
  ) {
    this.path = join(folder, JOURNAL_FILE);
    checkWritable(this.path);
    if (inputs.some((input) => isSameFile(input, this.path)))
      refuse(`"${this.path}" is an input, and the journal would overwrite it.`);
    this.#lock = this.#writing(() => {
      mkdirSync(folder, { recursive: true });
      return lockFolder(folder);
    });
    try {
      this.#file = this.#writing(() => new RecordFile(this.path));
      this.#preamble = [...(this.#load(onWarning) ? [] : [HEADER]), { sweep: { ...sweep, isFused: this.isFused } }];
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** It keeps the route on which it began. */
  get isFused(): boolean {
    return (this.earlier[0] ?? this.sweep).isFused ?? false;
  }

  reject(difference: string): never {
    refuse(
      `"${this.path}" is the journal of another sweep: ${difference}. Nothing was changed. Undo that difference to carry on, or choose another folder.`,
    );
  }

  /** Indexes the file, and says whether it has been begun. */
  #load(onWarning: (warning: Problem) => void): boolean {
    let [count, damaged] = [0, 0];
    for (const { record, ...place } of this.#file.lines()) {
      if (count++ === 0) this.#checkHeader(record);
      else if (!record) damaged++;
      else if (record.sweep) this.earlier.push({ parameters: FIRST_PARAMETERS, ...record.sweep } as SweepRecord);
      else {
        const { trial, symbols, tallies } = record as unknown as TrialRecord;
        const key = `${trial}/${symbols}`;
        for (const [point, bySink] of Object.entries(tallies)) {
          const erring = Object.values(bySink as object).filter((tally) =>
            errorCountsOf(tally).some(({ errors }) => errors),
          ).length;
          if (erring > (this.#witnesses.get(point)?.erring ?? -1))
            this.#witnesses.set(point, { trial, symbols, erring });
        }
        this.#places.set(key, [...(this.#places.get(key) ?? []), place]);
      }
    }
    if (damaged > 0)
      onWarning({ file: this.path, message: `${damaged} of its records are damaged. Their trials will run again.` });
    // With no whole line, it is ours only if it is the start of a header.
    if (count === 0 && !JSON.stringify(HEADER).startsWith(readFileSync(this.path, 'latin1').slice(0, 30)))
      this.#checkHeader(undefined);
    return count > 0;
  }

  #checkHeader(record: Record<string, unknown> | undefined): void {
    if (record?.format !== HEADER.format)
      refuse(`"${this.path}" is not a sweep's journal. Move it, or choose another folder.`);
    if (record.formatVersion !== HEADER.formatVersion) {
      refuse(
        `"${this.path}" has format version ${record.formatVersion}, and this ncflow reads ${HEADER.formatVersion}. Upgrade ncflow.`,
      );
    }
  }

  readonly #recordsOf = memoize(
    (key: string) => (this.#places.get(key) ?? []).map((place) => this.#file.read(place) as TrialRecord),
    4,
  );

  /** The trial by which to check a point: the first in which most sinks met errors, as any two releases may meet none. */
  witnessOf(point: string): Trial | undefined {
    return this.#witnesses.get(point);
  }

  /** The JSON text of a point's tallies in that trial, if an earlier sweep ran it. */
  find(point: string, trial: number, symbols: number): string | undefined {
    const record = this.#recordsOf(`${trial}/${symbols}`).find(({ tallies }) => Object.hasOwn(tallies, point));
    return record && JSON.stringify(record.tallies[point]);
  }

  add(trial: number, symbols: number, tallies: readonly (readonly [point: string, json: string])[]): void {
    const fields = tallies.map(([point, json]) => `"${point}":${json}`);
    this.#lock.check();
    this.#writing(() => {
      for (; this.#preamble.length > 0; this.#preamble.shift()) this.#file.append(JSON.stringify(this.#preamble[0]));
      this.#file.append(`{"trial":${trial},"symbols":${symbols},"tallies":{${fields}}}`);
    });
  }

  #writing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new RunError(
        `cannot write "${this.path}": ${messageOf(error)}. The trials so far are kept: make room, and run the same command again.`,
      );
    }
  }

  close(): void {
    this.#file?.close();
    this.#lock.release();
  }
}
