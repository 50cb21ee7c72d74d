import { readFileSync } from "node:fs";
import path from "node:path";
import { own } from "../collections/records.ts";
import { env } from "../config/env.ts";
import { type Complaint, isRecord } from "../config/expectations.ts";
import type { Config } from "../config/options.ts";
import { validateConfig } from "../config/validate.ts";
import { Failure, Halt, messageOf, type Place } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { withoutPasswords } from "../diagnostics/wording.ts";
import { resolveSchema, type Schema } from "../schema/model.ts";
import { isSecret, soundsSecret } from "../schema/secret.ts";
import { displayPath } from "../source/input.ts";
import { locationIn } from "../source/locate.ts";
import { escapeRegExp } from "../values/pattern.ts";
import { beyondPrisma8 } from "./contract-limits.ts";
import { withHashCache } from "./hash-cache.ts";
import { importModule } from "./import-module.ts";
import type { Manifest } from "./manifest.ts";
import { ancestors, defaultOf, findModule, isFolder } from "./modules.ts";

export function findSeedConfig(folder: string): string | undefined {
  return findModule(path.join(folder, "seed.config"));
}

/** Runs and validates a config file. Nothing is checked against a config with a mistake, so that halts. */
export async function loadSeedConfig(
  file: string,
  data: Manifest,
  findings: Findings,
): Promise<{ config: Config; schema: Schema; configTexts: string[] }> {
  const origin = { file: displayPath(file) };
  let module: Record<string, unknown>;
  const sources = new Set<string>();
  try {
    module = await importModule(file, { standIns: standInsFor(file), onText: (text) => sources.add(text) });
  } catch (error) {
    // A syntax error has its place on the second line, and it may be in a module that the config imports.
    const said = withoutPasswords(messageOf(error));
    const [, other, at] = /^.*\n[ \t]*(.+\.[cm]?[jt]sx?)(:\d+):\d+(?:\n|$)/.exec(said) ?? [];
    const elsewhere = other && path.resolve(other) !== file ? ` (${displayPath(other)}${at})` : "";
    const message = `this config could not be loaded: ${said.replace(/\n.*/s, "").trim()}${elsewhere}`;
    const help = "mend it; import Prisma Client, and anything else that needs a database, only inside client or a hook";
    const line =
      Number(new RegExp(`${escapeRegExp(path.basename(file))}:(\\d+)`).exec(messageOf(error))?.[1]) || undefined;
    throw new Failure({ code: "invalid-config", message, help }, { origin, address: line }, error);
  }
  if (!("default" in module) && !/\.c[jt]s$|\.js$/.test(file)) {
    const help = "write export default defineSeeds({ … })";
    throw new Failure({ code: "invalid-config", message: "this config has no default export", help }, { origin });
  }
  const config = defaultOf(module);
  // Before it is validated, since a complaint must not show what is to be hashed.
  const schema = resolveSchema(data, (model, field) => valueAt(config, ["models", model, "hash", field]) !== undefined);
  reportComplaints(validateConfig(config, schema), file, schema, findings);
  if (data.contract) reportComplaints(beyondPrisma8(config as Config, schema), file, schema, findings);
  return { config: withHashCache(config as Config, file, sources), schema, configTexts: [...sources] };
}

/** A bundled app may have no node_modules. Of the package, a config needs only what the generated module passes on. */
function standInsFor(file: string): Record<string, object> {
  const isInstalled = ancestors(file).some((folder) => isFolder(path.join(folder, "node_modules/prisma-seedbed")));
  return isInstalled ? {} : { "prisma-seedbed/generated": { env, bind: () => ({}) } };
}

function valueAt(root: unknown, names: readonly string[]): unknown {
  return names.reduce((value, name) => (isRecord(value) ? own(value, name) : undefined), root);
}

/** Reports each at the place where the file seems to spell its path out, and halts if there are any. */
export function reportComplaints(
  complaints: readonly Complaint[],
  file: string,
  schema: Schema,
  findings: Findings,
): void {
  if (complaints.length === 0) return;
  const text = readFileSync(file, "utf8");
  for (const { path: names, message, help } of complaints) {
    let place: Place = { origin: { file: displayPath(file) } };
    let from = 0;
    for (const name of names) {
      const at = text.slice(from).search(new RegExp(`(?<![\\w$])${escapeRegExp(name)}["']?\\s*[:(,}]`));
      if (at < 0) break;
      from += at;
      const { excerpt, ...where } = locationIn(text, 1, from, from + name.length);
      const line = text.slice(text.lastIndexOf("\n", from) + 1).replace(/\n.*/s, "");
      place = { ...place, address: where.line, location: mayHoldSecret(line, schema) ? where : { ...where, excerpt } };
    }
    findings.add({ code: "invalid-config", message, help }, place);
  }
  throw new Halt();
}

/** Whether a line of a config has a URL, or the name of anything that takes a secret. */
function mayHoldSecret(line: string, { models }: Schema): boolean {
  const names = [...models.values()].flatMap(({ fields, relations }) => [
    ...[...fields.values()].filter(isSecret).flatMap(({ name, column }) => [name, column]),
    ...[...relations.values()].filter(({ related }) => related.uniques.flat().some(isSecret)).map(({ name }) => name),
  ]);
  const words = new Set(line.toLowerCase().match(/[\p{L}\p{N}_$]+/gu));
  return line.includes("://") || soundsSecret(line) || names.some((name) => words.has(name.toLowerCase()));
}
