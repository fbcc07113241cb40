// Preloaded into a command, it saves the bytecode of all that the command ran.
import { saveBytecode } from '../../dist/io/standalone.js';

process.once('beforeExit', saveBytecode);
