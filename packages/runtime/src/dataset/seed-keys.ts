import type { Config } from "../config/options.ts";
import { naturalKey } from "../config/rules.ts";
import { labelPath } from "../schema/labels.ts";
import { isMarkPath } from "../schema/mark.ts";
import { type Field, fieldAt, foreignKeys, type Model, type Schema } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import type { Dataset } from "./dataset.ts";
import type { Values } from "./key-index.ts";
import { pathsFor } from "./keys.ts";
import type { Table } from "./table.ts";

interface KeyPath {
  readonly path: string;
  readonly field: Field;
}

/** What names a model's seed rows. */
export interface SeedKeys {
  readonly paths: readonly KeyPath[];
  /** There is one path, and a reference by the relation's name alone means it. */
  readonly isNatural: boolean;
  /** Whether any row has a label. */
  readonly isLabelled: boolean;
  /** The rows' labels; nothing if the files do not tell them all, or have more than `most` rows. */
  labels(most: number): string[] | undefined;
  /** The key of each row that is not known by its label alone; nothing if the files do not tell them all, or have more than `most` rows. */
  rows(most: number): (KeyPath & { readonly value: Value })[][] | undefined;
}

/** By model name; nothing for a model that has no seed file, or no key. Without a dataset, the files are unknown. */
export function seedKeysIn(schema: Schema, config: Config, dataset?: Dataset): Map<string, SeedKeys | undefined> {
  return new Map([...schema.models.values()].map((model) => [model.name, seedKeysOf(model, config, dataset)]));
}

function seedKeysOf(model: Model, config: Config, dataset: Dataset | undefined): SeedKeys | undefined {
  const reads = dataset?.sources.filter(({ source }) => source.model === model);
  const table = dataset?.table(model);
  const natural = naturalKey(config, model);
  const [part] = table?.parts ?? [];
  const given = part?.key && pathsFor(part, part.key);
  const fileKey = given?.some(isMarkPath) ? undefined : given;
  // A foreign key may be known only because a label gives its row an id. Nobody names a row by that.
  const isFromLabel = foreignKeys(model).some(
    ({ fields, related }) =>
      fields.some(({ name }) => name === natural && !fileKey?.includes(name)) &&
      dataset?.table(related)?.parts.some(({ hasLabelId }) => hasLabelId),
  );
  const usesNatural =
    natural !== undefined && (!table || !fileKey || (!isFromLabel && dataset?.values(table, natural)));
  const names = usesNatural ? [natural] : (fileKey ?? model.identity.map(({ name }) => name));
  const labelIn = table && dataset?.values(table, labelPath);
  if (reads?.length === 0 || (names.length === 0 && !labelIn)) return undefined;

  const paths = names.map((path) => ({ path, field: fieldAt(model, path).field }));
  const isWhole = reads?.every(({ complete, damaged }) => complete && damaged.length === 0);
  const labels = (most: number) =>
    table && isWhole && table.size <= most
      ? table.rows().flatMap((row) => labelIn?.(row)?.toString() ?? [])
      : undefined;
  const rows = (most: number) => {
    if (!table || !dataset || !isWhole || table.size > most) return undefined;
    const columns = paths.map((each) => ({ ...each, valueIn: dataset.values(table, each.path) }));
    const labelAlone = labelsAlone(table, paths, dataset);
    const keyed = table.rows().filter((row) => labelAlone(row) === undefined);
    const keys = keyed.map((row) =>
      columns.flatMap(({ path, field, valueIn }) => {
        const value = valueIn?.(row);
        return value === undefined ? [] : { path, field, value };
      }),
    );
    if (keys.some(({ length }) => length < paths.length)) return undefined;
    return keys.filter((key) => key.some(({ value }) => value !== null));
  };
  return { paths, isNatural: !!usesNatural, isLabelled: !!labelIn, labels, rows };
}

/** The label of each row for which the files give no key at these paths. An id that is made from the label is none. */
function labelsAlone(table: Table, paths: readonly KeyPath[], dataset: Dataset): Values {
  const labelIn = dataset.values(table, labelPath);
  if (!labelIn) return () => undefined;
  const columns = paths.map(({ path }) => dataset.values(table, path));
  const isId = paths.some(({ field }) => table.model.id.includes(field));
  return (row) => {
    const lacksKey =
      columns.some((valueIn) => valueIn?.(row) === undefined) || columns.every((valueIn) => valueIn?.(row) === null);
    return lacksKey || (isId && table.partOf(row).hasLabelId?.(row)) ? labelIn(row) : undefined;
  };
}

/** Each row's key as a reference in code takes it: a natural key's value, any other as an object, or else its label. Some may be unknown. */
export function keysForCode(model: Model, config: Config, dataset: Dataset): unknown[] {
  const [keys, table] = [seedKeysOf(model, config, dataset), dataset.table(model)];
  if (!keys || !table) return [];
  const columns = keys.paths.map((each) => ({ ...each, valueIn: dataset.values(table, each.path) }));
  const labelAlone = labelsAlone(table, keys.paths, dataset);
  return table.rows().flatMap((row) => {
    if (labelAlone(row) !== undefined) return [labelAlone(row)];
    const key = columns.map(({ path, field, valueIn }) => ({ path, field, value: valueIn?.(row) }));
    if (key.every(({ value }) => value === null)) return [];
    if (key.some(({ value }) => value === undefined)) return [undefined];
    const entries = key.map(({ path, field, value = null }) => [
      path,
      value === null ? null : codecFor(field).toClient(value),
    ]);
    return [keys.isNatural ? entries[0]?.[1] : Object.fromEntries(entries)];
  });
}
