/** What a type, a schema or a result allows, as plain data, and the ways in which a later one may break a program. */

/** Text is `any`, a primitive, a literal as JSON writes it, another library's type, or `#` and a name in `Names`. */
export type Shape = string | Choice | Range | Holder | Structure;
export type Names = Readonly<Record<string, Shape>>;

interface Choice {
  readonly oneOf: readonly Shape[];
}
interface Range {
  readonly min: number | null;
  readonly max: number | null;
  readonly isWhole: boolean;
}
/** An array, a promise or an Observable. */
interface Holder {
  readonly holder: string;
  readonly item: Shape;
}
export interface Call {
  readonly takes: readonly Shape[];
  /** How many of those may not be left out. */
  readonly needs: number;
  readonly gives: Shape;
}
export interface Structure {
  readonly fields: Readonly<Record<string, Shape>>;
  readonly optional?: readonly string[];
  readonly defaults?: Readonly<Record<string, unknown>>;
  readonly calls?: readonly Call[];
}

/** Whether ncflow gives a value to the program, or takes it. */
export type Way = 'gives' | 'takes';

const ANY_OBJECT = '{"fields":{"*":"any"},"optional":["*"]}';

const has = <Key extends string>(shape: Shape, key: Key): shape is Extract<Shape, Record<Key, unknown>> =>
  typeof shape === 'object' && key in shape;
const membersOf = (shape: Shape): readonly Shape[] => (has(shape, 'oneOf') ? shape.oneOf : [shape]);
const isLiteral = (shape: Shape): boolean => typeof shape === 'string' && /^("|-?\d|true$|false$)/.test(shape);
const show = (shape: Shape): string => JSON.stringify(shape).slice(0, 80);

/** `names` holds those of the release and those of today. Exported names are compared once each, and not where they are used. */
export function createComparer(
  names: readonly [Names, Names],
  isExported: (name: string) => boolean,
): (then: Shape, now: Shape, way: Way, at: string) => string[] {
  const open = new Set<string>();

  function compareCall(then: Call, now: Call, way: Way, at: string): string[] {
    const back = way === 'gives' ? 'takes' : 'gives';
    return [
      ...(way === 'gives' && now.needs > then.needs ? [`${at} needs more arguments`] : []),
      ...then.takes.flatMap((shape, i) =>
        now.takes[i] ? compare(shape, now.takes[i], back, `${at}(${i})`) : `${at}(${i}) is gone`,
      ),
      ...compare(then.gives, now.gives, way, `${at}()`),
    ];
  }

  const closest = (faults: string[][], otherwise: string): string[] =>
    faults.sort((a, b) => a.length - b.length)[0] ?? [otherwise];

  function compareStructure(then: Structure, now: Structure, way: Way, at: string): string[] {
    const [givers, takers] = way === 'gives' ? [now, then] : [then, now];
    const isSure = ({ fields, optional }: Structure, key: string): boolean => key in fields && !optional?.includes(key);
    return [
      ...Object.entries(then.fields).flatMap(([key, shape]) =>
        key in now.fields ? compare(shape, now.fields[key], way, `${at}.${key}`) : `${at}.${key} is gone`,
      ),
      ...Object.keys(now.fields)
        .filter((key) => isSure(takers, key) && !isSure(givers, key))
        .map((key) => `${at}.${key} ${way === 'gives' ? 'may now be absent' : 'is now required'}`),
      ...Object.entries(then.defaults ?? {})
        .filter(([key, value]) => JSON.stringify(now.defaults?.[key]) !== JSON.stringify(value))
        .map(([key]) => `${at}.${key} has another default`),
      ...(then.calls ?? []).flatMap((call) =>
        closest(
          (now.calls ?? []).map((other) => compareCall(call, other, way, at)),
          `${at} cannot be called`,
        ),
      ),
    ];
  }

  function compareChoice(then: readonly Shape[], now: readonly Shape[], way: Way, at: string): string[] {
    const lost = then.flatMap((shape) =>
      closest(
        now.map((other) => compare(shape, other, way, at)),
        `${at} is gone`,
      ),
    );
    // A new name among those that it may give is an addition. A new kind of value, such as undefined, is not.
    const isNew = (shape: Shape): boolean =>
      !isLiteral(shape) && then.every((old) => compare(old, shape, way, at).length > 0);
    return lost.length > 0 || way === 'takes'
      ? lost
      : now.filter(isNew).map((shape) => `${at} may now give ${show(shape)}`);
  }

  function compareNamed(then: Shape, now: Shape, way: Way, at: string): string[] {
    const key = JSON.stringify([then, now, way]);
    if (open.has(key)) return [];
    open.add(key);
    const [a, b] = [then, now].map((shape, i) => (typeof shape === 'string' && names[i][shape]) || shape);
    const faults = compare(a, b, way, at);
    open.delete(key);
    return faults;
  }

  function compare(then: Shape, now: Shape, way: Way, at: string): string[] {
    const isNamed = (shape: Shape): boolean => typeof shape === 'string' && shape.startsWith('#');
    if (then === now && (!isNamed(then) || isExported(then as string))) return [];
    if ((way === 'gives' ? then : now) === 'any') return [];
    if (isNamed(then) || isNamed(now)) return compareNamed(then, now, way, at);
    if (has(then, 'oneOf') || has(now, 'oneOf')) return compareChoice(membersOf(then), membersOf(now), way, at);
    // The compiler lets any object stand for `{}`.
    if (way === 'takes' && show(then) === ANY_OBJECT && show(now) === '{"fields":{}}') return [];
    if (has(then, 'fields') && has(now, 'fields')) return compareStructure(then, now, way, at);
    if (has(then, 'holder') && has(now, 'holder') && then.holder === now.holder)
      return compare(then.item, now.item, way, `${at}[]`);
    if (has(then, 'min') && has(now, 'min')) {
      const isWider =
        (now.min ?? -Infinity) <= (then.min ?? -Infinity) && (now.max ?? Infinity) >= (then.max ?? Infinity);
      if (isWider && (then.isWhole || !now.isWhole)) return [];
    }
    // Both are how a constraint says that a callback may take any stream.
    if (now === 'never' && has(then, 'holder') && then.item === 'never') return [];
    const [given, taken] = way === 'gives' ? [now, then] : [then, now];
    if (isLiteral(given) && taken === typeof JSON.parse(given as string)) return [];
    return [`${at} was ${show(then)} and is now ${show(now)}`];
  }
  return compare;
}
