// What people do to their seed files and config between runs.
import { domainOf } from "./dice.ts";
import { isOptional, isRequired } from "./pool.ts";
import { statedSlots } from "./world.ts";

const uniqueSlots = (table) => [...new Set(table.uniques.flat())];

/** Moves the values of one unique constraint, or of one of its slots, round these rows. */
function rotate({ dice }, table, rows) {
  const unique = dice.pick(table.uniques);
  for (const slot of dice.chance(0.7) ? unique : [dice.pick(unique)]) {
    const values = rows.map(({ slots }) => slots[slot]);
    for (const [i, row] of rows.entries()) row.slots[slot] = values[(i + 1) % rows.length];
  }
}

/** Each takes the world, a model, and that model's rows in a random order. */
const edits = {
  add: (world, table) => world.add(table),
  change: (world, table, [row]) =>
    world.change(table, row, world.dice.pick([...statedSlots(table), ...Object.keys(table.links)])),
  rename: (world, table, [row]) => world.change(table, row, world.dice.pick(uniqueSlots(table))),
  /** Renames a value that other rows hold, in a file that is matched on another. */
  renumber(world, table, [row]) {
    const incoming = world.family.tables.flatMap(({ relations }) => Object.values<any>(relations));
    const relation = world.dice.pick(incoming.filter(({ target }) => target === table.name));
    const held = relation?.references.map(table.slotOf) ?? [];
    const layout = world.layouts[table.name]?.base ?? {};
    const key = world.dice.pick(
      world.namingKeys(table).filter((slots) => slots.every((slot) => layout[slot] && !held.includes(slot))),
    );
    if (!relation || !key || (key.length === 1 && table.relations[key[0]])) return;
    const { mode } = world.config[table.name];
    setRules(world, table, { key, mode: mode === "sync" ? mode : "upsert" });
    layout[held[0]] ??= [held[0]];
    const other = world.dice.pick(world.rows[table.name]);
    if (other === row) world.change(table, row, held[0]);
    else for (const slot of held) [row.slots[slot], other.slots[slot]] = [other.slots[slot], row.slots[slot]];
  },
  swap: (world, table, rows) => rotate(world, table, rows.slice(0, 2)),
  rotate,
  shift(world, table, rows) {
    const slot = world.dice.pick(uniqueSlots(table));
    let free = rows[0].slots[slot];
    world.change(table, rows[0], slot);
    for (const row of rows.slice(1, 3)) [row.slots[slot], free] = [free, row.slots[slot]];
  },
  reparent(world, table, [row]) {
    const slot = world.dice.pick(Object.keys({ ...table.relations, ...table.links }));
    if (slot) world.change(table, row, slot);
  },
  /** An optional cell becomes NULL, one with a default means that default, and a blank id says nothing. */
  blank(world, table, [row]) {
    const slot = world.dice.pick(statedSlots(table).filter((each) => !isRequired(table, each)));
    if (slot && isOptional(table, slot)) row.slots[slot] = null;
    else if (slot) row.blanks = [slot];
  },
  move(world, _table, [row]) {
    row.home = world.dice.pick(["base", "dev"].filter((home) => home !== row.home));
  },
  /** Takes a row out of its file, and leaves whatever refers to it. */
  forget(_world, _table, [row]) {
    row.home = "app";
  },
  remove(world, table, [row]) {
    const remove = (gone) => {
      world.rows[gone.table.name] = world.rows[gone.table.name].filter((each) => each !== gone);
      for (const other of Object.values<any>(world.rows).flat()) {
        for (const [slot, value] of Object.entries<any>(other.slots)) {
          if (Array.isArray(value)) other.slots[slot] = value.filter((each) => each !== gone);
          else if (value === gone && world.dice.chance(0.6)) world.change(other.table, other, slot);
          if (other.slots[slot] === gone) remove(other);
        }
      }
    };
    remove(row);
    if (world.dice.chance(0.5)) setRules(world, table, { mode: "sync" });
  },
  override(world, table, [row]) {
    const { dice } = world;
    const key = world.config[table.name]?.key ?? dice.pick(world.namingKeys(table));
    const slot = dice.pick([...statedSlots(table), ...Object.keys(table.links)].filter((each) => !key.includes(each)));
    if (slot) row.override = { folder: dice.pick(["dev/", "dev/", ""]), key, slot, value: world.valueFor(table, slot) };
  },
  /** A set names, by another key, a row that the base has. */
  claim(world, table, [row]) {
    const layouts = world.layouts[table.name];
    if (!table.fields.id?.generated || !layouts || !world.add(table)) return;
    const { id: _, ...base } = layouts.base;
    Object.assign(layouts, { base, dev: { id: ["id"], ...base } });
    const added = world.rows[table.name].at(-1);
    added.home = "dev";
    added.slots.id = row.slots.id;
  },
  /** A mistake, most likely: it takes no care that values stay unique. */
  scribble(world, table, [row]) {
    const slot = world.dice.pick(statedSlots(table));
    row.slots[slot] = world.valueFor(table, slot);
  },
  lay: (world, table) => world.lay(table),
  configure,
};

const weights = {
  ...{ add: 3, change: 3, rename: 4, renumber: 3, swap: 3, rotate: 2, shift: 2, reparent: 3, blank: 2 },
  ...{ move: 1, forget: 1, remove: 3, override: 2, claim: 1, scribble: 1, lay: 1, configure: 2 },
};

export function edit(world) {
  const table = world.dice.pick(world.family.models);
  const rows = world.dice.shuffled(world.rows[table.name]);
  edits[rows.length > 0 ? world.dice.weighted(weights) : "add"](world, table, rows);
}

function setRules(world, table, rules) {
  world.config[table.name] = { ...world.config[table.name], ...rules };
}

export function configure(world, table) {
  const { dice } = world;
  const mode = dice.weighted({ upsert: 14, sync: 12, insert: 2, "if-empty": 1, append: 1, ignore: 1 });
  const rules: any = mode === "upsert" ? {} : { mode };
  const given = Object.keys(world.layouts[table.name]?.base ?? {});
  const isReferredTo = world.family.tables.some(({ relations }) =>
    Object.values<any>(relations).some(({ target }) => target === table.name),
  );
  // A bare reference to a model whose key is one relation is a reference through it, which the model does not read.
  const isPlain = (key) =>
    key.every((slot) => given.includes(slot)) && (key.length > 1 || table.fields[key[0]] || !isReferredTo);
  const loose = given.filter((slot) => !table.links[slot]).map((slot) => [slot]);
  const key = dice.pick((dice.chance(0.2) ? loose : table.uniques).filter(isPlain));
  if (key && mode !== "append" && mode !== "if-empty" && dice.chance(0.3)) rules.key = key;
  if (table.fields.zone && dice.chance(0.2)) {
    rules.where = { zone: dice.pick(domainOf(table, "zone")) };
    for (const row of world.rows[table.name])
      if (row.home !== "app" && dice.chance(0.8)) row.slots.zone = rules.where.zone;
  }
  const hasZone = (slot) =>
    world.family.table[table.relations[slot].target].fields.zone && !world.leadsForward(table, slot);
  const parent = dice.pick(Object.keys(table.relations).filter(hasZone));
  if (parent && dice.chance(0.08)) rules.where = { [parent]: { zone: "a" } };
  if (dice.chance(0.35)) rules.external = true;
  const kept = dice.pick(given.filter((slot) => !rules.key?.includes(slot)));
  if (kept && dice.chance(0.06)) rules.insertOnly = [kept];
  const isFreeText = (slot) =>
    table.fields[slot]?.type === "String" && slot !== "zone" && !uniqueSlots(table).includes(slot);
  const secret = dice.pick(given.filter((slot) => isFreeText(slot) && !rules.key?.includes(slot)));
  if (secret && dice.chance(0.3)) rules.hash = [secret];
  world.config[table.name] = rules;
}
