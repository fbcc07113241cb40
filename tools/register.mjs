// `node --import ./register.mjs script.ts` runs a script through ts-node, with the hooks that load users' blocks.
import '../packages/io/dist/plugins/register-loader.js';
