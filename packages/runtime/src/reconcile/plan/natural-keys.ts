import type { Values } from "../../dataset/key-index.ts";
import { pathsFor } from "../../dataset/keys.ts";
import type { Part } from "../../dataset/part.ts";
import { isSeedRow } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Table } from "../../dataset/table.ts";
import { isLabelPath } from "../../schema/labels.ts";
import { isMarkPath } from "../../schema/mark.ts";
import { fieldAt, findingUniques, foreignKeys, type Relation } from "../../schema/model.ts";
import { isSecretWhenStored } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { valuesAtPath } from "../lookup.ts";
import type { Run } from "../run.ts";
import { knownValues, type Row, type ValueIn } from "../stored-row.ts";
import type { Change } from "./change.ts";
import type { StoredValues } from "./stored-values.ts";
import { textOf } from "./value-texts.ts";

/** A change, with its row's values before and after as far as they are known. */
export interface Described {
  readonly change: Change;
  readonly row?: RowRef;
  readonly before?: ValueIn;
  readonly after?: ValueIn;
}

/** An id says little to a person. This adds to each change the natural keys of the rows that its foreign keys name. */
export class NaturalKeys {
  readonly #run: Run;
  readonly #stored: StoredValues;
  /** The files' values, by model and path. Each unpacks a whole column, so it is kept. */
  readonly #inFiles = new Map<string, Values | undefined>();

  constructor(run: Run, stored: StoredValues) {
    this.#run = run;
    this.#stored = stored;
  }

  async addTo(part: Part, all: readonly Described[]): Promise<void> {
    for (const relation of foreignKeys(part.model)) {
      const of = relation.fields.map(({ name }) => name);
      const isListed = ({ key, fields }: Change) =>
        of.some((name) => Object.hasOwn(key, name) || Object.hasOwn(fields, name));
      const some = all.filter(({ change }) => isListed(change));
      const table = this.#run.dataset.table(relation.related);
      if (some.length === 0 || !table) continue;

      const paths = naturalPaths(table, relation);
      const columns = [];
      for (const path of paths) columns.push(await this.#textsAt(part, relation, table, path, some));
      for (const [i, { change }] of some.entries()) {
        const texts = columns.map((column) => column[i]);
        if (texts.includes(undefined)) continue;
        for (const [at, path] of paths.entries()) {
          change.naturalKeys = { ...change.naturalKeys, [`${relation.name}.${path}`]: { of, ...texts[at] } };
        }
      }
    }
  }

  /** For each change, the related rows' old and new value at the path. Undefined where either cannot be told. */
  async #textsAt(part: Part, relation: Relation, table: Table, path: string, all: readonly Described[]) {
    const { related, fields, references } = relation;
    const inFiles = this.#valueInFiles(part, relation, table, path);
    const keyIn = (valueIn: ValueIn | undefined) => valueIn && knownValues(fields, valueIn);
    const rows = all.map(({ row, before, after }) => ({ from: keyIn(before), to: keyIn(after), given: inFiles(row) }));
    const toRead = rows.flatMap(({ from, to, given }) => (given === undefined ? [from, to] : [from]));
    const valueFor = await valuesAtPath(
      this.#run.reader,
      related,
      references,
      toRead.filter((key) => key !== undefined),
      path,
    );

    const { field } = fieldAt(related, path);
    const textFor = (key: Row | undefined, given?: Value) => {
      if (key?.includes(null)) return null;
      const value = given ?? (key ? this.#stored.original(related, path, valueFor(key)) : null);
      return value === null ? undefined : textOf(field, value);
    };
    return rows.map(({ from, to, given }, i) => {
      const sides = {
        ...(all[i]?.before && { from: textFor(from) }),
        ...(all[i]?.after && { to: textFor(to, given) }),
      };
      return Object.values(sides).some((text) => text === undefined) ? undefined : sides;
    });
  }

  /** Reads the path in the seed row that a row refers to, which may not be stored yet. */
  #valueInFiles(part: Part, relation: Relation, table: Table, path: string): (row?: RowRef) => Value | undefined {
    const { dataset } = this.#run;
    const reference = part.references.find((each) => each.relation === relation);
    const name = `${table.model.name}.${path}`;
    return (row) => {
      const referent = reference && row !== undefined ? dataset.referents(part, reference)(row) : "unstated";
      if (!isSeedRow(referent)) return undefined;
      if (!this.#inFiles.has(name)) this.#inFiles.set(name, dataset.values(table, path));
      return this.#inFiles.get(name)?.(referent);
    };
  }
}

/** The paths of the first key that the table's files give, other than the id. None if the id is a name already. */
function naturalPaths({ model, parts }: Table, { references }: Relation): string[] {
  if (!references.some(({ generated, type }) => generated || type === "Int" || type === "BigInt")) return [];
  const isShown = (path: string) =>
    !isMarkPath(path) && !isLabelPath(path) && !isSecretWhenStored(fieldAt(model, path).field);
  for (const part of parts) {
    for (const key of [part.key ?? [], ...findingUniques(model)]) {
      const paths = key.some((field) => references.includes(field)) ? undefined : pathsFor(part, key);
      if (paths?.length && paths.every(isShown)) return paths;
    }
  }
  return [];
}
