import { seedSchema } from '@ncflow/core/internal';
import type { Report, Table } from '@ncflow/report/internal';
import { alongside } from '@ncflow/schemes/internal';
import { parseParams } from '@ncflow/validation';
import { asPrinted, withPaperMatrix } from './as-printed.js';
import { claimsTable, type JudgedClaim, judge } from './claim.js';
import { figure2 } from './figure-2.js';
import { figure4 } from './figure-4.js';
import { figure5 } from './figure-5.js';
import { figure6 } from './figure-6.js';
import { figure7 } from './figure-7.js';
import { figure8 } from './figure-8.js';
import { FULL, QUICK, type Setup, untracked } from './setup.js';
import { computeSpectra, simulateSpectra } from './spectra.js';
import { table1 } from './table-1.js';

export interface ReproduceOptions extends Omit<Setup, 'budget' | 'signal'>, Partial<Pick<Setup, 'budget'>> {
  readonly quick?: boolean;
}

export interface Reproduction {
  readonly claims: readonly JudgedClaim[];
  /** The claims, as the report opens with them. */
  readonly table: Table;
  readonly report: Report;
}

const INTRO = `The results of Wei, Dan, Xiao, Xiang and Li, "Improved N-continuous OFDM for 5G Wireless Communications" (arXiv:1601.04795), computed on its link: 256 subcarriers of 16-QAM, 15 kHz apart, with an FFT of 2048 and a CP of 144.

The paper's NC-OFDM is here the N-continuous precoder, its low-interference scheme the N-continuous smoother, and its TD-NC-OFDM that smoother at full length.

The results follow the paper's text and have not been compared with its curves. The criteria are ncflow's, and so are the values of N and L that the text does not name. All figures use the smoother with its two corrections: the sign in (12), and the window's derivatives in (13).`;

export async function reproduce({ quick, ...options }: ReproduceOptions): Promise<Reproduction> {
  parseParams(seedSchema, options.seed, ['seed']);
  const setup = { budget: quick ? QUICK : FULL, ...options };
  const [simulated, spectra] = await alongside(
    (controls) => simulateSpectra({ ...setup, ...controls }),
    () => computeSpectra(withPaperMatrix(setup.budget), setup),
    setup.track ?? untracked,
  );
  const findings = [
    await figure2(setup),
    await figure5(setup),
    asPrinted(spectra, setup),
    figure4(simulated, setup),
    await figure6(setup),
    figure7(spectra, setup),
    await figure8(setup),
    await table1(setup),
  ];
  const claims = findings.flatMap((found) => found.claims).map(judge);
  const table = claimsTable(claims);
  const text = 'A claim holds if every number meets its criterion, and holds in part if some do.';
  const run = quick ? 'This is a quick run, on few symbols: a verdict near its limit may differ in a full one.' : '';
  const report = {
    title: 'Improved N-continuous OFDM, reproduced',
    intro: `${INTRO}\n\nThe seed is ${setup.seed}. ${run}`,
    sections: [
      { name: 'claims', heading: "The paper's claims", text, table },
      ...findings.flatMap(({ sections }) => sections),
    ],
  };
  return { claims, table, report };
}
