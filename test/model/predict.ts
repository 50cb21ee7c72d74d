// The model: what a run must do to a state. It knows the manual, and nothing of the product's code.
import { isDeepStrictEqual } from "node:util";
import { Matching, Undecided } from "./matching.ts";
import { isOptional } from "./pool.ts";
import { defaultTarget, resolve } from "./references.ts";
import { defaultReference, Reference } from "./seed-rows.ts";
import { anything, emptyState, hashOf, recordOf, rowsOf, stateOf } from "./state.ts";

export const crossesWhere = "a row enters or leaves where because another changes";

/**
 * Gives `refusals`, the codes of which the run must report one. If there are none, it gives the state `after` the run
 * and its `counts`. `excuses` are further codes with which the run may be refused; each has its reason beside it.
 */
export function predict(family, before, run, setting) {
  if (!run.reset) return predictApply(family, before, run, setting);
  const { keep } = run.reset;
  const stays = ({ name, outside, isLink, relations }) =>
    isLink
      ? Object.values<any>(relations).every(({ target }) => keep.includes(target))
      : outside || keep.includes(name);
  const emptied = Object.fromEntries(
    family.tables.map((table) => [table.name, stays(table) ? before[table.name] : []]),
  );
  const isCutOff = ({ table, was }) =>
    stays(table) && Object.values<any>(was).some((row) => row?.table && !stays(row.table));
  if (!Object.values<any>(rowsOf(family, before)).flat().some(isCutOff))
    return predictApply(family, emptied, run, setting);
  // A mistake in the files is found first.
  const { refusals, excuses } = predictApply(family, emptyState(family), run, setting);
  return { refusals: new Set(["row-in-use"]), excuses: new Set([...refusals, ...excuses]), notes: new Set() };
}

function predictApply(family, before, run, { provider, relationMode, dates }) {
  const matching = new Matching(family, before, run);
  const hashed = Object.values<any>(run.models ?? {}).flatMap(({ hash = [] }) => hash);
  if (Object.values<any>(run.files).some(([header]) => hashed.some((slot) => header.includes(`.${slot}`))))
    throw new Undecided("a reference by a hashed field");
  const { only, acceptDataLoss } = run.options ?? {};
  const isWritten = (table) => !only || only.includes(table.name);
  const verdict = { refusals: new Set(), excuses: new Set(), notes: matching.notes };
  const refuse = (...codes) => codes.map((code) => verdict.refusals.add(code));
  const excuse = (...codes) => codes.map((code) => verdict.excuses.add(code));
  const context = { family, matching, isWritten, refuse, excuse, provider, relationMode, dates };

  const { problems, rows } = matching;
  if (problems.some(({ table }) => !isWritten(table))) throw new Undecided("a mistake in a model that only leaves out");
  const inFiles = problems.filter((problem) => problem.inFiles);
  refuse(...(inFiles.length > 0 ? inFiles : problems).flatMap(({ codes }) => codes));
  if (inFiles.length > 0) return verdict;
  for (const seed of Object.values<any>(matching.seeds).flat())
    if (waitsForItself(matching, seed))
      (isWritten(seed.table) && matching.isFoundByKey(seed) ? refuse : excuse)("required-cycle");
  if (verdict.refusals.has("required-cycle")) return verdict;

  for (const table of family.models) {
    const throughOthers = (row) => (each, slot) => (each === row ? row.was[slot] : matching.after(each, slot));
    const crosses = (row) => row.was && !matching.isInScope(row) !== !matching.isInScope(row, throughOthers(row));
    if (rows[table.name].some(crosses)) throw new Undecided(crossesWhere);
  }
  for (const table of family.models) markDeletes(matching, table);
  for (const seed of Object.values<any>(matching.seeds).flat()) write(context, seed);
  for (const table of family.models.filter((each) => !isWritten(each))) {
    rows[table.name] = rows[table.name].filter(({ was }) => was);
    for (const row of rows[table.name]) row.isDeleted = false;
  }
  link(context);
  const deleted = Object.values<any>(rows).flatMap((all) => all.filter(({ isDeleted }) => isDeleted));
  if (deleted.length > 0 && !acceptDataLoss) refuse("data-loss");
  for (const name in rows) rows[name] = rows[name].filter(({ isDeleted }) => !isDeleted);
  for (const table of family.tables) checkConstraints(context, table, deleted);
  if (verdict.refusals.size > 0) return verdict;

  const counts = Object.fromEntries(
    family.models.filter(isWritten).map((t) => [t.name, countsOf(matching, t, deleted)]),
  );
  noteChanges(context, deleted);
  return { ...verdict, counts, after: stateOf(family, rows) };
}

function markDeletes(matching, table) {
  if (matching.rules(table).mode !== "sync" || matching.filesOf(table).length === 0) return;
  const rows = matching.rows[table.name];
  for (const row of rows) row.isDeleted = !row.seed && matching.isInScope(row);
  if (rows.some(({ isDeleted }) => isDeleted) && rows.some(({ seed }) => seed?.hasTwins))
    throw new Undecided("sync may keep either of two identical rows");
}

function write(context, seed) {
  const { family, matching, isWritten, excuse } = context;
  const { table, cells, row } = seed;
  for (const [slot, cell] of Object.entries<any>(cells)) {
    const isUsed = isWritten(table) && matching.writes(seed, slot);
    const meant = (each) => (each instanceof Reference ? resolve(context, table, each, isUsed) : each);
    const value = Array.isArray(cell) ? cell.map(meant) : meant(cell);
    if (isUsed && table.links[slot]) row.links = { ...row.links, [slot]: value.filter(Boolean) };
    else if (isUsed)
      row.now[slot] = value !== null && matching.rules(table).hash?.includes(slot) ? hashOf(value) : value;
  }
  if (!row || !isWritten(table)) return;

  for (const slot of table.slots.filter((each) => !(each in row.now))) {
    const field = table.fields[slot];
    if (isOptional(table, slot)) row.now[slot] = null;
    else if (!field) row.now[slot] = defaultTarget(context, defaultReference(family, table, slot));
    else if (field.generated) row.now[slot] = `?${field.type}${table.name}${matching.rows[table.name].indexOf(row)}`;
    else row.now[slot] = field.default;
  }
  // A row outside `where` was matched before all rows of its cycle were, and may turn out to differ.
  if (seed.isLeftAlone && changedSlots(row).length > 0) context.refuse("database-error");
  if (!seed.isLeftAlone && !matching.isInScope(row, matching.after)) {
    // A row that ends up outside `where` is either refused, or written once and then left alone.
    excuse("out-of-scope", "database-error");
    matching.notes.add("rows that leave where");
  }
}

/** A cell is its row's whole set of links. A deleted row takes its links along only if its own files list them. */
function link({ family, matching, isWritten, refuse, excuse }) {
  const { rows } = matching;
  const sides = family.models.flatMap((table) => Object.entries<any>(table.links).map((each) => [table, ...each]));
  const oppositeOf = (slot, { table: name }) =>
    sides.find(([, other, link]) => link.table === name && other !== slot)[1];
  for (const [table, slot, { table: name, own, far }] of sides) {
    const opposite = oppositeOf(slot, table.links[slot]);
    const isListed = matching.filesOf(table).some(({ slots }) => slots.includes(slot));
    for (const row of rows[table.name]) {
      const stored = rows[name].filter(({ now }) => now[own] === row);
      const wanted = row.links?.[slot];
      for (const each of stored) {
        const isUnlisted = wanted && !wanted.includes(each.now[far]);
        if (isUnlisted || (row.isDeleted && (isListed || each.now[far].isDeleted))) each.isDropped = true;
        // A link may go with its other row before this one is compared.
        if (isUnlisted && each.was) row[each.now[far].isDeleted ? "losesLink" : "isRelinked"] = true;
      }
      for (const other of new Set<any>(wanted)) {
        const theirs = other.links?.[opposite];
        if (theirs && !theirs.includes(row)) refuse("conflicting-links");
        const existing = stored.find(({ now }) => now[far] === other);
        if (!existing) rows[name].push({ table: family.table[name], now: { [own]: row, [far]: other } });
        if (!existing?.was) row.isRelinked = true;
      }
      if (row.isRelinked && row.seed.isLeftAlone) throw new Undecided("a row outside where differs in its links alone");
    }
  }
  // Cells may be held against each other even where the mode, or `only`, writes just one of them.
  for (const [table, slot] of sides) {
    for (const seed of matching.seeds[table.name]) {
      const others = (seed.cells[slot] ?? []).flatMap((item) => matching.lookUp(item).seeds);
      const theirs = others.map(({ cells }) => cells[oppositeOf(slot, table.links[slot])]).filter(Boolean);
      if (theirs.every((items) => items.some((item) => matching.lookUp(item).seeds.includes(seed)))) continue;
      if (!family.models.every(isWritten)) throw new Undecided("a mistake in a model that only leaves out");
      excuse("conflicting-links");
    }
  }
  for (const [, , { table: name }] of sides) rows[name] = rows[name].filter(({ isDropped }) => !isDropped);
}

const changedSlots = ({ table, was, now }) => table.slots.filter((slot) => was[slot] !== now[slot]);

/** Whether the columns by which a relation names this row change. */
function hasMoved(target, { references }) {
  if (!target?.was) return false;
  const { table, was, now } = target;
  const slots = references.map(table.slotOf);
  return slots.some(
    (slot) => was[slot] !== now[slot] || (table.relations[slot] && hasMoved(was[slot], table.relations[slot])),
  );
}

/** Whether a row's foreign key changes because the row that it refers to does. */
const follows = ({ table, was }) =>
  Object.entries<any>(table.relations).some(([slot, relation]) => hasMoved(was?.[slot], relation));

function checkConstraints(context, table, deleted) {
  const { family, matching, isWritten, refuse, excuse, provider, relationMode, dates } = context;
  const rows = matching.rows[table.name];
  for (const [i, row] of rows.entries()) {
    for (const slots of table.uniques) {
      const clashes = ({ now }) => slots.every((slot) => (now[slot] ?? null) !== null && now[slot] === row.now[slot]);
      if (!rows.slice(0, i).some(clashes)) continue;
      if (dates && provider === "sqlite") throw new Undecided("SQLite takes two spellings of a date for two values");
      refuse("database-error");
    }
    for (const slot in table.relations) if (row.now[slot]?.isDeleted) refuse("row-in-use");
    // The next run must find each row by its key. A plan does not see this coming, any more than a constraint.
    const hasItsKey = (other) => other !== row && row.seed.key.every((slot) => other.now[slot] === row.now[slot]);
    const isInScope = (each) => matching.isInScope(each, ({ now }, slot) => now[slot]);
    if (row.seed && isWritten(table) && matching.isFoundByKey(row.seed) && rows.filter(isInScope).some(hasItsKey))
      refuse("ambiguous-key", "database-error");
  }
  for (const [slot, relation] of Object.entries<any>(table.relations)) {
    // Prisma makes a cycle restrict updates when it emulates relations, and InnoDB does so for a self-relation.
    const restricts =
      relationMode === "prisma" ? relation.cycle : provider === "mysql" && relation.target === table.name;
    // A row that sync deletes moves too, if it must give that value up while others still refer to it.
    const targets = matching.rows[relation.target];
    const slots = relation.references.map(family.table[relation.target].slotOf);
    const givesUp = ({ table, was }) =>
      table.name === relation.target && targets.some(({ now }) => slots.every((slot) => now[slot] === was[slot]));
    if (restricts && (targets.some((row) => hasMoved(row, relation)) || deleted.some(givesUp)))
      excuse("database-error");
    // Nor will Prisma Client delete rows that require each other.
    const isOnCycle = (row) => row.table === table && deleted.includes(row.was[slot]);
    if (relationMode === "prisma" && relation.cycle && !relation.optional && deleted.some(isOnCycle))
      excuse("database-error");
    // Prisma Client itself fails to pass a change on to several rows of a model that has a one-to-one relation.
    const isLed = family.models.some((other) =>
      Object.entries<any>(other.relations).some(
        ([slot, { target }]) => target === table.name && other.uniques.some((slots) => String(slots) === slot),
      ),
    );
    // Rows that sync deletes are still there at that time.
    const stored = [...rows, ...deleted.filter((row) => row.table === table)];
    const followsDeleted = ({ was }) => deleted.includes(was?.[slot]) && givesUp(was[slot]);
    if (relationMode === "prisma" && isLed && stored.some((row) => follows(row) || followsDeleted(row)))
      excuse("database-error");
  }
  // A value that is nothing but required references can wait only at a row that is free, and there may be none.
  const isReferredTo = (row) =>
    Object.values<any>(matching.rows).some((all) => all.some(({ was = {} }) => Object.values(was).includes(row)));
  for (const slots of table.uniques.filter((all) => all.every((slot) => table.relations[slot]?.optional === false))) {
    const isTaken = (from) => rows.some((row) => row !== from && slots.every((s) => row.now[s] === from.was[s]));
    const givers = [...rows, ...deleted.filter((row) => row.table === table)].filter((row) => row.was && isTaken(row));
    if (givers.some((row) => isReferredTo(row) && (row.isDeleted || provider === "mysql")))
      excuse("database-error", "row-in-use");
  }
}

/**
 * `updated` is a range. A row may count as updated or as unchanged if it only follows another, or if it goes over to
 * the row that takes the key which it holds.
 */
function countsOf(matching, table, deleted) {
  const seeds = matching.seeds[table.name];
  const ignored = matching.ignored.filter((file) => file.table === table).flatMap(({ rows }) => rows);
  const stored = seeds.flatMap(({ row }) => (row?.was ? row : []));
  const differs = (row) =>
    !isDeepStrictEqual(
      row.record,
      recordOf(table, row.now, ({ now }) => now),
    );
  const isUpdated = (row) => row.isRelinked || (changedSlots(row).length > 0 && differs(row));
  const mayBeUpdated = (row) => row.isRelinked || row.losesLink || changedSlots(row).length > 0 || follows(row);
  const compared = matching.rules(table).mode === "insert" ? [] : stored;
  return {
    inserted: seeds.filter(({ row }) => row && !row.was).length,
    updated: [compared.filter(isUpdated).length, compared.filter(mayBeUpdated).length],
    matched: compared.length,
    skipped: ignored.length + seeds.filter(({ row }) => !row).length + stored.length - compared.length,
    deleted: deleted.filter((row) => row.table === table).length,
  };
}

/** Frees `@updatedAt` in the rows that change, and notes for the statistics what kind of run this is. */
function noteChanges({ family, matching }, deleted) {
  const { rows, notes } = matching;
  for (const table of family.tables) {
    const stored = rows[table.name].filter(({ was }) => was);
    const gone = deleted.filter((row) => row.table === table);
    const takesFrom = (row, other) =>
      row !== other &&
      table.uniques.some((slots) => slots.every((slot) => row.now[slot] !== null && row.now[slot] === other.was[slot]));
    for (const row of rows[table.name]) {
      const givers = stored.filter((other) => takesFrom(row, other));
      if (givers.length > 0) notes.add("unique values that move");
      if (row.was && givers.some((other) => takesFrom(other, row))) notes.add("swaps");
      if (gone.some((other) => takesFrom(row, other))) notes.add("values taken from deleted rows");
      if (row.was && changedSlots(row).some((slot) => table.uniques.flat().includes(slot))) notes.add("renames");
      if (follows(row)) notes.add("cascades");
      if (row.isRelinked) notes.add("changed links");
      if (row.seed?.isLeftAlone) notes.add("rows left alone outside where");
    }
    const touched = rows[table.name].filter((row) => !row.was || changedSlots(row).length > 0 || follows(row));
    if (table.fields.changedAt) for (const row of touched) row.now.changedAt = anything;
  }
}

/** A reference in a row's key cannot be left NULL for a second pass, so a cycle of those needs ids in the files. */
function waitsForItself(matching, start) {
  const inKey = ({ table, key = [], cells }) =>
    key
      .filter((slot) => table.relations[slot] && cells[slot])
      .flatMap((slot) => matching.lookUp(cells[slot]).seeds.map((seed) => ({ seed, ...table.relations[slot] })));
  const lackingIds = inKey(start).filter(({ seed, references }) => !references.some((field) => field in seed.cells));
  const reached = new Set(lackingIds.filter(({ seed }) => seed.table === start.table).map(({ seed }) => seed));
  for (const seed of reached) for (const next of inKey(seed)) reached.add(next.seed);
  return reached.has(start);
}
