// When a referenced value changes, the database changes the foreign keys that hold it, and perhaps theirs in turn.

import { inBatches } from "../../collections/lists.ts";
import { type Field, foreignKeys, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { findByKey } from "../lookup.ts";
import type { Cascade } from "../operations.ts";
import type { Run } from "../run.ts";
import { knownValues, type StoredRow, type ValueIn } from "../stored-row.ts";

interface ChangedRow {
  readonly before: ValueIn;
  readonly after: ValueIn;
}

/** The foreign keys that refer to the model: the schema's, and those that only the database has. */
export function foreignKeysTo(model: Model, undeclared: readonly Relation[]): Relation[] {
  const neighbors = new Set([...model.relations.values()].map(({ related }) => related));
  const all = [...[...neighbors].flatMap(foreignKeys), ...undeclared];
  return all.filter(({ related, fields }) => related === model && fields.length > 0);
}

/** The cascades that follow from changing these rows. Call this before the rows are written. */
export async function cascadesOf(
  run: Run,
  model: Model,
  rows: readonly ChangedRow[],
  visited: readonly Relation[] = [],
): Promise<Cascade[]> {
  const cascades: Cascade[] = [];
  for (const relation of foreignKeysTo(model, run.undeclared).filter((each) => !visited.includes(each))) {
    const changes = rows.flatMap(({ before, after }) => {
      const [from, to] = [knownValues(relation.references, before), knownValues(relation.references, after)];
      return from && to && !from.includes(null) && keyOf(from) !== keyOf(to) ? { from, to } : [];
    });
    if (changes.length === 0) continue;
    const cascade = { relation, changes };
    cascades.push(cascade);

    const referencedInTurn = foreignKeysTo(relation.model, run.undeclared)
      .filter(({ references }) => references.some((field) => relation.fields.includes(field)))
      .flatMap(({ references }) => references);
    if (referencedInTurn.length === 0) continue;
    const reached = (await rowsReached(run, cascade, referencedInTurn)).map(({ row, values }) => ({
      before: (field: Field) => row.known(field),
      after: (field: Field) => (values.has(field) ? values.get(field) : row.known(field)),
    }));
    cascades.push(...(await cascadesOf(run, relation.model, reached, [...visited, relation])));
  }
  return cascades;
}

/** Brings what the run knows of other tables up to date with the cascades. Call this before the rows are written. */
export async function noteCascades(run: Run, cascades: readonly Cascade[]): Promise<void> {
  for (const { relation } of cascades) run.storedReferents.noteCascade(relation.model);

  // A row that may be deleted is known by its identity, of which a foreign key may be a part.
  for (const state of run.states.values()) {
    const { model } = state.table;
    if (!state.leftovers?.size) continue;
    const moved = new Map<Value, StoredRow>();
    for (const cascade of cascades) {
      if (!cascade.relation.fields.some((field) => model.identity.includes(field))) continue;
      for (const { row, values } of await rowsReached(run, cascade, model.identity)) {
        const key = row.keyAt(model.identity);
        const after = moved.get(key) ?? row.copy();
        for (const [field, value] of values) after.set(field, value);
        moved.set(key, after);
      }
    }
    state.moveLeftovers(moved);
  }
}

/** The stored rows that a cascade will change, each with its new foreign key. */
async function rowsReached({ reader }: Run, { relation, changes }: Cascade, select: readonly Field[]) {
  const { model, fields } = relation;
  const reached: { row: StoredRow; values: Map<Field, Value> }[] = [];
  for (const some of inBatches(changes)) {
    const keys = some.map(({ from }) => from);
    const found = await findByKey(reader, { model, by: fields, select }, keys);
    for (const { from, to } of some) {
      const values = new Map(fields.map((field, i) => [field, to[i] ?? null]));
      for (const row of found.get(keyOf(from)) ?? []) reached.push({ row, values });
    }
  }
  return reached;
}

/** The model's foreign key fields that lie on a cycle. Only those can get a cascade while the model is being written. */
export function fieldsOnCycles(model: Model, undeclared: readonly Relation[]): Field[] {
  const keysOf = (from: Model) => [...foreignKeys(from), ...undeclared.filter((each) => each.model === from)];
  const leadsBack = ({ related }: Relation) => {
    const reached = new Set([related]);
    for (const each of reached) for (const relation of keysOf(each)) reached.add(relation.related);
    return reached.has(model);
  };
  return keysOf(model)
    .filter(leadsBack)
    .flatMap(({ fields }) => fields);
}
