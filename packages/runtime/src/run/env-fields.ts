// What the database holds in a field that `env()` fills may be the value of an earlier run, and so is secret too.
import { envsIn } from "../config/env.ts";
import { follow } from "../config/headers.ts";
import type { Config } from "../config/options.ts";
import type { Project } from "../project/project.ts";
import type { Change } from "../reconcile/plan/change.ts";
import { type Field, foreignKeys, type Model, pairsOf, type Schema } from "../schema/model.ts";
import type { Environment } from "../source/environment.ts";
import type { Report } from "./report.ts";

/** The fields that `env()` fills, in this run or in a set that it leaves out, and the foreign keys that copy them. */
export function fieldsFilledByEnv({ schema, config }: Project, { filled }: Environment): Set<Field> {
  const models = [...schema.models.values()];
  const fields = new Set([...filled].filter((each) => typeof each !== "string"));
  const headers = [...filled].filter((each) => typeof each === "string");
  for (const model of models) {
    for (const name of [...headers, ...namesGivenEnv(config, model)]) {
      const meaning = follow(name, model, false);
      if (!("code" in meaning) && meaning.field) fields.add(meaning.field);
    }
  }
  if (fields.size === 0) return fields;
  const pairs = models.flatMap(foreignKeys).flatMap(pairsOf);
  // A Set's loop also visits what is added during it, so this follows chains of keys.
  for (const secret of fields) {
    for (const { field, reference } of pairs) if (reference === secret) fields.add(field);
  }
  return fields;
}

function namesGivenEnv({ models, sets = {} }: Config, { name }: Model): Set<string> {
  const options = models?.[name];
  const lists = [options, ...Object.values(sets).map((set) => set[name])].map((each) => each?.rows);
  const rows: object[] = lists.flatMap((list) => (Array.isArray(list) ? list : []));
  const names = new Set<string>();
  for (const row of [options?.insertValues ?? {}, options?.updateValues ?? {}, ...rows]) {
    for (const [header, value] of Object.entries(row)) {
      if (typeof value === "object" && envsIn(value).length > 0) names.add(header);
    }
  }
  return names;
}

/** The report with `(hidden)` for the stored values of these fields: each `from`, and the keys of deleted rows. */
export function withoutStoredSecrets<T extends Pick<Report, "changes" | "kept" | "targets">>(
  report: T,
  schema: Schema,
  secrets: ReadonlySet<Field>,
): T {
  if (secrets.size === 0) return report;
  const { changes, kept, targets } = report;
  return {
    ...report,
    ...(changes && { changes: changes.map((change) => hiddenIn(change, schema, secrets)) }),
    ...(kept && { kept: kept.map((change) => hiddenIn(change, schema, secrets)) }),
    ...(targets && { targets: targets.map((target) => withoutStoredSecrets(target, schema, secrets)) }),
  };
}

function hiddenIn(change: Change, schema: Schema, secrets: ReadonlySet<Field>): Change {
  const model = schema.models.get(change.model);
  const hides = (path: string, value: string | null | undefined) => {
    if (typeof value !== "string" || !model) return false;
    const meaning = follow(path, model, true);
    if ("code" in meaning) return false;
    // A link goes by its relation's name, and its value is one of the other model's keys.
    const fields = meaning.field ? [meaning.field] : [...(meaning.relations.at(-1)?.related.fields.values() ?? [])];
    return fields.some((field) => secrets.has(field));
  };
  const key = Object.entries(change.key).map(([path, value]) => [
    path,
    change.action === "delete" && hides(path, value) ? "(hidden)" : value,
  ]);
  const fields = Object.entries(change.fields).map(([path, sides]) => [
    path,
    hides(path, sides.from) ? { ...sides, from: "(hidden)" } : sides,
  ]);
  return { ...change, key: Object.fromEntries(key), fields: Object.fromEntries(fields) };
}
