import { own } from "../collections/records.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { describeKey } from "../dataset/describe.ts";
import type { KeyIndex } from "../dataset/key-index.ts";
import { pathsFor } from "../dataset/keys.ts";
import { isKeyOf } from "../dataset/labels.ts";
import { isSupplement } from "../dataset/marks.ts";
import { type Mention, mentionsOf } from "../dataset/mentions.ts";
import { type Part, placeOf } from "../dataset/part.ts";
import { isSeedRow, type Reference, type Referent } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention, type Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { closest, meant } from "../diagnostics/suggest.ts";
import { listed, withArticle } from "../diagnostics/wording.ts";
import { labelPath } from "../schema/labels.ts";
import { fieldAt, isUnique, labelField, needsValue } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";

export function unknownReference({ relation, paths }: Reference, values: readonly Value[], where = ""): Problem {
  const { related } = relation;
  return {
    code: "unknown-reference",
    message: `no ${related.name}${where} has ${describeKey(related, paths, values)}`,
  };
}

/** Whether the cells can name no stored row, because one of them is not of its field's type. */
function labelTest({ columns }: Reference): (values: readonly Value[]) => boolean {
  const tests = columns.map(({ field, takesLabels }) =>
    takesLabels || field === labelField ? isKeyOf(field) : () => true,
  );
  return (values) => values.some((value, i) => !tests[i]?.(value));
}

export function ambiguousReference({ relation, paths }: Reference, values: readonly Value[], where: string): Problem {
  const message = `more than one ${relation.related.name}${where} has ${describeKey(relation.related, paths, values)}`;
  const help = `refer to it by a unique field, or by more columns, each named ${relation.name}.<field>`;
  return { code: "ambiguous-reference", message, help };
}

/** Reports references that are blank though required, that name no seed row though they must, or that name several. */
export function checkReference(part: Part, reference: Reference, dataset: Dataset, findings: Findings): void {
  const { relation, paths, columns } = reference;
  const table = dataset.table(relation.related);
  const index = table && dataset.index(table, paths);
  const named = dataset.namedBy(reference);
  const ambiguous = table && index && ambiguousRows(table, index, paths);
  const mayBeNull =
    !!relation.optional ||
    relation.fields.every((f) => !needsValue(f) || own(part.rules.insertValues, f.name) !== undefined);
  // With no seed rows to miss, a reference can only be at fault by lacking one of several cells or items.
  const mayMiss = named !== undefined || paths.length > 1 || relation.links !== undefined;
  const wanted = (referent: Referent) =>
    (referent === "elsewhere" && mayMiss) ||
    (referent === "null" && !mayBeNull && !reference.direct) ||
    (isSeedRow(referent) && !!ambiguous?.has(referent));

  const misses: Mention[] = [];
  for (const each of mentionsOf(part, reference, dataset, wanted)) {
    const { row, values, referent } = each;
    const blank = paths.findIndex(
      (path, i) => values[i] === null && (referent === "null" || !fieldAt(relation.related, path).nullable),
    );
    if (blank >= 0) {
      const message = `${relation.name} ${referent === "null" ? "is required" : "is only partly given"}: this cell is blank`;
      findings.add(
        { code: "missing-value", message, help: `name ${withArticle(relation.related.name)}` },
        placeOf(part, row, columns[blank]),
      );
    } else if (isSeedRow(referent)) {
      findings.add(ambiguousReference(reference, values, " in the seed files"), placeOf(part, row, columns[0]));
    } else if (named) misses.push(each);
  }
  if (!table || !named || misses.length === 0) return;

  const isLabel = labelTest(reference);
  const isLabelled = dataset.isLabelled(table.model);
  const mayBeStored = !index || table.parts.some(({ rules }) => rules.external) || table.parts.every(isSupplement);
  // In a model without labels, a cell that is no key has a problem of its own.
  const asLabels = isLabelled ? misses.filter(({ values }) => isLabel(values)) : [];
  const asKeys = mayBeStored ? [] : misses.filter(({ values }) => !isLabel(values));
  const suggest = suggester(table, reference, named, dataset);
  for (const { row, values } of [
    ...beyondDoubt(asLabels, table, 0, dataset),
    ...beyondDoubt(asKeys, table, named.unknown, dataset),
  ]) {
    const problem = unknownReference(reference, values);
    if (dataset.labelledBy(reference)) problem.message += ", or that label";
    findings.add(problem, placeOf(part, row, columns[0]), () => suggest(values, isLabel(values)));
  }
}

/** The rows that share their values at these paths with a later row. */
function ambiguousRows(table: Table, index: KeyIndex, paths: readonly string[]): Set<RowRef> {
  if (paths.includes(labelPath)) return new Set();
  // Rows that repeat a key are reported as such, and a scope that narrows references may leave just one of several.
  const isKey = (part: Part) =>
    [part.key ?? [], ...table.model.uniques].some(
      (fields) => fields.length > 0 && pathsFor(part, fields)?.every((path) => paths.includes(path)),
    );
  const direct = paths.flatMap((path) => table.model.fields.get(path) ?? []);
  const isDecidedElsewhere =
    isUnique(table.model, direct) || table.parts.some((part) => part.rules.scope.references.length > 0 || isKey(part));
  return new Set(isDecidedElsewhere ? [] : index.repeats.values());
}

/** The misses that neither the related files' own mistakes, which are reported already, nor `unknown` keys account for. */
function beyondDoubt(misses: readonly Mention[], table: Table, unknown: number, dataset: Dataset): readonly Mention[] {
  const sources = dataset.sources.filter(({ source }) => source.model === table.model);
  if (sources.some(({ complete }) => !complete)) return [];
  const damaged = sources.flatMap((read) => read.damaged);
  const cleared = new Map<Value, boolean>();
  const rest = misses.filter(({ values }) => {
    const key = keyOf(values);
    if (!cleared.has(key))
      cleared.set(
        key,
        damaged.some((text) => values.every((value) => text.includes(String(value ?? "")))),
      );
    return !cleared.get(key);
  });
  return [...cleared.values()].filter((explained) => !explained).length > unknown ? rest : [];
}

function suggester(table: Table, { paths, relation }: Reference, index: KeyIndex, dataset: Dataset) {
  const { model } = table;
  const files = [...new Set(dataset.sources.flatMap(({ source }) => (source.model === model ? source.file : [])))];
  const otherwise = {
    help: `add it to ${listed(files, "or")}; if it is only in the database, set external: true for ${model.name}`,
  };
  const fields = paths.map((path) => fieldAt(model, path).field);
  // Even without the value, "did you mean" tells that a guess at a secret is close.
  const isText = fields.some(({ type }) => type === "String" || type === "Enum");

  return (values: readonly Value[], isLabel: boolean): Partial<Problem> => {
    const text = String(keyOf(values));
    const near = (isText || isLabel) && !fields.some(isSecret) ? closest(text, index.rows.keys()) : undefined;
    const row = near === undefined ? undefined : index.rows.get(near);
    if (near === undefined || row === undefined)
      return isLabel ? { help: `give a row of ${listed(files, "or")} that label` } : otherwise;
    const where = mention(table.placeOf(row, paths[0]));
    if (paths.length > 1) return { help: `did you mean ${describeKey(model, paths, JSON.parse(near))} (${where})?` };
    const { help, suggestion } = meant(text, near, where);
    return relation.links ? { help } : { help, suggestion };
  };
}
