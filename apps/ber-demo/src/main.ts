/** Starts error-rates.ts, which is the demo. Unless users' code must share its modules, the standalone build is quicker. */
import { loadStandalone, needsOrdinaryBuild } from '@ncflow/io/standalone';
import type * as Demo from './error-rates.js';

const demo = needsOrdinaryBuild()
  ? await import('./error-rates.js')
  : (loadStandalone('./error-rates.cjs') as typeof Demo);
await demo.runDemo(new URL('../flowgraph.json', import.meta.url));
