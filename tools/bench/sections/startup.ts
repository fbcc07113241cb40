import { table } from '../../markdown.js';
import { median, timePrograms } from '../measure.js';
import { BER, ncflowRun, ncflowSweep } from '../ncflow.js';
import { gnuRadio, numPy } from '../peers.js';
import type { Section } from '../section.js';

const SYMBOLS = 10;

export const startup: Section = {
  title: 'Start-up',
  async run({ rounds }) {
    const entrants = [
      { name: '`ncflow run`', program: ncflowRun(BER, SYMBOLS) },
      { name: '`ncflow sweep`, 2 workers', program: ncflowSweep(BER, SYMBOLS, 2) },
      ...[gnuRadio, numPy].map((peer) => ({ name: peer.name, program: peer.program('ber', SYMBOLS, [20]) })),
      { name: 'Node with an empty script', program: { command: [process.execPath, '--eval', '0'] } },
    ].flatMap(({ program, ...rest }) => (program ? [{ ...rest, ...program }] : []));
    const seconds = (await timePrograms(entrants, 2 * rounds + 1)).map(median);
    const rows = entrants.map(({ name }, i) => [name, seconds[i].toFixed(2)]);
    return [`The BER chain on ${SYMBOLS} symbols.`, table(['Program', 'Seconds'], rows)];
  },
};
