/** The shapes of what a built package exports, read from its declarations. */
import ts from 'typescript';
import type { Call, Names, Shape } from './shape.js';

const HOLDERS = /^(?:Readonly)?(Array|Promise|Observable|Iterable|AsyncIterable)$/;
/** Either may stand for the other, as test/types/pipes.ts shows. */
const ALIASES = new Map([['Pipe', 'Observable']]);
const LONGEST_NAME = 60;

export interface Exports {
  /** By entry point, the names that it exports. */
  readonly entries: Readonly<Record<string, readonly string[]>>;
  readonly values: Names;
  readonly types: Names;
  readonly names: Names;
}

/** `files` has the declarations of each entry point. Types from outside `folder` are known by their names alone. */
export function exportsOf(files: Readonly<Record<string, string>>, folder: string): Exports {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
  const program = ts.createProgram(Object.values(files), options);
  const checker = program.getTypeChecker();
  const names: Record<string, Shape> = {};
  const owners = new Map<string, ts.Symbol[]>();
  const open = new Set<ts.Type>();

  const isOurs = (symbol?: ts.Symbol): boolean =>
    symbol?.declarations?.some((declaration) => declaration.getSourceFile().fileName.startsWith(folder)) ?? false;
  const isOptional = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Optional) !== 0;
  const shapeOfSymbol = (symbol: ts.Symbol): Shape => shapeOf(checker.getTypeOfSymbol(symbol));

  function callOf(signature: ts.Signature): Call {
    const parameters = signature.parameters.flatMap((symbol) => {
      const [type, declaration] = [checker.getTypeOfSymbol(symbol), symbol.valueDeclaration as ts.ParameterDeclaration];
      if (!declaration.dotDotDotToken || !checker.isTupleType(type))
        return { type, isNeeded: !declaration.dotDotDotToken && !checker.isOptionalParameter(declaration) };
      const { minLength } = (type as ts.TupleTypeReference).target;
      return checker.getTypeArguments(type as ts.TypeReference).map((type, i) => ({ type, isNeeded: i < minLength }));
    });
    return {
      takes: parameters.map(({ type }) => shapeOf(type)),
      needs: parameters.filter(({ isNeeded }) => isNeeded).length,
      gives: shapeOf(signature.getReturnType()),
    };
  }

  function expand(type: ts.Type): Shape {
    if (type.isUnion()) return { oneOf: type.types.map(shapeOf) };
    const properties = checker.getPropertiesOfType(type).filter(({ name }) => !/^(#|__|prototype$)/.test(name));
    const indexed = checker.getIndexInfosOfType(type).map((info) => ['*', shapeOf(info.type)]);
    const optional = [...properties.filter(isOptional).map(({ name }) => name), ...indexed.map(() => '*')];
    const calls = [...type.getCallSignatures(), ...type.getConstructSignatures()].map(callOf);
    return {
      fields: Object.fromEntries([...properties.map((symbol) => [symbol.name, shapeOfSymbol(symbol)]), ...indexed]),
      ...(optional.length > 0 && { optional }),
      ...(calls.length > 0 && { calls }),
    };
  }

  /** Two files may each have a type of one name. */
  function nameOf(type: ts.Type): string {
    const [text, symbol] = [checker.typeToString(type), type.aliasSymbol ?? type.symbol];
    const namesakes = owners.get(text) ?? [];
    if (!namesakes.includes(symbol)) owners.set(text, [...namesakes, symbol]);
    return text + '_'.repeat(owners.get(text)?.indexOf(symbol) ?? 0);
  }

  function shapeOf(type: ts.Type): Shape {
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'any';
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = type.isTypeParameter() && checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? shapeOf(constraint) : 'any';
    }
    if (!(type.flags & ts.TypeFlags.StructuredType)) return checker.typeToString(type);
    const own = type.symbol?.name ?? '';
    const holder = checker.isTupleType(type) ? 'Array' : (ALIASES.get(own) ?? own).match(HOLDERS)?.[1];
    if (holder) {
      const items = checker.getTypeArguments(type as ts.TypeReference).slice(0, holder === 'Array' ? undefined : 1);
      return { holder, item: items.length === 1 ? shapeOf(items[0]) : { oneOf: [...new Set(items)].map(shapeOf) } };
    }
    const isDeclared =
      type.symbol && type.symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class | ts.SymbolFlags.Module);
    if (isDeclared && !isOurs(type.symbol) && type.getCallSignatures().length === 0)
      return type.symbol.name.replace(/^".*/, 'module');
    const text = nameOf(type);
    const name =
      isOurs(type.aliasSymbol ?? type.symbol) && /^\w+(<.*>)?$/.test(text) && text.length <= LONGEST_NAME && `#${text}`;
    if (name && name in names) return name;
    if (open.has(type)) return name || 'any';
    open.add(type);
    const shape = expand(type);
    open.delete(type);
    if (name) names[name] = shape;
    return name || shape;
  }

  const [values, types]: Record<string, Shape>[] = [{}, {}];
  const entries = Object.entries(files).map(([entry, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    const exported = checker.getExportsOfModule(module);
    for (const alias of exported) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (symbol.flags & ts.SymbolFlags.Value) values[alias.name] ??= shapeOfSymbol(symbol);
      if (symbol.flags & ts.SymbolFlags.Type) types[alias.name] ??= expand(checker.getDeclaredTypeOfSymbol(symbol));
    }
    return [entry, exported.map(({ name }) => name).sort()];
  });
  return { entries: Object.fromEntries(entries), values, types, names };
}
