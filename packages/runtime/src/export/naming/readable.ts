// What makes a compact export readable: the ids that someone chose stay, and rows without a key get labels.
import { rulesFor } from "../../config/rules.ts";
import type { Reader } from "../../reconcile/store.ts";
import { type Field, foreignKeys, labelField, type Model } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import type { FolderFiles } from "../merge/folder.ts";
import type { Labels } from "../merge/labels.ts";
import type { ExportJob } from "../request.ts";
import { type Chosen, readFields } from "../select/selection.ts";
import type { CandidateKey } from "./candidate-keys.ts";
import { chosenIdTest } from "./chosen-ids.ts";
import { generatedIds } from "./naming.ts";

export interface ReadableNames {
  /** The models whose rows have a label beside their id, by which references name them. */
  readonly labelled: Map<Model, Labels>;
  /** The generated ids of which someone chose `some` values, or `all`. */
  readonly chosenIds: Map<Field, "some" | "all">;
}

interface Context {
  readonly reader: Reader;
  readonly chosen: Chosen;
  readonly files: FolderFiles;
  readonly job: ExportJob;
}

const longestLabel = 40;

export async function readableNames(
  candidates: ReadonlyMap<Model, readonly CandidateKey[]>,
  labels: ReadonlyMap<Model, Labels>,
  { reader, chosen, files, job }: Context,
): Promise<ReadableNames> {
  const names: ReadableNames = { labelled: new Map(), chosenIds: new Map() };
  if (!job.request.compact || job.choice.ids) return names;
  for (const model of chosen.reached) {
    const [[id], known] = [generatedIds(model), labels.get(model)];
    const { key, csv, scope } = rulesFor(job.configs.folder, model);
    const isExported = chosen.selection.has(model);
    if (!id || model.id.length > 1 || known?.replaceIds || csv.header || !(isExported || known)) continue;
    const isKeyless = !key && !candidates.get(model)?.some((each) => isNaturalKey(each, id));
    const isChosen = chosenIdTest(model);
    if (!isKeyless && !isChosen) continue;

    const described = isKeyless ? describingField(model) : undefined;
    const rows = await readFields(reader, model, chosen.selection.get(model), described ? [id, described] : [id]);
    const count = rows.filter(([value = null]) => isChosen?.(value)).length;
    if (count > 0 && isExported) names.chosenIds.set(id, count === rows.length ? "all" : "some");
    // References may lead to rows outside the scope, which no file has. So those stay foreign keys.
    if (!isKeyless || count === rows.length || scope.matching.length > 0) continue;

    const isLabelled = rows.every(([value = null]) => known?.cellOf(labelField, value));
    // A new label would be of no use for a row that another file has, or that this export does not write.
    const mayLabel = isExported && !files.remaining.some((file) => file.model === model && file.size > 0);
    if (known && isLabelled) names.labelled.set(model, known);
    else if (mayLabel) names.labelled.set(model, withNewLabels(model, rows, known));
  }
  return names;
}

function isNaturalKey({ usable, fields, hasNulls }: CandidateKey, id: Field): boolean {
  return usable && !fields.includes(id) && (fields.length > 1 || !hasNulls);
}

/** The text field that most likely says what a row is. */
function describingField(model: Model): Field | undefined {
  const taken = [...model.id, ...foreignKeys(model).flatMap(({ fields }) => fields)];
  const texts = [...model.fields.values()].filter(
    (field) => field.type === "String" && !field.list && !field.generated && !field.unsupported && !isSecret(field),
  );
  const plain = texts.filter((field) => !taken.includes(field) && !/token|hash|key$/i.test(field.name));
  const named = (pattern: RegExp) => plain.find(({ name }) => pattern.test(name));
  return (
    named(/^(?:slug|name|title|label|subject)$/i) ??
    named(/(?:name|title)$/i) ??
    plain.find(({ optional }) => !optional)
  );
}

/** Each of `rows` is an id, and perhaps a text to make its label of. The labels that the files have already stay. */
function withNewLabels(model: Model, rows: readonly (readonly Value[])[], known: Labels | undefined): Labels {
  const isChosen = chosenIdTest(model);
  const sorted = rows.map(([id = null, text]) => ({ id, text })).sort((a, b) => compareIds(a.id, b.id));
  // No label may be another row's id, since a reference could mean either.
  const taken = new Set(sorted.flatMap(({ id }) => [id, known?.cellOf(labelField, id) ?? null]));
  const counts = new Map<string, number>();
  const made = new Map<Value, Value>();
  for (const { id, text } of sorted.filter(({ id }) => !known?.cellOf(labelField, id))) {
    const words = slugOf(String(text ?? ""));
    const stem = /^\p{L}/u.test(words) && words !== "null" ? words : slugOf(`${model.name} ${words}`);
    let label = isChosen?.(id) ? String(id) : undefined;
    while (label === undefined || (label !== id && taken.has(label))) {
      const count = (counts.get(stem) ?? 0) + 1;
      counts.set(stem, count);
      label = count === 1 && words ? stem : `${stem}-${count}`;
    }
    taken.add(label);
    made.set(id, label);
  }
  return {
    fields: [...new Set([labelField, ...(known?.fields ?? [])])],
    replaceIds: false,
    cellOf: (field, id) => known?.cellOf(field, id) ?? (field === labelField ? (made.get(id) ?? null) : null),
  };
}

function compareIds(a: Value, b: Value): number {
  return Number(a) - Number(b) || (String(a) < String(b) ? -1 : 1);
}

/** The first words of a text, in lower case and with hyphens between them. */
function slugOf(text: string): string {
  const words =
    text
      .slice(0, 200)
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const slug = [...words.join("-")];
  return slug.length <= longestLabel
    ? slug.join("")
    : slug
        .slice(0, longestLabel + 1)
        .join("")
        .replace(/-[^-]*$/, "");
}
