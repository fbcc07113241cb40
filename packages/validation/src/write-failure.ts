import { messageOf } from './errors.js';

const faults: Record<string, string> = {
  ENOSPC: 'the disk is full (ENOSPC). Make room, or write elsewhere.',
  EDQUOT: 'your disk quota is used up (EDQUOT). Make room, or write elsewhere.',
  EFBIG: 'the file is larger than the system allows (EFBIG). Write less, or write elsewhere.',
};

/** The system's error on a write names no file, or a temporary one. This names `target`, and keeps the error's code. */
export function writeFailure(error: unknown, target: string): unknown {
  const { code, errno, syscall } = error as { code?: string; errno?: number; syscall?: string };
  if (code === undefined) return error;
  const message = `cannot write ${target}: ${faults[code] ?? messageOf(error)}`;
  return Object.assign(new Error(message, { cause: error }), { code, errno, syscall });
}
