import path from "node:path";
import { messageOf } from "../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../diagnostics/wording.ts";
import { displayPath } from "../source/input.ts";
import { importModule } from "./import-module.ts";
import { defaultOf } from "./modules.ts";

/** What Seedbed takes from a Prisma config. */
export interface ConfigValues {
  /** On Prisma 8, the emitted contract. */
  readonly schema?: string | undefined;
  /** Present on Prisma 8: the files, folders or patterns that the contract is emitted from. */
  readonly contractSources?: readonly string[];
  readonly url?: string | undefined;
  /** Present if the config has a `datasource.url` that came to nothing: the unset variables that seem to be why. */
  readonly unsetInUrl?: readonly string[];
  /** `tables.external`. Absent if there is no config file, or it could not be run. */
  readonly externalTables?: readonly string[];
  /** That the file could not be run, and why. It matters only to a command that needs what it would have said. */
  readonly error?: string;
}

interface WrittenConfig {
  readonly schema?: string;
  readonly datasource?: { readonly url?: string };
  readonly tables?: { readonly external?: readonly string[] };
  readonly orm?: OrmSection;
}

/** Prisma 8's settings, as its `defineConfig` gives them. */
interface OrmSection {
  readonly contract?: { readonly output?: string; readonly source?: { readonly inputs?: readonly string[] } };
  readonly db?: { readonly connection?: unknown };
}

interface Attempt {
  /** Absent if the file threw. */
  config?: WrittenConfig;
  error?: unknown;
  /** The variables that `env()` found unset. */
  readonly unset: Set<string>;
  /** The config's text, and that of the project's files that it imports. */
  readonly texts: string[];
}

/**
 * Runs a Prisma config. Prisma's own `env()` throws for an unset variable, but `check` needs no URL. So here it gives
 * nothing, and a second run, in which it gives a marker, shows whether the URL depends on that variable.
 */
export async function runPrismaConfig(file: string, standIns: Record<string, object> = {}): Promise<ConfigValues> {
  const plain = await attempt(file, standIns, () => undefined);
  const marked = plain.unset.size > 0 ? await attempt(file, standIns, markerFor) : plain;
  const config = plain.config ?? marked.config;
  if (!config) {
    const reason = withoutPasswords(messageOf(plain.error)).split("\n")[0];
    const unset = [...plain.unset].map((name) => `; ${name} is not set`).join("");
    return { error: `${displayPath(file)} could not be loaded: ${reason}${unset}` };
  }
  const fromConfig = (name: string) => path.resolve(path.dirname(file), name);
  return {
    schema: config.schema && fromConfig(config.schema),
    ...(config.orm && { contractSources: (config.orm.contract?.source?.inputs ?? []).map(fromConfig) }),
    externalTables: [...(config.tables?.external ?? [])],
    ...urlOf(config, plain, marked),
  };
}

async function attempt(
  file: string,
  others: Record<string, object>,
  whenUnset: (name: string) => string | undefined,
): Promise<Attempt> {
  const result: Attempt = { unset: new Set(), texts: [] };
  function env(name: string): string | undefined {
    if (process.env[name]) return process.env[name];
    result.unset.add(name);
    return whenUnset(name);
  }
  // The real module is slow to load, too.
  const same = (config: unknown) => config;
  const prisma = { defineConfig: same, definePrismaConfig: same, env };
  const names = ["prisma/config", "@prisma/config", "@prisma/prisma7/config", "@prisma/cli-engine"];
  const standIns = { ...Object.fromEntries(names.map((name) => [name, prisma])), ...others };
  try {
    const module = await importModule(file, { standIns, isolated: true, onText: (text) => result.texts.push(text) });
    const exported = await defaultOf(module);
    const config = typeof exported === "function" ? await exported() : exported;
    if (typeof config !== "object" || config === null) throw new Error("its default export gives no config");
    result.config = config.orm ? inEarlierTerms(config.orm) : config;
  } catch (error) {
    result.error = error;
  }
  return result;
}

/** A connection that is no URL counts as one that is unset, so that no other database is used in its place. */
function inEarlierTerms(orm: OrmSection): WrittenConfig {
  const url = typeof orm.db?.connection === "string" ? orm.db.connection : undefined;
  return { orm, schema: orm.contract?.output, ...(orm.db && "connection" in orm.db && { datasource: { url } }) };
}

/** It can pass for a URL or for any part of one, and neither encoding nor a change of case hides its digits. */
function markerFor(name: string): string {
  return `unset://${digitsOf(name)}`;
}

function digitsOf(name: string): string {
  return `0${Buffer.from(name).join("")}0`;
}

function urlOf(config: WrittenConfig, plain: Attempt, marked: Attempt): Pick<ConfigValues, "url" | "unsetInUrl"> {
  const { datasource } = config;
  const [plainUrl, markedUrl] = [plain, marked].map((each) => each.config?.datasource?.url);
  const unset = [...new Set([...plain.unset, ...marked.unset])];
  const inUrl = unset.filter((name) => String(markedUrl).includes(digitsOf(name)));
  if (inUrl.length > 0) return { unsetInUrl: inUrl };
  if (plain.config && marked.config && plainUrl !== markedUrl) return { unsetInUrl: unset };

  const url = datasource?.url;
  const hasUrl = datasource ? "url" in datasource : "datasource" in config;
  if (!hasUrl) return {};
  const suspects = unsetIn(plain.texts.join("\n"));
  // A template turns an unset variable into this word.
  const hasGap = suspects.length > 0 && /(?<![a-z\d])undefined(?![a-z\d])/i.test(String(url));
  return url && !hasGap ? { url } : { unsetInUrl: suspects };
}

/** The unset variables that the code reads from `process.env`; only those beside `url:`, if there are any. */
function unsetIn(code: string): string[] {
  const readIn = (text: string) => {
    const reads = text.matchAll(/\benv(?:\??\.|\[["'`])(\w+)|\{([^{}]*)\}\s*=\s*process\.env\b/g);
    const names = [...reads].flatMap(([, name, several = ""]) => name ?? several.match(/(?<=(?:^|,)\s*)\w+/g) ?? []);
    return [...new Set(names)].filter((name) => !process.env[name]);
  };
  const beside = readIn(code.match(/\b(url|connection)\s*:[^,]*/g)?.join("\n") ?? "");
  return beside.length > 0 ? beside : readIn(code);
}
