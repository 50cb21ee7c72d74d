// The part of the model that says where references end.
import { Undecided } from "./matching.ts";
import { Reference } from "./seed-rows.ts";

/** The row that a reference ends at. `isUsed` is false if the run does not write it, and so need not look it up. */
export function resolve(context, from, reference, isUsed) {
  if (reference.byDefault && isUsed && !context.isForDefault) return defaultTarget(context, reference);
  const { matching, isWritten, refuse, excuse } = context;
  const { table, by, direct, byDefault } = reference;
  const { seeds, rows } = matching.lookUp(reference);
  const fail = isUsed ? refuse : excuse;
  const slots = Object.keys(by);
  const files = matching.filesOf(table);
  const hold = (file) => slots.every((slot) => file.slots.includes(slot));

  if (seeds.length === 0 && files.some(hold) && !matching.rules(table).external) {
    // The files alone show the miss, unless some row of theirs might be the one meant, or no cell names the row.
    const isPlain = slots.every((slot) => !table.relations[slot]) && !byDefault && isWritten(table) && isWritten(from);
    const allTell = matching.seeds[table.name].every(({ cells }) => slots.every((slot) => slot in cells));
    if (!isWritten(from) && isWritten(table)) throw new Undecided("a mistake in a model that only leaves out");
    (isPlain && allTell ? refuse : excuse)("unknown-reference");
  }
  if (Object.values(by).includes(null)) excuse("missing-value");
  if (seeds.length > 1) (isWritten(from) ? refuse : excuse)("ambiguous-reference");
  const kept = rows.filter(({ isDeleted }) => !isDeleted);
  if (kept.length < rows.length) {
    if (isUsed && !isWritten(table)) throw new Undecided("only leaves out the sync that would delete the row meant");
    if (kept.length > 0) throw new Undecided("a reference names several rows, of which sync deletes some");
    fail("row-in-use");
  }
  const inner = Object.values(by).filter((cell) => cell instanceof Reference);
  // Where no seed row answers, the database is asked for the whole path, and there every row with the inner key counts.
  const rowsFor = (cell) => (seeds.length === 0 ? matching.storedRowsNamed(cell) : []);
  if (inner.some((cell) => matching.lookUp(cell).rows.length > 1 || rowsFor(cell).length > 1))
    throw new Undecided("an ambiguous inner reference");
  if (isUsed && inner.some((cell) => needsAppendedRow(context, cell)))
    throw new Undecided("only leaves out the row that would be appended");
  // If only a stored row can tell that two spellings agree, the reference is looked up before its row is written.
  const isRespelled = (seed, slot) => by[slot] instanceof Reference && String(by[slot]) !== String(seed.cells[slot]);
  const isStoredOnly = (cell) => cell instanceof Reference && matching.lookUp(cell).seeds.length === 0;
  const needsStored = (seed, slot) => isRespelled(seed, slot) && [by[slot], seed.cells[slot]].some(isStoredOnly);
  if (seeds.some((seed) => slots.some((slot) => needsStored(seed, slot)))) excuse("unknown-reference");
  // So is one that no seed row answers, though a key that it goes through may be about to change.
  if (seeds.length === 0 && inner.some((cell) => changesKey(matching, cell))) excuse("unknown-reference");
  // A reference means the row that has its key once the run is over, and a new row may get that key by default.
  const getsKey = (row) =>
    !row.was && slots.every((slot) => matching.after(row, slot) === matching.meaningOf(by[slot]));
  if (seeds.length === 0 && isWritten(table) && matching.rows[table.name].some(getsKey)) excuse("ambiguous-reference");
  const hasKeyNow = ({ was }) => was && slots.every((slot) => was[slot] === matching.meaningOf(by[slot]));
  if (kept.length === 0 && !isWritten(table) && matching.rows[table.name].some(hasKeyNow))
    throw new Undecided("only leaves out the change that would take the key away");
  // Two cells that name a row alike repeat a unique value, whichever row that is.
  if (kept.length > 1) excuse("duplicate-key");
  if (kept.length !== 1) fail(kept.length === 0 ? "unknown-reference" : "ambiguous-reference");
  const [row] = kept;
  if (!row || !isUsed) return row;
  if (!row.was && !isWritten(table)) {
    if (matching.rules(table).mode === "append") throw new Undecided("only leaves out the row that would be appended");
    refuse("unknown-reference");
  }

  const keepsOther = (slot) => row.was && row.was[slot] !== matching.meaningOf(by[slot]);
  if (seeds.length > 0 && row.seed && slots.some((slot) => keepsOther(slot) && !matching.writes(row.seed, slot)))
    throw new Undecided("a reference names a seed row by a value that the mode does not write");
  if (direct && byDefault && !isWritten(table) && slots.some(keepsOther))
    throw new Undecided("a default names a row by a value that only does not write");
  if (row.seed?.hasTwins) throw new Undecided("a reference may mean either of two identical rows");
  // A row that was looked up is known by its id, so a run that changes that cannot vouch for the reference.
  const changesId =
    row.seed &&
    table.uniques[0].some(
      (slot) => slot in row.seed.cells && row.was?.[slot] !== matching.meaningOf(row.seed.cells[slot]),
    );
  if (seeds.length === 0 && changesId) excuse("unknown-reference");
  if (seeds.length === 0) matching.notes.add("references to stored rows");
  return row;
}

/** Whether a reference, or one inside it, names a row that only a run of its `append` model would insert. */
function needsAppendedRow(context, reference) {
  const { matching, isWritten } = context;
  const { table, by } = reference;
  const isLeftOut = !isWritten(table) && matching.rules(table).mode === "append";
  if (isLeftOut && matching.lookUp(reference).rows.some(({ was }) => !was)) return true;
  return Object.values(by).some((cell) => cell instanceof Reference && needsAppendedRow(context, cell));
}

function changesKey(matching, reference) {
  const [row] = matching.lookUp(reference).rows;
  const differs = ([slot, cell]) =>
    row.was[slot] !== matching.meaningOf(cell) || (cell instanceof Reference && changesKey(matching, cell));
  return Boolean(row?.was) && Object.entries(reference.by).some(differs);
}

/** Where a foreign key's default leads. The files name no row here, so the database may be the one to refuse. */
export function defaultTarget(context, reference) {
  const codes = [];
  const quiet = { ...context, isForDefault: true, refuse: (code) => codes.push(code) };
  const row = resolve(quiet, reference.table, reference, true);
  if (codes.length > 0 || !row || (!row.was && !context.isWritten(row.table))) {
    if (context.relationMode === "prisma") throw new Undecided("no one checks a default foreign key");
    context.refuse("unknown-reference", "row-in-use", "database-error");
  }
  return row;
}
