/** worker.ts from the standalone build, for a thread that has no user's code to share modules with. */
import { loadStandalone } from '@ncflow/io/standalone';
import type runTask from './worker.js';

export default loadStandalone('./worker.cjs') as typeof runTask;
