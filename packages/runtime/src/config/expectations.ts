import { didYouMean, useOneOf } from "../diagnostics/suggest.ts";
import { listed, quoted } from "../diagnostics/wording.ts";

/** A mistake in a config: where it is, what is wrong, and what to do. */
export interface Complaint {
  readonly path: readonly string[];
  readonly message: string;
  readonly help?: string | undefined;
}

/** Gives every mistake in a value. */
export type Expectation = (value: unknown, path: readonly string[]) => Complaint[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return isRecord(value) ? "an object" : String(value);
}

export function must(be: string, test: (value: unknown) => boolean, examples: readonly string[] = []): Expectation {
  return (value, path) => {
    if (test(value)) return [];
    const otherwise = `give ${be}`;
    const { help } = typeof value === "string" ? didYouMean(value, examples, otherwise) : { help: otherwise };
    return [{ path, message: `${path.join(".") || "the config"} cannot be ${describe(value)}`, help }];
  };
}

export const aBoolean = must("true or false", (value) => typeof value === "boolean");
export const aFunction = must("a function", (value) => typeof value === "function");
export const aCount = must("a whole number, 0 or more", (value) => Number.isInteger(value) && Number(value) >= 0);
export const anObject = must("an object", isRecord);

export function aText(be = "a string", test = (_: string) => true, examples?: readonly string[]): Expectation {
  return must(be, (value) => typeof value === "string" && test(value), examples);
}

export function oneOf(choices: readonly string[]): Expectation {
  return aText(listed(choices.map(quoted), "or"), (value) => choices.includes(value), choices);
}

export function arrayOf(item: Expectation, least = 0): Expectation {
  const array = must(
    least > 0 ? "an array that is not empty" : "an array",
    (v) => Array.isArray(v) && v.length >= least,
  );
  return (value, path) =>
    Array.isArray(value) && value.length >= least ? value.flatMap((each) => item(each, path)) : array(value, path);
}

/** An object with any names. `entry` says what to expect under each. */
export function recordOf(entry: (name: string) => Expectation): Expectation {
  return (value, path) =>
    isRecord(value)
      ? Object.entries(value).flatMap(([name, each]) => (each === undefined ? [] : entry(name)(each, [...path, name])))
      : anObject(value, path);
}

/** An object with some of these names, and no others. `noun` is what a name is: "option". */
export function objectOf(noun: string, entries: Readonly<Record<string, Expectation>>): Expectation {
  const known = new Map(Object.entries(entries));
  const names = [...known.keys()];
  const unknown =
    (name: string): Expectation =>
    (_, path) => {
      const message = `${path.slice(0, -1).join(".") || "the config"} has no ${noun} ${quoted(name)}`;
      return [
        {
          path,
          message,
          help: didYouMean(
            name,
            names,
            useOneOf(names, `remove it, or add the ${noun} to the schema and run prisma generate`),
          ).help,
        },
      ];
    };
  return recordOf((name) => known.get(name) ?? unknown(name));
}

/** An object literal, of this context or of another, as Jest has. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  const prototype: unknown = isRecord(value) && Object.getPrototypeOf(value);
  return isRecord(prototype) && Object.getPrototypeOf(prototype) === null;
}
