// The stored rows of the family lifetime, as the model has them. A row refers to others by `ref`, a number that stands
// for whatever id the database has given them.

/** In the order in which they load. */
export const models = ["Perk", "Tier", "Answer", "Hint"];

export const isKeyed = (model) => model === "Perk" || model === "Tier";

/** What a file may say of a row, besides its links. */
export const fieldsOf = {
  Perk: ["key"],
  Tier: ["key", "title", "note"],
  Answer: ["title", "note", "tier"],
  Hint: ["title", "note", "tier"],
};

export const emptyDatabase = () => ({ rows: [], entries: [], refs: 0 });

export const rowAt = (database, ref) => database.rows.find((row) => row.ref === ref);

export function insert(database, model, values) {
  const blank = Object.fromEntries([...fieldsOf[model], ...(model === "Perk" ? [] : ["state"])].map((f) => [f, null]));
  database.rows.push({ model, ref: ++database.refs, ...blank, ...(model === "Tier" && { perks: [] }), ...values });
  return database.rows.at(-1);
}

export function remove(database, { ref }) {
  database.rows = database.rows.filter((row) => row.ref !== ref);
  for (const row of database.rows) {
    if (row.tier === ref) row.tier = null;
    if (row.perks) row.perks = row.perks.filter((each) => each !== ref);
  }
}

/** What a history calls a stored row. No two rows of a history have the same. */
export const nameOf = (row) => (isKeyed(row.model) ? row.key : row.title);

/** Makes one of the app's writes. Gives the rows that it names, or undefined if the write cannot be made. */
export function appWrite(database, [verb, model, name, field, value]) {
  const named = (ofModel, text) => database.rows.find((row) => row.model === ofModel && nameOf(row) === text);
  const row = named(model, name);
  if (verb === "insert") return row ? undefined : { row: insert(database, model, { [fieldsOf[model][0]]: name }) };
  const other = field === "tier" ? named("Tier", value) : field === "perks" ? named("Perk", value) : undefined;
  if (!row || (["tier", "perks"].includes(field) && !other)) return undefined;
  if (verb === "delete") remove(database, row);
  else if (field !== "perks") row[field] = other?.ref ?? value;
  else
    row.perks = row.perks.includes(other.ref)
      ? row.perks.filter((ref) => ref !== other.ref)
      : [...row.perks, other.ref];
  return { row, other };
}
