/** Starts spectra.ts, which is the demo. Unless users' code must share its modules, the standalone build is quicker. */
import { loadStandalone, needsOrdinaryBuild } from '@ncflow/io/standalone';

if (needsOrdinaryBuild()) await import('./spectra.js');
else loadStandalone('./spectra.cjs');
