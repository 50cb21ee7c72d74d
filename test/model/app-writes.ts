// What an app writes before and between runs, as `[verb, table, values, changes]`.
import { domainOf } from "./dice.ts";
import { longAgo, recordOf } from "./state.ts";

const pick = (record, fields) => Object.fromEntries(fields.map((field) => [field, record[field]]));

/** Stores some of the world's rows, as an app or an earlier release of the seed files would have. */
export function storing(world, share) {
  const { family, dice } = world;
  const rows = family.models.flatMap(({ name }) => world.rows[name]);
  const stored = rows.filter(({ home }) => home === "app" || dice.chance(share));
  const recordFor = ({ table }, slots) => recordOf(table, { ...slots, changedAt: longAgo }, (row) => row.slots);
  const [inserts, updates] = [[], []];
  for (const [i, row] of stored.entries()) {
    const { table, slots } = row;
    const waiting = Object.keys(table.relations).filter(
      (slot) => slots[slot] && !stored.slice(0, i).includes(slots[slot]),
    );
    const record = recordFor(row, slots);
    inserts.push([
      "insert",
      table.name,
      recordFor(row, { ...slots, ...Object.fromEntries(waiting.map((slot) => [slot, null])) }),
    ]);
    for (const slot of waiting)
      updates.push(["update", table.name, pick(record, table.id), pick(record, table.relations[slot].fields)]);
    for (const [slot, { table: name, own }] of Object.entries<any>(table.links)) {
      for (const other of own === "a" ? slots[slot] : [])
        updates.push(["insert", name, recordOf(family.table[name], { a: row, b: other }, (end) => end.slots)]);
    }
  }
  return [...inserts, ...updates];
}

/** A write to any table of the family, those outside the schema included. It may be one that cannot be made. */
export function anyWrite(family, state, dice, table = dice.pick(family.tables)) {
  const columnsOf = (slot) => {
    const relation = table.relations[slot];
    const isNull = (relation ?? table.fields[slot]).optional && dice.chance(0.25);
    if (table.fields[slot]?.updatedAt) return { [slot]: longAgo };
    if (!relation) return { [slot]: isNull ? null : dice.pick(domainOf(table, slot)) };
    const target = isNull ? undefined : dice.pick(state[relation.target]);
    return Object.fromEntries(relation.fields.map((field, i) => [field, target?.[relation.references[i]] ?? null]));
  };
  const record = dice.pick(state[table.name]);
  const verb = record ? dice.weighted({ insert: 4, update: 3, delete: 1 }) : "insert";
  if (verb === "insert") return [verb, table.name, Object.assign({}, ...table.slots.map(columnsOf))];
  const write = [verb, table.name, pick(record, table.id)];
  return verb === "delete" ? write : [...write, columnsOf(dice.pick(table.slots))];
}
