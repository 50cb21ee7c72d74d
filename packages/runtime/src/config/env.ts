// `env()`: a value that the config names, and that only a run against a database reads.

/** The config and the runtime may each have loaded a copy of this module. */
const brand = Symbol.for("prisma-seedbed.Env");

/**
 * What `env()` gives.
 *
 * @example
 * const adminEmail: Env = env("ADMIN_EMAIL");
 */
export interface Env {
  readonly variable: string;
  readonly fallback: string | undefined;
}

class Variable implements Env {
  readonly variable: string;
  readonly fallback: string | undefined;

  constructor(variable: string, fallback: string | undefined) {
    this.variable = variable;
    this.fallback = fallback;
    Object.defineProperty(this, brand, { value: true });
  }

  toString(): never {
    throw new Error(`env("${this.variable}") is read later, so it must be a whole value and no part of a text`);
  }
}

/**
 * Stands for an environment variable, which `plan`, `apply` and `reset` read. An empty one counts as unset.
 *
 * @example
 * const admin: SeedRow<"User"> = { email: env("ADMIN_EMAIL"), name: env("ADMIN_NAME", "Admin"), role: "admin" };
 */
export function env(name: string, fallback?: string | number | boolean): Env {
  if (typeof name !== "string" || name === "") throw new Error("env() takes the name of a variable");
  return new Variable(name, fallback === undefined ? undefined : String(fallback));
}

/** Stands in for a key that comes from the environment while that is not read. Code may treat it as the text it has. */
export function unreadKey(text: string): Env {
  return Object.assign(new String(text), { [brand]: true, variable: text, fallback: undefined });
}

export function isEnv(value: unknown): value is Env {
  return typeof value === "object" && value !== null && brand in value;
}

/** Arrays, and objects of no class. Under Jest, the config's `Object` is not this module's. */
function isPlain(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The value itself if it is an `env()`, or those inside a list or a Json value. */
export function envsIn(value: unknown, seen = new Set<unknown>()): Env[] {
  if (isEnv(value)) return [value];
  if (!isPlain(value) || seen.has(value)) return [];
  seen.add(value);
  return Object.values(value).flatMap((each) => envsIn(each, seen));
}

/** Nothing if the variable is unset, and has no fallback. */
export function textOfEnv({ variable, fallback }: Env): string | undefined {
  return process.env[variable] || fallback;
}

/** A copy with the text of each `env()` in its place. */
export function withEnvTexts(value: unknown): unknown {
  if (isEnv(value)) return textOfEnv(value);
  if (envsIn(value).length === 0 || !isPlain(value)) return value;
  if (Array.isArray(value)) return value.map(withEnvTexts);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, withEnvTexts(each)]));
}
