import { table } from '../markdown.js';
import { execute, median, type Program, timePrograms } from './measure.js';
import { type Settings, times, whole } from './section.js';

export interface Entrant {
  readonly name: string;
  /** Chosen so that all run about equally long, and start-up weighs alike on each. */
  readonly symbols: number;
  program(symbols: number): Program | undefined;
}

export interface Race {
  readonly title: string;
  readonly cores: number;
  /** The others' speeds are given against the first. */
  readonly entrants: readonly Entrant[];
}

/** A run so short that it is all start-up. */
const FEW = 10;

async function rowsOf({ title, cores, entrants }: Race, { rounds, sized }: Settings): Promise<string[][]> {
  const present = entrants.filter(({ program }) => program(FEW));
  const programs = present.flatMap(({ program, symbols }) =>
    [FEW, sized(symbols)].map((count) => ({ ...(program(count) as Program), cores })),
  );
  // An untimed run fills the file cache, and lets FFTW store its plans.
  for (const { program } of present) await execute(program(FEW) as Program);
  const seconds = await timePrograms(programs, rounds);
  const results = present.map(({ name, symbols }, i) => {
    const [count, startUp, runs] = [sized(symbols), median(seconds[2 * i]), seconds[2 * i + 1]];
    const work = median(runs) - startUp;
    // Start-up varies too much to be taken from a run that is little longer.
    const netSpeed = work > startUp ? (count - FEW) / work : Number.NaN;
    return { name, count, startUp, runs, speed: count / median(runs), netSpeed };
  });
  const first = present[0] === entrants[0] ? results[0] : undefined;
  return results.map(({ name, count, startUp, runs, speed, netSpeed }, i) => [
    i === 0 ? title : '',
    name,
    whole(count),
    `${median(runs).toFixed(1)} (${Math.min(...runs).toFixed(1)}–${Math.max(...runs).toFixed(1)})`,
    startUp.toFixed(2),
    whole(speed),
    ...(first && i > 0 ? [times(speed / first.speed), times(netSpeed / first.netSpeed)] : ['', '']),
  ]);
}

export async function runRaces(races: readonly Race[], settings: Settings): Promise<string[]> {
  const rows: string[][] = [];
  for (const race of races) rows.push(...(await rowsOf(race, settings)));
  const head = ['Task', 'Program', 'Symbols', 'Seconds (range)', 'Start-up', 'Symbols/s'];
  return [
    table([...head, 'Speed, whole process', 'Speed, less start-up'], rows),
    `Speeds are against the first row of each task. Start-up is the seconds that the same command takes for ${FEW} symbols.`,
  ];
}
