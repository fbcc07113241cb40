import { InputError } from '@ncflow/core';
import { isSink, isSource, type SinkDefinition, sinkResult } from '@ncflow/core/internal';
import { type Node, type Plan, placed } from '@ncflow/flowgraph/internal';
import { locate, refuse } from '@ncflow/validation';
import type { Limits, Settings, SweepPoint } from './options.js';
import { toPlainJson } from './plain-json.js';
import { type Schedule, scheduleOf, trialSymbols } from './schedule.js';
import { byContent, keyOf } from './shared-graph.js';
import { errorCountsOf, hasStopRule, shortfall } from './stop-rule.js';

type Sink = Node & { readonly name: string; readonly definition: SinkDefinition };

const DEFAULT_LIMIT_WITH_RULE = 1e6;

/** Each trial rebuilds its blocks from JSON, and its symbols are counted before it runs. */
function checkRepeatable({ id, definition, written, stream, symbolCount, sampleCount }: Node, { place }: Plan): void {
  const reject = (fault: string, ...path: string[]): never => {
    throw new InputError([place({ block: id, path, message: `${fault}, or use \`ncflow run\`.` })]);
  };
  for (const [name, value] of Object.entries(written))
    toPlainJson(value, (what) => reject(`a sweep cannot pass ${what} to its trials. Give plain JSON`, name));
  if (definition.type === 'iq-source' && (symbolCount ?? sampleCount) === undefined)
    reject('a pipe can be read only once. Save it to a file for a sweep', 'path');
  if (isSource(definition) && stream.link && (symbolCount ?? sampleCount) === undefined)
    reject('a sweep must know how much it sends. Give its kernel a symbolCount, or a file that is not a pipe');
}

/**
 * One point of a sweep. Trials come back in any order, but are merged and judged in their own, so the point stops at
 * the same trial with the same sums however many workers there are.
 */
export class Point {
  readonly nodes: readonly Node[];
  readonly key: string;
  readonly #sinks: readonly Sink[];
  readonly schedule: Schedule;
  readonly #maxSymbols: number;
  /** Trials that have come back before an earlier one. */
  readonly #waiting = new Map<number, { readonly symbols: number; readonly tallies: string }>();
  readonly #tallies = new Map<string, unknown>();
  readonly #issued = { trials: 0, symbols: 0 };
  readonly #merged = { trials: 0, symbols: 0, draws: 0 };
  #shortfall: number = Number.POSITIVE_INFINITY;

  constructor(
    readonly params: Settings,
    readonly plan: Plan,
    readonly limits: Limits,
  ) {
    for (const node of plan.nodes) checkRepeatable(node, plan);
    this.schedule = scheduleOf(plan);
    this.nodes = byContent(plan, this.schedule.isElastic);
    this.#sinks = this.nodes.filter((node): node is Sink => isSink(node.definition));
    this.key = keyOf(plan);
    const { runSymbols, isElastic, firstSymbols } = this.schedule;
    this.#maxSymbols = limits.maxSymbols ?? Math.max(runSymbols, hasStopRule(limits) ? DEFAULT_LIMIT_WITH_RULE : 0);
    this.#checkSinks(isElastic || this.#maxSymbols > firstSymbols);
  }

  #checkSinks(mustMerge: boolean): void {
    const written = this.plan.files.find(({ mode }) => mode === 'write');
    if (written)
      refuse(`every trial of a sweep would write "${written.path}". Remove its sink, or use \`ncflow run\`.`);
    const message = 'a sweep cannot join its trials. Give its definition a merge(a, b), or use `ncflow run`.';
    const problems = this.#sinks.flatMap(({ name, definition }) =>
      mustMerge && !definition.merge ? { block: name, message } : [],
    );
    if (problems.length > 0) throw placed(new InputError(problems), this.plan.place);
  }

  get symbols(): number {
    return this.#merged.symbols;
  }

  /** How many symbols it looks set to take in all. */
  get expectedSymbols(): number {
    return Math.max(this.symbols, Math.min(this.#maxSymbols, this.symbols * this.#shortfall || this.#maxSymbols));
  }

  get stoppedBy(): SweepPoint['stoppedBy'] | undefined {
    if (this.#shortfall <= 1) return this.limits.maxWidth === undefined ? 'errors' : 'width';
    return this.symbols >= this.#maxSymbols ? 'symbols' : undefined;
  }

  /** The trial to run next, if any is wanted. */
  get next(): { readonly trial: number; readonly symbols: number } | undefined {
    const { trials, symbols } = this.#issued;
    if (this.stoppedBy || symbols >= this.#maxSymbols) return undefined;
    return { trial: trials, symbols: trialSymbols(this.schedule, trials, this.#maxSymbols - symbols) };
  }

  /** Notes that the next trial is under way. */
  issue(): void {
    this.#issued.symbols += this.next?.symbols ?? 0;
    this.#issued.trials++;
  }

  accept(trial: number, symbols: number, tallies: string): void {
    this.#waiting.set(trial, { symbols, tallies });
    for (
      let due = this.#waiting.get(this.#merged.trials);
      due && !this.stoppedBy;
      due = this.#waiting.get(this.#merged.trials)
    ) {
      this.#waiting.delete(this.#merged.trials);
      this.#merge(due.symbols, JSON.parse(due.tallies));
    }
  }

  #merge(symbols: number, tallies: Record<string, unknown>): void {
    for (const { name, definition } of this.#sinks) {
      try {
        const sum = this.#tallies.has(name)
          ? definition.merge?.(this.#tallies.get(name), tallies[name])
          : tallies[name];
        if (sum === undefined) throw new Error('its merge(a, b) must return the joined tally.');
        this.#tallies.set(name, sum);
      } catch (error) {
        throw locate(error, name);
      }
    }
    // With no fading, there are no draws to wait for.
    const coherence = Math.max(...this.#sinks.map(({ stream }) => stream.coherenceSymbols ?? 0));
    this.#merged.draws += Math.ceil(symbols / coherence);
    this.#merged.symbols += symbols;
    this.#merged.trials++;
    if (!hasStopRule(this.limits)) return;
    this.#shortfall = shortfall(Object.values(this.results()).flatMap(errorCountsOf), this.#merged.draws, this.limits);
  }

  results(): Record<string, unknown> {
    const sinks = this.#sinks.filter(({ name }) => this.#tallies.has(name));
    const resultOf = ({ name, definition, params, stream }: Sink): unknown =>
      sinkResult(definition, params, this.#tallies.get(name), stream, name);
    return Object.fromEntries(sinks.map((sink) => [sink.name, resultOf(sink) ?? null]));
  }
}
