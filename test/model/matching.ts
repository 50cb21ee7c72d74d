// Which row each seed row and each reference means. It looks at the whole run, whatever `only` says.
import { isOptional, isRequired } from "./pool.ts";
import { defaultReference, Reference, readFiles } from "./seed-rows.ts";
import { rowsOf } from "./state.ts";

/** Thrown where the manual gives a run no one meaning. Such a run must still change nothing or settle. */
export class Undecided extends Error {}

export class Matching {
  /** Whatever is wrong, as `{ table, codes }`. `inFiles` marks what a check with no database finds. */
  problems = [];
  /** Each model's seed rows, with overrides merged. */
  seeds = {};
  notes = new Set();

  constructor(family, before, run) {
    this.family = family;
    this.config = run.models ?? {};
    this.rows = rowsOf(family, before);
    const files = readFiles(family, run);
    this.ignored = files.filter(({ table }) => this.rules(table).mode === "ignore");
    this.files = files.filter((file) => !this.ignored.includes(file));
    for (const table of family.models) this.seeds[table.name] = [];
    for (const { table, mistakes } of this.files) {
      if (mistakes.length > 0) this.problems.push({ table, codes: mistakes, inFiles: true });
    }
    if (this.problems.length > 0) return;

    for (const table of family.models) {
      this.#merge(table);
      const seeds = this.seeds[table.name];
      const isLast = (seed) => this.#claimsNothing(seed);
      for (const seed of [...seeds.filter((each) => !isLast(each)), ...seeds.filter(isLast)]) this.#rowOf(seed);
    }
    for (const table of family.models) this.#findRepeats(table);
  }

  rules(table) {
    return { mode: "upsert", ...this.config[table.name] };
  }

  filesOf(table) {
    return this.files.filter((file) => file.table === table);
  }

  /** Whether a row passes the model's `where`, which is equalities. `slotOf` reads it, and the rows that it refers to. */
  isInScope(row, slotOf = (each, slot) => each.was[slot], where = this.rules(row.table).where ?? {}) {
    return Object.entries<any>(where).every(([slot, wanted]) => {
      const value = slotOf(row, slot);
      return typeof wanted === "object" ? value?.table && this.isInScope(value, slotOf, wanted) : value === wanted;
    });
  }

  /** A row's slot after the whole run. */
  after = ({ table, seed, was }, slot) => {
    if (seed && slot in seed.cells && (!was || this.writes(seed, slot))) return this.meaningOf(seed.cells[slot]);
    if (was) return was[slot];
    if (isOptional(table, slot)) return null;
    return table.relations[slot]
      ? this.meaningOf(defaultReference(this.family, table, slot))
      : table.fields[slot].default;
  };

  /** Whether the run gives this slot of the seed's row the seed's value. */
  writes(seed, slot) {
    const { mode, insertOnly = [], hash = [] } = this.rules(seed.table);
    if (!seed.row || !(slot in seed.cells)) return false;
    return !seed.row.was || (mode !== "insert" && ![...insertOnly, ...hash].includes(slot));
  }

  /** A plain value, or the row that a reference means. A reference that fails is its own text, and equals no row. */
  meaningOf(cell) {
    if (!(cell instanceof Reference)) return cell;
    const { rows } = this.lookUp(cell);
    return rows.length === 1 ? rows[0] : String(cell);
  }

  /** The seed rows that a reference names, or else the stored rows that it names after the run. */
  lookUp(reference) {
    const wanted = this.#wantedBy(reference);
    const seeds = this.seeds[reference.table.name].filter(({ cells }) =>
      wanted.every(([slot, value]) => slot in cells && this.meaningOf(cells[slot]) === value),
    );
    const named = seeds.flatMap((seed) => this.#rowOf(seed) ?? []);
    return { seeds, rows: named.length > 0 ? named : this.storedRowsNamed(reference) };
  }

  storedRowsNamed(reference) {
    const wanted = this.#wantedBy(reference);
    const stored = this.rows[reference.table.name].filter(({ was }) => was);
    return stored.filter((row) => wanted.every(([slot, value]) => this.after(row, slot) === value));
  }

  #wantedBy({ by }) {
    return Object.entries(by).map(([slot, cell]) => [slot, this.meaningOf(cell)]);
  }

  isFoundByKey(seed) {
    return !["append", "if-empty"].includes(this.rules(seed.table).mode) && !this.#claimsNothing(seed);
  }

  #claimsNothing({ table, key, cells }) {
    return key && !this.rules(table).key && key.every((slot) => cells[slot] === null);
  }

  #merge(table) {
    const seeds = this.seeds[table.name];
    const appends = this.rules(table).mode === "append";
    const required = table.slots.filter((slot) => isRequired(table, slot));
    const files = this.filesOf(table);
    for (const { key, rows } of files) {
      const earlier = new Set(appends || !key ? [] : seeds);
      for (const cells of rows) {
        const seed = { table, key, cells };
        const same = [...earlier].filter((other) => !this.#claimsNothing(seed) && this.#agree(other, seed, key));
        if (same.length > 1) throw new Undecided("a row overrides several");
        if (same.length === 0) seeds.push(seed);
        else {
          earlier.delete(same[0]);
          Object.assign(same[0], { key: same[0].key ?? key, cells: { ...same[0].cells, ...cells } });
          this.notes.add("overrides");
        }
      }
    }
    const lacksColumn =
      seeds.some(({ cells }) => required.some((slot) => !(slot in cells))) ||
      files.some(({ rows, slots }) => rows.length === 0 && required.some((slot) => !slots.includes(slot)));
    if (lacksColumn) this.problems.push({ table, codes: ["missing-column"], inFiles: true });
  }

  /** Whether two seed rows give the same values for these slots. */
  #agree(one, other, slots) {
    return slots.every((slot) => {
      if (!(slot in one.cells && slot in other.cells)) return false;
      const [a, b] = [one.cells[slot], other.cells[slot]];
      if (!(a instanceof Reference && b instanceof Reference)) return a === b;
      if (String(a) === String(b)) return true;
      if (a.table === one.table && !this.merged) return false;
      const agree = this.meaningOf(a) === this.meaningOf(b);
      // The check merges overrides without a database, so the run takes such rows for two claims.
      if (agree && !this.merged && this.lookUp(a).seeds.length === 0)
        throw new Undecided("an override whose key only a stored row shows to be the same");
      return agree;
    });
  }

  #findRepeats(table) {
    this.merged = true;
    const seeds = this.seeds[table.name];
    for (const [i, seed] of seeds.entries()) {
      for (const other of seeds.slice(0, i)) {
        const hasKey = seed.key && this.rules(table).mode !== "append" && !this.#claimsNothing(seed);
        const constraints = table.uniques.filter((slots) => slots.every((slot) => seed.cells[slot] !== null));
        const keys = hasKey && String(seed.key) === String(other.key) ? [seed.key] : [];
        for (const slots of [...keys, ...constraints].filter((each) => this.#agree(seed, other, each))) {
          // Two spellings of one reference may come to light only in the database.
          const inFiles = slots.every((slot) => String(seed.cells[slot]) === String(other.cells[slot]));
          const codes = inFiles ? ["duplicate-key"] : ["duplicate-key", "ambiguous-key", "database-error"];
          this.problems.push({ table, codes, inFiles });
        }
      }
    }
  }

  /** The stored row that a seed row claims, or a new one; nothing if `if-empty` passes it over. */
  #rowOf(seed) {
    if ("row" in seed) return seed.row;
    if (seed.isBeingMatched) throw new Undecided("a key that holds a reference leads back to itself");
    seed.isBeingMatched = true;
    const { table } = seed;
    const { mode } = this.rules(table);
    const stored = this.rows[table.name].filter(({ was }) => was);
    if (mode === "if-empty" && stored.some((row) => this.isInScope(row))) {
      seed.row = undefined;
      return undefined;
    }
    const found = mode === "append" || mode === "if-empty" ? [] : this.#matches(seed, stored);
    if (found.length > 1 || found[0]?.seed) this.problems.push({ table, codes: ["ambiguous-key"] });
    seed.row = found[0] ?? { table, now: {} };
    seed.row.seed = seed;
    if (!found[0]) this.rows[table.name].push(seed.row);
    return seed.row;
  }

  #matches(seed, stored) {
    const { table, key, cells } = seed;
    const has = (slots) => (row) => slots.every((slot) => row.was[slot] === this.meaningOf(cells[slot]));
    const { where = {}, insertOnly = [], hash = [] } = this.rules(table);
    const isCompared = (slot) => key.includes(slot) || slot in where || ![...insertOnly, ...hash].includes(slot);
    const given = table.slots.filter((slot) => slot in cells && isCompared(slot));
    const inScope = stored.filter((row) => this.isInScope(row));
    const identical = (rows) => rows.filter((row) => !row.seed).filter(has(given));

    const found = this.#claimsNothing(seed) ? identical(inScope) : inScope.filter(has(key));
    if (this.#claimsNothing(seed)) {
      this.notes.add("NULL keys");
      seed.hasTwins = found.length > 1;
    }
    if (found.length > 0) return seed.hasTwins ? found.slice(0, 1) : found;

    // Only a row whose own cells put it outside `where` is known there again.
    if (this.isInScope({ table, seed }, this.after) || Object.keys(where).some((slot) => !(slot in cells))) return [];
    const outside = identical(stored.filter((row) => !inScope.includes(row)));
    seed.isLeftAlone = outside.length > 0;
    seed.hasTwins = outside.length > 1;
    return outside.slice(0, 1);
  }
}
