// The rows that a project's authors have in mind, and the files in which they write them down. Edits change the rows,
// so a renamed key is renamed in every file that refers to it, as a person would do.
import { domainOf } from "./dice.ts";
import { isOptional, isRequired, naturalKey } from "./pool.ts";

/** The slots that a person would write. */
export const statedSlots = (table) => table.slots.filter((slot) => !table.fields[slot]?.updatedAt);

export class World {
  /** Each model's rows: `{ slots, home, override }`. `home` is "base", "dev", or "app" for a row that no file has. */
  rows = {};
  /** The headers of each model's base file and of its set's file, by slot. */
  layouts = {};
  config = {};

  constructor(family, dice) {
    this.family = family;
    this.dice = dice;
    for (const table of family.models) this.rows[table.name] = [];
    for (const table of family.models) {
      for (let count = dice.between(2, 4); count > 0; count--) this.add(table);
    }
    if (family.name === "catalog") for (const table of family.models) this.#fillInIdOrder(table);
    // Rows could not refer to those that were made after them.
    for (const table of family.models) {
      const forward = Object.keys({ ...table.relations, ...table.links }).filter((slot) =>
        this.leadsForward(table, slot),
      );
      for (const row of this.rows[table.name]) for (const slot of forward) this.change(table, row, slot);
    }
    for (const table of family.models) this.lay(table);
  }

  /** Makes a table like one that was loaded from a long file: it has several batches of rows, with ids in their order. */
  #fillInIdOrder(table) {
    const rows = this.rows[table.name];
    for (let count = 5 - rows.length; count > 0; count--) this.add(table);
    for (const [i, row] of rows.entries()) row.slots.id = i + 1;
  }

  leadsForward(table, slot) {
    const { target } = table.relations[slot] ?? table.links[slot];
    return this.family.models.indexOf(this.family.table[target]) >= this.family.models.indexOf(table);
  }

  /** The unique constraints by which a row can be named without going round a cycle. */
  namingKeys(table) {
    return table.uniques.filter((key) => !key.some((slot) => table.relations[slot] && this.leadsForward(table, slot)));
  }

  /** Gives a function that undoes the edits made meanwhile. */
  mark() {
    const all = Object.values<any>(this.rows).flat();
    const saved = all.map((row) => ({ ...row, slots: { ...row.slots } }));
    const lists = Object.entries<any>(this.rows).map(([name, rows]) => [name, [...rows]]);
    const [layouts, config] = structuredClone([this.layouts, this.config]);
    return () => {
      for (const [i, row] of all.entries()) Object.assign(row, saved[i]);
      Object.assign(this, { rows: Object.fromEntries(lists), layouts, config });
    };
  }

  valueFor(table, slot) {
    const { dice } = this;
    const link = table.links[slot];
    if (link) return dice.some(this.rows[link.target], 0.4);
    if (isOptional(table, slot) && dice.chance(0.3)) return null;
    const relation = table.relations[slot];
    return relation ? (dice.pick(this.rows[relation.target]) ?? null) : dice.pick(domainOf(table, slot));
  }

  #clashes(table, row) {
    const same = (slots) => (other) =>
      other !== row && slots.every((slot) => row.slots[slot] !== null && row.slots[slot] === other.slots[slot]);
    return table.uniques.some((slots) => this.rows[table.name].some(same(slots)));
  }

  add(table) {
    const home = this.dice.weighted({ base: 8, dev: 1, app: 1 });
    for (let tries = 0; tries < 20; tries++) {
      const slots = [...statedSlots(table), ...Object.keys(table.links)];
      const values = slots.map((slot) => [slot, this.valueFor(table, slot)]);
      const row = { table, home, override: undefined, blanks: undefined, slots: Object.fromEntries(values) };
      if (!this.#clashes(table, row)) return this.rows[table.name].push(row);
    }
  }

  /** Gives a slot another value, which no other row has if it must be unique. */
  change(table, row, slot) {
    const old = row.slots[slot];
    for (let tries = 0; tries < 10; tries++) {
      row.slots[slot] = this.valueFor(table, slot);
      if (row.slots[slot] !== old && !this.#clashes(table, row)) return;
    }
    row.slots[slot] = old;
  }

  /** Chooses the model's columns anew. */
  lay(table) {
    const base = this.#layout(table);
    const dev = this.dice.chance(0.6) ? base : this.#layout(table);
    this.layouts[table.name] = this.dice.chance(0.07) ? undefined : { base, dev };
  }

  #layout(table) {
    const { dice } = this;
    const share = (slot) => (table.fields[slot]?.generated && table.uniques.length > 1 ? 0.4 : 0.8);
    const slots = statedSlots(table).filter((slot) => isRequired(table, slot) || dice.chance(share(slot)));
    const layout = Object.fromEntries(slots.map((slot) => [slot, this.#headers(table, slot)]));
    for (const [slot, { own, target }] of Object.entries<any>(table.links)) {
      const by = dice.pick(["", "", `.${this.family.table[target].id[0]}`]);
      if (dice.chance(own === "a" ? 0.8 : 0.3)) layout[slot] = [slot + by];
    }
    return layout;
  }

  #headers(table, slot, isInner = false) {
    const { dice } = this;
    const relation = table.relations[slot];
    if (!relation) return [slot];
    const target = this.family.table[relation.target];
    // An id is worth referring to only if the target's file gives it.
    const isKnown = (each) =>
      !target.fields[each]?.generated || this.layouts[target.name]?.base[each] || dice.chance(0.2);
    const keys = this.namingKeys(target).filter((slots) => slots.every(isKnown));
    const plain = statedSlots(target).filter((each) => !target.relations[each]);
    const key = dice.chance(0.04) ? [dice.pick(plain)] : (dice.pick(keys) ?? target.uniques[0]);
    if (!isInner && String(key) === String(relation.references.map(target.slotOf)) && dice.chance(0.5))
      return relation.fields;
    if (String(key) === naturalKey(target, this.config) && dice.chance(0.7)) return [slot];
    return key.flatMap((each) => this.#headers(target, each, true)).map((header) => `${slot}.${header}`);
  }

  #cell(table, slots, header) {
    const [first, ...rest] = header.split(".");
    const slot = table.slotOf(first);
    const value = slots[slot];
    const relation = table.relations[slot] ?? table.links[slot];
    if (!relation || value === null) return value ?? "";
    const target = this.family.table[relation.target];
    const path = first === slot ? rest.join(".") : relation.references[relation.fields.indexOf(first)];
    const cellOf = (row) => this.#cell(target, row.slots, path || naturalKey(target, this.config));
    return [value].flat().map(cellOf).join("|");
  }

  #file(table, headers, rows) {
    const cellOf = (row, header) =>
      row.blanks?.includes(table.slotOf(header.split(".")[0])) ? "" : this.#cell(table, row.slots, header);
    return [headers.join(), ...rows.map((row) => headers.map((header) => cellOf(row, header)).join())];
  }

  files() {
    const files = {};
    for (const table of this.family.models) {
      const layouts = this.layouts[table.name];
      if (!layouts) continue;
      const rows = this.rows[table.name];
      for (const [home, folder] of Object.entries({ base: "", dev: "dev/" })) {
        const own = rows.filter((row) => row.home === home);
        const headers = Object.values<any>(layouts[home]).flat();
        if (own.length > 0 || home === "base") files[`${folder}${table.name}.csv`] = this.#file(table, headers, own);
      }
      for (const { slots, override, home } of rows.filter((row) => row.override && row.home === "base")) {
        const { folder, key, slot, value } = override;
        const headers = [...new Set([...key, slot].flatMap((each) => layouts[home][each] ?? []))];
        const changed = { slots: { ...slots, [slot]: value } };
        if (headers.length > 0) files[`${folder}${table.name}.more.csv`] = this.#file(table, headers, [changed]);
      }
    }
    return files;
  }
}
