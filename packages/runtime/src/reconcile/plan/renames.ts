import { type Field, foreignKeys, type Model, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { type Row, StoredRow } from "../stored-row.ts";

/** The values of a unique constraint that have changed, and the fields that hold them: its own, or a foreign key's. */
interface Renaming {
  readonly fields: readonly Field[];
  readonly newByOld: Map<Value, Row>;
  readonly oldByNew: Map<Value, Row>;
}

/** The unique values that a plan would have changed by now, in their own rows and in the rows that refer to them. */
export class Renames {
  readonly #own = new Map<Model, Renaming[]>();

  add(model: Model, unique: readonly Field[], from: Row, to: Row): void {
    const all = this.#own.get(model) ?? model.uniques.map((fields) => ({ fields, ...noRenames() }));
    this.#own.set(model, all);
    const renaming = all.find(({ fields }) => fields === unique);
    renaming?.newByOld.set(keyOf(from), to);
    renaming?.oldByNew.set(keyOf(to), from);
  }

  /** The fields of this model in which some row would have other values than it has. */
  fieldsIn(model: Model): Field[] {
    return this.#renamingsIn(model).flatMap(({ fields }) => fields);
  }

  /** Gives a row that was read the values that it would have. */
  forward(model: Model, rows: readonly StoredRow[]): void {
    const renamings = this.#renamingsIn(model);
    for (const row of renamings.length > 0 ? rows : []) translate(row, renamings, "newByOld");
  }

  forwardKey(model: Model, fields: readonly Field[], key: Row): Row {
    const row = StoredRow.of(fields, key);
    this.forward(model, [row]);
    return row.pick(fields);
  }

  /** The keys that rows have, for those that they would have. A key that a row would have given up is left out. */
  back(model: Model, fields: readonly Field[], keys: readonly Row[]): readonly Row[] {
    const renamings = this.#renamingsIn(model);
    if (renamings.length === 0) return keys;
    return keys.flatMap((key) => {
      const row = StoredRow.of(fields, key);
      translate(row, renamings, "oldByNew");
      const old = row.pick(fields);
      translate(row, renamings, "newByOld");
      return row.keyAt(fields) === keyOf(key) ? [old] : [];
    });
  }

  #renamingsIn(model: Model, path: readonly Model[] = []): Renaming[] {
    const own = this.#own.get(model)?.filter(({ newByOld }) => newByOld.size > 0) ?? [];
    if (this.#own.size === 0 || path.includes(model)) return own;
    const inherited = foreignKeys(model).flatMap((relation) => {
      const pairs = pairsOf(relation);
      // A foreign key passes a rename on only if it is referred to in turn.
      const passesOn = path.length === 0 || model.uniques.flat().some((field) => relation.fields.includes(field));
      return (passesOn ? this.#renamingsIn(relation.related, [...path, model]) : []).flatMap((renaming) => {
        const fields = renaming.fields.flatMap(
          (each) => pairs.find(({ reference }) => reference === each)?.field ?? [],
        );
        return fields.length === renaming.fields.length ? { ...renaming, fields } : [];
      });
    });
    return [...own, ...inherited];
  }
}

function noRenames(): Omit<Renaming, "fields"> {
  return { newByOld: new Map(), oldByNew: new Map() };
}

function translate(row: StoredRow, renamings: readonly Renaming[], direction: "newByOld" | "oldByNew"): void {
  const found = renamings.map((renaming) => {
    const isRead = renaming.fields.every((field) => (row.known(field) ?? null) !== null);
    return { ...renaming, values: isRead ? renaming[direction].get(row.keyAt(renaming.fields)) : undefined };
  });
  for (const { fields, values } of found)
    for (const [i, field] of values ? fields.entries() : []) row.set(field, values?.[i]);
}
