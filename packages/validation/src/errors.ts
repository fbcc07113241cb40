/** One thing wrong with the input, and where it is as far as that is known. */
export interface Problem {
  /** The cause, and the way to mend it. */
  readonly message: string;
  /** The file, or the command-line option, that holds the fault. */
  readonly file?: string;
  readonly line?: number;
  /** The block's id, or its type in a pipe. */
  readonly block?: string;
  /** Keys down to the faulty value: from the block's parameters if there is a block, or else from the flowgraph. */
  readonly path?: readonly (string | number)[];
}

export function describeProblem({ message, file, line, block, path = [] }: Problem): string {
  const keys = path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('');
  const subject = block === undefined ? keys : `block "${block}"${keys && `, parameter "${keys}"`}`;
  return [file && (line ? `${file}:${line}` : file), subject, message].filter(Boolean).join(': ');
}

export const printWarning = (warning: Problem): void => console.warn(`warning: ${describeProblem(warning)}`);

/** Input that the user can mend. The command line exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: string | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems;
    super(list.map(describeProblem).join('\n'));
    this.problems = list;
  }
}

/** A block failed on good input. The command line exits with status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export function refuse(message: string, ...path: (string | number)[]): never {
  throw new InputError([{ message, path }]);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Names the block in which an error arose, unless it names one already. */
export function locate(error: unknown, block: string): InputError | RunError {
  if (error instanceof InputError) return new InputError(error.problems.map((problem) => ({ block, ...problem })));
  if (error instanceof RunError) return error;
  return new RunError(describeProblem({ block, message: messageOf(error) }), { cause: error });
}

export function inBlock<Result>(block: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw locate(error, block);
  }
}
