// What generated modules import. Those that users have must go on working, so nothing here may be taken away.
// An app may import its generated module for the maps alone, so the runtime is loaded only when it is called.
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Env } from "./config/env.ts";
import type { Kit } from "./fixtures/kit.ts";
import { withApi } from "./load-api.ts";
import type { Manifest } from "./project/manifest.ts";
import type { GeneratedModule } from "./run/api.ts";
import type { ResetOptions, RunOptions } from "./run/options.ts";
import type { Report } from "./run/report.ts";

export { type Env, env } from "./config/env.ts";
export type { ConfigOf } from "./config/options.ts";
export type { RunOptions } from "./run/options.ts";
export { type Report, SeedError } from "./run/report.ts";

/**
 * What a Json field holds.
 *
 * @example
 * const settings: Json = { theme: "dark", columns: ["name", "population"], limit: null };
 */
export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

/**
 * A value that names a row.
 *
 * @example
 * const country: KeyValue = "FR";
 * const paris: SeedRow<"City"> = { name: "Paris", country };
 */
export type KeyValue = string | number | bigint | boolean | Date | Env;

/**
 * What a Json field takes from code: JSON, with `env()` in the place of any text.
 *
 * @example
 * const settings: JsonInput = { theme: "dark", webhook: env("WEBHOOK_URL") };
 */
export type JsonInput =
  Json | Env | { toJSON(): unknown } | readonly JsonInput[] | { readonly [key: string]: JsonInput | undefined };

/** The plain array is there for the compiler, which would otherwise explain a mistake by Prisma Client's types. */
type OneOrMore<T> = T | T[] | readonly T[];

/**
 * What any row may say of itself: its label, and the keys or labels that it had before.
 *
 * @example
 * const renamed: Named<"code"> = { $label: "team", $was: "pro" };
 */
export type Named<Member extends string> = { $label?: string | null } & {
  [Name in "$was" | `${Member}.$was`]?: OneOrMore<Exclude<KeyValue, Env>> | null;
};

/** What names a row in `connect` and `where`: a unique key, or any other fields that tell it from the rest. */
type Where<Row, Key> = Key | Partial<Row>;

/**
 * What a row takes for a relation to one row: a key, a row, or one of Prisma Client's nested writes.
 *
 * @example
 * const country: One<{ code: string; name: string }, { code: string }> = { connect: { code: "FR" } };
 */
export type One<Row, Key> =
  | KeyValue
  | Row
  | Key
  | { create?: Row; connect?: Where<Row, Key>; connectOrCreate?: { where: Where<Row, Key>; create: Row } };

/**
 * What a row takes for a relation to many rows: a list of keys and rows, or Prisma Client's nested writes.
 *
 * @example
 * const tags: Many<{ name: string }, { name: string }> = { create: { name: "new" }, connect: [{ name: "sale" }] };
 */
export type Many<Row, Key> =
  | readonly (KeyValue | Row | Key)[]
  | {
      create?: OneOrMore<Row>;
      createMany?: { data: OneOrMore<Row>; skipDuplicates?: boolean };
      connect?: OneOrMore<Where<Row, Key>>;
      connectOrCreate?: OneOrMore<{ where: Where<Row, Key>; create: Row }>;
    };

/**
 * An object with at least one of these properties.
 *
 * @example
 * const reference: Some<"country" | "countryId"> = { country: "FR" };
 */
export type Some<Name extends string> = Name extends Name ? { [Each in Name]: unknown } : never;

/**
 * The runtime's functions, bound to one generated module.
 *
 * @example
 * const run: Bound["seed"] = process.argv.includes("--dry-run") ? plan : seed;
 * await run(prisma);
 */
export interface Bound {
  check(options?: RunOptions): Promise<Report>;
  plan(prisma: object, options?: RunOptions): Promise<Report>;
  seed(prisma: object, options?: RunOptions): Promise<Report>;
  reset(prisma: object, options?: ResetOptions): Promise<Report>;
  /** Only the generated module knows the types of the models. */
  fixtures<Fixtures>(prisma: object, options?: object): Fixtures;
  isolate<Client extends object>(client: Client): { prisma: Client; begin(): Promise<void>; rollback(): Promise<void> };
}

/**
 * Called once, by the generated module itself.
 *
 * @example
 * declare const manifest: Parameters<typeof bind>[0];
 * export const bound = bind(manifest);
 */
export function bind(manifest: Manifest): Bound {
  const module = { manifest, runsFrom: callersFolder() };
  return {
    check: (options = {}) => withApi((api) => api.check(module, options)),
    plan: (prisma, options = {}) => withApi((api) => api.run("plan", module, prisma, options)),
    seed: (prisma, options = {}) => withApi((api) => api.run("apply", module, prisma, options)),
    reset: (prisma, options = {}) => withApi((api) => api.run("reset", module, prisma, options)),
    fixtures: <Fixtures>(prisma: object, options = {}) => fixturesOf(module, prisma, options) as Fixtures,
    isolate: (client) => ({
      prisma: client,
      begin: () => withApi((api) => api.begin(client)),
      rollback: () => withApi((api) => api.rollback(client)),
    }),
  };
}

function fixturesOf(module: GeneratedModule, prisma: object, options: object): object {
  let kit: Kit | undefined;
  const withKit = <T>(call: (kit: Kit) => Promise<T>) =>
    withApi((api) => {
      kit ??= new api.Kit(module, prisma, options);
      return call(kit);
    });
  // The clock is read, and the array made, here: under Jest the runtime is in another context, with no fake timers.
  const factories = Object.keys(module.manifest.models)
    .filter((model) => model !== module.manifest.ledger)
    .map((model) => {
      const createMany = async (count: number, row: unknown = {}) => [
        ...(await withKit((kit) => kit.create(model, count, row, Date.now()))),
      ];
      const get = (key: unknown) => withKit((kit) => kit.get(model, key, Date.now()));
      return [model, { get, createMany, create: async (row?: unknown) => (await createMany(1, row))[0] }];
    });
  // A model may be called `cleanup`.
  const { cleanup, ...others } = Object.fromEntries(factories);
  return { ...others, cleanup: Object.assign(() => withKit((kit) => kit.cleanup()), cleanup) };
}

/** The generated module cannot say where it is: `import.meta` and `__dirname` each fail in one of the module systems. */
function callersFolder(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, {
      stackTraceLimit: 1,
      prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites[0]?.getFileName(),
    });
    const holder: { stack?: string } = {};
    Error.captureStackTrace(holder, bind);
    const file = holder.stack?.startsWith("file:") ? fileURLToPath(holder.stack) : holder.stack;
    return file && path.isAbsolute(file) ? path.dirname(file) : undefined;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
