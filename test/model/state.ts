// A state is what raw SQL reads: each table's records, by column. The model works on rows, in which a relation is the
// row that it leads to. So a row follows a changed key without being told, and a stale foreign key cannot be expressed.
import { isDeepStrictEqual } from "node:util";

/** In an expected state: a value that may be anything. One that starts with `?` is an id that the run chooses. */
export const anything = "*";

/** The `@updatedAt` of the rows that the app writes. */
export const longAgo = "2020-01-01";

export const hashOf = (text) => `${text}-hashed`;

const isChosen = (value) => typeof value === "string" && value.startsWith("?");

export const emptyState = (family) => Object.fromEntries(family.tables.map(({ name }) => [name, []]));

const refersTo = ({ fields, references }, record, other) =>
  fields.every((field, i) => record[field] === other[references[i]]);

/** Each table's rows. `was` has the slots before the run, and `now` those after it. */
export function rowsOf(family, state) {
  const rows = {};
  for (const table of family.tables) rows[table.name] = state[table.name].map((record) => ({ table, record }));
  for (const row of Object.values<any>(rows).flat()) {
    row.was = {};
    for (const slot of row.table.slots) {
      const relation = row.table.relations[slot];
      row.was[slot] = relation
        ? (rows[relation.target].find(({ record }) => refersTo(relation, row.record, record)) ?? null)
        : row.record[slot];
    }
    row.now = { ...row.was };
  }
  return rows;
}

/** The columns of a row whose slots are these. `slotsOf` gives those of the rows that it refers to. */
export function recordOf(table, slots, slotsOf) {
  const columnOf = (table, slots, field) => {
    const slot = table.slotOf(field);
    const relation = table.relations[slot];
    if (!relation || !slots[slot]?.table) return slots[slot];
    const target = slots[slot];
    return columnOf(target.table, slotsOf(target), relation.references[relation.fields.indexOf(field)]);
  };
  return Object.fromEntries(Object.keys(table.fields).map((field) => [field, columnOf(table, slots, field)]));
}

export function stateOf(family, rows) {
  const recordsOf = (table) => rows[table.name].map(({ now }) => recordOf(table, now, (row) => row.now));
  return Object.fromEntries(family.tables.map((table) => [table.name, recordsOf(table)]));
}

/** Whether every constraint holds. */
function isIntact(family, state) {
  return family.tables.every(({ name, fields, constraints, relations }) =>
    state[name].every(
      (record, i) =>
        Object.keys(fields).every((field) => fields[field].optional || record[field] !== null) &&
        constraints.every((unique) =>
          state[name].slice(0, i).every((other) => unique.some((f) => record[f] === null || record[f] !== other[f])),
        ) &&
        Object.values<any>(relations).every(
          (relation) =>
            relation.fields.some((field) => record[field] === null) ||
            state[relation.target].some((other) => refersTo(relation, record, other)),
        ),
    ),
  );
}

/** The state after one of the app's writes; nothing if it changes no row, or a constraint would refuse it. */
export function afterWrite(family, state, [verb, name, values, changes]) {
  const isMeant = (record) => Object.keys(values).every((field) => record[field] === values[field]);
  const records = {
    insert: () => [...state[name], values],
    update: () => state[name].map((record) => (isMeant(record) ? { ...record, ...changes } : record)),
    delete: () => state[name].filter((record) => !isMeant(record)),
  }[verb]();
  const after = { ...state, [name]: records };
  return isIntact(family, after) && !isDeepStrictEqual(records, state[name]) ? after : undefined;
}

/** Whether some choice of ids makes the expected state the actual one. */
export function fits(expected, actual) {
  if (Object.keys(expected).some((name) => expected[name].length !== actual[name].length)) return false;
  const wanted = Object.keys(expected).flatMap((name) => expected[name].map((record) => ({ name, record })));
  const pairFrom = (index, taken, ids) => {
    if (index === wanted.length) return true;
    const { name, record } = wanted[index];
    return actual[name].some((other) => {
      if (taken.includes(other)) return false;
      const chosen = { ...ids };
      const agrees = Object.entries<any>(record).every(([field, value]) => {
        if (!isChosen(value)) return value === anything || value === other[field];
        chosen[value] ??= other[field];
        return other[field] !== null && chosen[value] === other[field];
      });
      return agrees && pairFrom(index + 1, [...taken, other], chosen);
    });
  };
  return pairFrom(0, [], {});
}

/** What an export must keep: the rows that it is asked for and those that they refer to, with generated ids left open. */
export function exportedFrom(family, state, { ids, models, where = {} }, ofSet = []) {
  const rows = rowsOf(family, state);
  const isAsked = ({ table, was }) =>
    !table.outside && (models?.includes(table.name) ?? true) && Object.keys(where).every((f) => was[f] === where[f]);
  const kept = new Set<any>(Object.values<any>(rows).flat().filter(isAsked));
  for (const { table, was } of kept) for (const slot in table.relations) if (was[slot]) kept.add(was[slot]);
  for (const table of family.tables) {
    rows[table.name] = rows[table.name].filter((row) => kept.has(row));
    for (const [i, row] of rows[table.name].entries()) {
      const given = ofSet.find(({ record }) => record === row.record)?.slots ?? table.slots;
      for (const slot of table.slots.filter((each) => !given.includes(each))) row.now[slot] = anything;
      if (table.fields.id?.generated && !(ids && given.includes("id"))) row.now.id = `?${table.name}${i}`;
    }
  }
  return stateOf(family, rows);
}

/** The state as another play must leave it: generated ids of these types, and times from the clock, may differ. */
export function withIdsOpen(family, state, types) {
  const rows = rowsOf(family, state);
  for (const { name, fields } of family.tables) {
    for (const [i, { now }] of rows[name].entries()) {
      if (fields.id?.generated && types.includes(fields.id.type)) now.id = `?${name}${i}`;
      if (fields.changedAt && now.changedAt !== longAgo) now.changedAt = anything;
    }
  }
  const opened = stateOf(family, rows);
  // Under relationMode = "prisma" a default foreign key may name no row, which `rowsOf` reads as NULL.
  for (const [name, records] of Object.entries<any>(opened))
    for (const [i, record] of records.entries()) for (const field in record) record[field] ??= state[name][i][field];
  return opened;
}

let guesses = 0;

/** A state that the run might leave, for the generator to go on from. */
export function guessed(expected) {
  const ids = {};
  for (const records of Object.values<any>(expected)) {
    let last = Math.max(0, ...records.map(({ id }) => id).filter(Number.isInteger));
    for (const { id } of records)
      if (isChosen(id)) ids[id] = id.startsWith("?Int") ? ++last : `${id.slice(1)}-${++guesses}`;
  }
  const known = (record) => Object.fromEntries(Object.entries<any>(record).map(([f, v]) => [f, ids[v] ?? v]));
  return Object.fromEntries(Object.entries<any>(expected).map(([name, records]) => [name, records.map(known)]));
}
