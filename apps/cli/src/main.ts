#!/usr/bin/env node
import { loadStandalone, needsOrdinaryBuild } from '@ncflow/io/standalone';

if (needsOrdinaryBuild()) await import('./program.js');
else loadStandalone('./program.cjs');
