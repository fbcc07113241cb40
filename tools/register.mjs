// `node --import ./register.mjs script.ts` runs a script against the bundle, with the hooks that load users' blocks.
import { register } from 'node:module';
import '../dist/io/register-loader.js';

register('./build/find-built.mjs', import.meta.url);
