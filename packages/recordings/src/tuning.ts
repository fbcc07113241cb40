/** Whether the power lies where the user put the channel. */
import { bandPower, type Spectrum } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';
import { hertz } from './hertz.js';

interface Band {
  readonly centerHz: number;
  readonly bandwidthHz: number;
}

/** Shares of the strongest band's power, under which the channel is remarked on, or refused. */
const [DOUBTFUL, WRONG] = [0.8, 0.5];
/** Whoever gives a centre may mean a weak signal beside a strong one. */
const WRONG_IF_GIVEN = 0.001;

/** The centre of the power in the band of that width that holds the most. */
function strongestCentre({ frequencyHz, density }: Spectrum, bandwidthHz: number): number {
  const bins = Math.max(1, Math.round(bandwidthHz / (frequencyHz[1] - frequencyHz[0])));
  let [held, most, end] = [0, 0, 0];
  for (const [i, level] of density.entries()) {
    held += level - (density[i - bins] ?? 0);
    if (held > most) [most, end] = [held, i + 1];
  }
  let moment = 0;
  for (let i = Math.max(0, end - bins); i < end; i++) moment += density[i] * frequencyHz[i];
  return moment / most;
}

/** Refuses a channel that clearly misses the signal, and gives a note on one that may. */
export function checkTuning(spectrum: Spectrum, channel: Band, givenHz?: number): string[] {
  const half = channel.bandwidthHz / 2;
  const foundHz = strongestCentre(spectrum, channel.bandwidthHz);
  const [inChannel, found] = [channel.centerHz, foundHz].map((hz) => bandPower(spectrum, hz - half, hz + half));
  if (inChannel >= DOUBTFUL * found) return [];
  const digit = 10 ** Math.round(Math.log10(channel.bandwidthHz / 100));
  const rounded = (hz: number): number => Number((Math.round(hz / digit) * digit).toPrecision(12));
  const where = `the power lies about ${hertz(rounded(foundHz))} from the recording's centre, and the channel at ${hertz(channel.centerHz)}.`;
  const remedy = `To measure it there, give --center ${rounded(foundHz - channel.centerHz + (givenHz ?? 0))}.`;
  if (inChannel >= (givenHz === undefined ? WRONG : WRONG_IF_GIVEN) * found) return [`Most of ${where} ${remedy}`];
  return refuse(
    `${where} ${remedy}${givenHz === undefined ? ' For a weaker signal at the centre, give --center 0.' : ''}`,
  );
}
