import { own } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import { type Dataset, Target } from "../dataset/dataset.ts";
import { pathsFor } from "../dataset/keys.ts";
import { cellsIn, type Part, placeOf, type Reference } from "../dataset/part.ts";
import type { Index, Table } from "../dataset/table.ts";
import { mention, type Place, type Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { closest, meant } from "../diagnostics/suggest.ts";
import { listed } from "../diagnostics/wording.ts";
import { fieldAt, isUnique, needsValue } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { itemsOf } from "../values/list.ts";
import { describeKey } from "./uniqueness.ts";

/** One row's mention of another. */
export interface Mention {
  readonly row: number;
  readonly values: readonly Value[];
  /** A seed row's number, or a `Target`. */
  readonly target: number;
}

/** The mentions that a reference makes and `wanted` picks: one a row, or for a many-to-many relation one an item. */
export function* mentionsOf(
  reference: Reference,
  dataset: Dataset,
  wanted: (target: number) => boolean,
): Generator<Mention> {
  if (reference.relation.links) {
    const table = dataset.table(reference.relation.related);
    const index = table && dataset.index(table, reference.paths);
    for (const [row, cell] of cellsIn(reference.columns[0]!).entries()) {
      for (const item of isGap(cell) ? [] : itemsOf(cell)) {
        const target = index?.rows.get(item) ?? Target.elsewhere;
        if (wanted(target)) yield { row, values: [item], target };
      }
    }
    return;
  }
  const targets = dataset.targets(reference);
  if (!targets.some(wanted)) return;
  const columns = reference.columns.map(cellsIn);
  for (const [row, target] of targets.entries()) {
    if (wanted(target)) yield { row, values: columns.map((cells) => cells[row] as Value), target };
  }
}

export function unknownReference({ relation, paths }: Reference, values: readonly Value[], where = ""): Problem {
  const { related } = relation;
  return {
    code: "unknown-reference",
    message: `no ${related.name}${where} has ${describeKey(related, paths, values)}`,
  };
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
  const isAmbiguous = table && index && ambiguityIn(table, index, paths);
  const mayBeNull =
    !!relation.optional ||
    relation.fields.every((f) => !needsValue(f) || own(part.rules.insertValues, f.name) !== undefined);
  const wanted = (target: number) =>
    target === Target.elsewhere ||
    (target === Target.none && !mayBeNull && !reference.direct) ||
    !!isAmbiguous?.(target);

  const misses: Mention[] = [];
  for (const each of mentionsOf(reference, dataset, wanted)) {
    const { row, values, target } = each;
    const blank = paths.findIndex(
      (path, i) => values[i] === null && (target === Target.none || !fieldAt(relation.related, path).nullable),
    );
    if (blank >= 0) {
      const message = `${relation.name} ${target === Target.none ? "is required" : "is only partly given"}: this cell is blank`;
      findings.add(
        { code: "missing-value", message, help: `name a ${relation.related.name}` },
        placeOf(part, row, columns[blank]),
      );
    } else if (target >= 0) {
      findings.add(ambiguousReference(reference, values, " in the seed files"), placeOf(part, row, columns[0]));
    } else if (index) misses.push(each);
  }
  if (!table || !index || table.parts.some(({ rules }) => rules.external)) return;

  const suggest = suggester(table, reference, index, dataset);
  for (const { row, values } of beyondDoubt(misses, table, index, dataset)) {
    const problem = unknownReference(reference, values);
    const place: Place = placeOf(part, row, columns[0]);
    findings.add(problem, place, () => suggest(values));
  }
}

function ambiguityIn(table: Table, index: Index, paths: readonly string[]): ((row: number) => boolean) | undefined {
  // Rows that repeat a key are reported as such, and a condition in SQL may leave just one of several.
  const isKey = (part: Part) =>
    [part.key ?? [], ...table.model.uniques].some(
      (fields) => fields.length > 0 && pathsFor(part, fields)?.every((path) => paths.includes(path)),
    );
  const direct = paths.flatMap((path) => table.model.fields.get(path) ?? []);
  const settled =
    isUnique(table.model, direct) || table.parts.some((part) => part.rules.condition !== undefined || isKey(part));
  return settled || index.repeated.size === 0 ? undefined : (row) => index.repeated.has(row);
}

/** The misses that the target's own mistakes, which are reported already, cannot account for. */
function beyondDoubt(misses: readonly Mention[], table: Table, index: Index, dataset: Dataset): readonly Mention[] {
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
  return [...cleared.values()].filter((explained) => !explained).length > index.unknown ? rest : [];
}

function suggester(table: Table, { paths, relation }: Reference, index: Index, dataset: Dataset) {
  const { model } = table;
  const files = [...new Set(dataset.sources.flatMap(({ source }) => (source.model === model ? source.file : [])))];
  const otherwise = {
    help: `add it to ${listed(files, "or")}; if it is only in the database, set external: true for ${model.name}`,
  };
  const fields = paths.map((path) => fieldAt(model, path).field);
  // Even without the value, "did you mean" tells that a guess at a secret is close.
  const isText = fields.some(({ type }) => type === "String" || type === "Enum") && !fields.some(isSecret);

  return (values: readonly Value[]): Partial<Problem> => {
    const text = String(keyOf(values));
    const near = isText ? closest(text, index.rows.keys()) : undefined;
    if (near === undefined) return otherwise;
    const where = mention(table.placeOf(index.rows.get(near)!, paths[0]));
    if (paths.length > 1) return { help: `did you mean ${describeKey(model, paths, JSON.parse(near))} (${where})?` };
    const { help, suggestion } = meant(text, near, where);
    return relation.links ? { help } : { help, suggestion };
  };
}
