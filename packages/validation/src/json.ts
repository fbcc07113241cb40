/** JSON as people save it. It is an entry of its own, so that blocks load without the parser. */
import {
  createScanner,
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { decodeText } from './decode-text.js';
import { InputError, type Problem } from './errors.js';
import { quote } from './names.js';

export { decodeText };

const syntaxAdvice: Record<string, string> = {
  InvalidSymbol:
    'Put text in straight double quotes, and numbers in digits or like "30.72M": NaN, Infinity and ``` fences are not JSON',
  InvalidNumberFormat: 'Write numbers like 0.5 or 1e-3',
  PropertyNameExpected: 'A name in double quotes should be here',
  ValueExpected: 'A value should be here',
  ColonExpected: 'A colon is missing',
  CommaExpected: 'A comma is missing before it',
  CloseBraceExpected: 'A closing } is missing',
  CloseBracketExpected: 'A closing ] is missing',
  EndOfFileExpected: 'There is more after the closing brace',
  UnexpectedEndOfComment: 'A comment is not closed',
  UnexpectedEndOfString: 'A closing quote is missing',
  InvalidEscapeCharacter: 'Write a backslash as \\\\, or use / in paths',
};

const notUnicode = (text: string): string => `the text ${quote(text)} is not valid Unicode. Save the file as UTF-8.`;

/**
 * The first text in a code page before that offset, comments aside. It is the true cause of a syntax error there:
 * in Shift-JIS, GBK and Big5, half of a character can be the byte of a backslash, and ISO-2022 has escapes.
 */
function legacyText(text: string, end: number): { offset: number; token: string } | undefined {
  const scanner = createScanner(text, true);
  while (scanner.getPosition() < end) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const token = text.slice(offset, scanner.getPosition());
    if (token.includes('\ufffd') || token.includes('\x1b')) return { offset, token };
  }
  return undefined;
}

/** Faults that a JSON parser lets by: a key given twice, and text that was saved in an unknown code page. */
function* hiddenFaults(node: Node): Generator<[Node, string]> {
  if (node.type === 'string' && node.value.includes('\ufffd')) {
    yield [node, notUnicode(node.value)];
  }
  const keys = new Set<string>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children?.[0].value : undefined;
    if (keys.has(key)) yield [child, `duplicate key: ${quote(key)} is given twice. Rename or remove one.`];
    if (key !== undefined) keys.add(key);
    yield* hiddenFaults(child);
  }
}

interface Json {
  readonly value: unknown;
  lineOf(path: readonly (string | number)[]): number | undefined;
}

/** JSON, with comments and trailing commas allowed. */
export function parseJson(content: string | Uint8Array, file?: string): Json {
  const text = (typeof content === 'string' ? content : decodeText(content)).replace(/^\ufeff+/, '');
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
  const fail = (...problems: Problem[]): never => {
    throw new InputError(problems.map((problem) => ({ ...problem, file })));
  };
  try {
    const errors: ParseError[] = [];
    // Web pages indent with no-break spaces. Between strings they can only be spaces.
    const spaced = text.replace(/"(?:[^"\\\n]|\\.)*"|[\u00a0\u200b]/g, (found) => (found.length > 1 ? found : ' '));
    const root = parseTree(spaced, errors, { allowTrailingComma: true });
    if (text.trim() === '') return fail({ message: 'it is empty.' });
    if (errors.length > 0 || !root) {
      const { error, offset, length } = errors[0];
      const legacy = legacyText(spaced, offset + length);
      if (legacy) fail({ line: lineAt(legacy.offset), message: notUnicode(legacy.token.replace(/^"|"[^"]*$/g, '')) });
      const found = length > 0 ? `at ${quote(text.slice(offset, offset + length))}` : 'at its end';
      const advice = syntaxAdvice[printParseErrorCode(error)] ?? 'A character is not allowed here';
      return fail({ line: lineAt(offset), message: `not valid JSON ${found}. ${advice}.` });
    }
    const faults = [...hiddenFaults(root)].slice(0, 20);
    if (faults.length > 0) fail(...faults.map(([node, message]) => ({ line: lineAt(node.offset), message })));
    const lineOf = (path: readonly (string | number)[]): number => {
      const node = findNodeAtLocation(root, [...path]);
      return node ? lineAt(node.offset) : lineOf(path.slice(0, -1));
    };
    return { value: structuredClone(getNodeValue(root)), lineOf };
  } catch (error) {
    if (error instanceof RangeError) fail({ message: 'its brackets are nested too deeply.' });
    throw error;
  }
}
