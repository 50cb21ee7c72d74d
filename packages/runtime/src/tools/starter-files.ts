import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Config } from "../config/options.ts";
import { withPreset } from "../config/presets.ts";
import { fieldsBehind, modelConfig, naturalKey, rulesFor } from "../config/rules.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { sourcesOf } from "../formats/sources.ts";
import type { Project } from "../project/project.ts";
import { modelNamed } from "../run/prepare.ts";
import { type Field, foreignKeys, type Model, type Relation } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import { writing } from "./writing.ts";

/** Writes a file with only a header for each of these models that has no seed file yet. Gives a sentence for each. */
export async function startFiles(project: Project, names: readonly string[]): Promise<string[]> {
  const { schema, config, folder } = project;
  const models = [...new Set(names.map((name) => modelNamed(schema, name)))];
  const view = models.find((model) => model.view);
  if (view) {
    throw new Failure({
      code: "unwritable-model",
      message: `${view.name} is a view`,
      help: "seed the tables behind it",
    });
  }
  writing(folder, () => mkdirSync(folder, { recursive: true }));
  const sources = await sourcesOf(project, { includes: () => false }, new Findings());
  return models.map((model) => {
    const existing = sources.find((source) => source.model === model);
    if (existing) return `Kept ${existing.file}, which seeds ${model.name} already.`;
    const file = path.join(folder, `${model.name}.csv`);
    const { delimiter = ",", header, skipLines = 0 } = withPreset(rulesFor(config, model).csv);
    const text = header ? "" : `${"\n".repeat(skipLines)}${headersFor(model, config).join(delimiter)}\n`;
    writing(file, () => writeFileSync(file, text, { flag: "wx" }));
    return `Wrote ${displayPath(file)}.`;
  });
}

/** The key, and each field that nothing generates. Links are left out, since a blank cell would remove them. */
function headersFor(model: Model, config: Config): string[] {
  if (model.linksOf) return [...model.fields.keys()];
  const key = keyOf(model, config);
  const fields = [...model.fields.values()].filter((field) => key.includes(field) || !isGenerated(field));
  return fields.flatMap((field) => headersOf(field, model, config, []));
}

function isGenerated(field: Field): boolean {
  return field.generated !== undefined || field.updatedAt === true;
}

/** What a person can write to tell rows apart: a key that is not generated, if there is one. */
function keyOf(model: Model, config: Config): readonly Field[] {
  const { key } = modelConfig(config, model);
  if (key) return fieldsBehind(model, key);
  const written = model.uniques.filter((unique) => !unique.some(isGenerated));
  return written.find((unique) => unique.every((field) => !field.optional)) ?? written[0] ?? model.uniques[0] ?? [];
}

/** A foreign key is written as a reference to the key that its target's file would have. */
function headersOf(field: Field, model: Model, config: Config, via: readonly Relation[]): string[] {
  const [relation, other] = foreignKeys(model).filter(({ fields }) => fields.includes(field));
  if (!relation || other || relation.fields.length > 1 || via.includes(relation)) return [field.name];
  const { related, name } = relation;
  const paths = keyOf(related, config).flatMap((each) => headersOf(each, related, config, [...via, relation]));
  if (paths.length === 1 && paths[0] === naturalKey(config, related)) return [name];
  return paths.length > 0 ? paths.map((rest) => `${name}.${rest}`) : [field.name];
}
