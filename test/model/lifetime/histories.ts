// The life of a project: releases that change, rename and retire rows, rollbacks, and an app whose people edit those
// rows. A step is `{ app }` or `{ release }`. The ledger is turned on by the release that says so.
import { Undecided } from "../matching.ts";
import { appWrite, emptyDatabase, fieldsOf, isKeyed, models, nameOf } from "./database.ts";
import { predict } from "./predict.ts";

const seedsOf = (release) => models.flatMap((model) => release.rows[model].map((seed) => ({ model, seed })));

/** Each takes the release in the making, one of its rows, and the authors' `{ dice, fresh, database }`. */
const edits = {
  add(release, { model }, { dice, fresh, database }) {
    // Now and then the new row is one that the app has made already.
    const taken = database.rows.filter((row) => row.model === model && row.key?.startsWith("app"));
    const isFree = (key) => !release.used.includes(key);
    const key = (dice.chance(0.4) && dice.pick(taken.map(({ key }) => key).filter(isFree))) || fresh("k");
    release.used.push(key);
    const values = Object.fromEntries(
      release.columns[model].map((field) => [field, valueFor(release, field, dice, fresh)]),
    );
    const label = (!isKeyed(model) || dice.chance(0.3)) && { label: fresh("label") };
    const perks = model === "Tier" && { perks: dice.some(keysOf(release, "Perk"), 0.4) };
    release.rows[model].push({ ...label, ...perks, values: { ...values, ...(isKeyed(model) && { key }) } });
  },
  change(release, { model, seed }, { dice, fresh, database }) {
    const field = dice.pick(release.columns[model].filter((each) => each !== "key"));
    if (!seed || !field) return;
    // People also write down what the database has by now, which ends a conflict.
    const stored = field !== "tier" && database.rows.find((row) => row.key && row.key === seed.values.key);
    seed.values[field] = stored && dice.chance(0.25) ? stored[field] : valueFor(release, field, dice, fresh);
  },
  rename(release, { model, seed }, { fresh }) {
    if (!seed || !isKeyed(model)) return;
    const [former, key] = [seed.values.key, fresh("k")];
    seed.was = [...(seed.was ?? []), former];
    seed.values.key = key;
    for (const { seed: other } of seedsOf(release)) {
      if (other.values.tier === former) other.values.tier = key;
      other.perks &&= other.perks.map((each) => (each === former ? key : each));
    }
  },
  link(release, _, { dice }) {
    const [seed, key] = [dice.pick(release.rows.Tier), dice.pick(keysOf(release, "Perk"))];
    if (seed && key)
      seed.perks = seed.perks.includes(key) ? seed.perks.filter((each) => each !== key) : [...seed.perks, key];
  },
  remove(release, { model, seed }) {
    release.rows[model] = release.rows[model].filter((each) => each !== seed);
    for (const { seed: other } of seedsOf(release)) {
      if (seed?.values.key && other.values.tier === seed.values.key) other.values.tier = null;
      other.perks &&= other.perks.filter((each) => each !== seed?.values.key);
    }
  },
  addColumn(release, { model }, { fresh }) {
    if (release.columns[model].includes("note") || model === "Perk") return;
    release.columns[model].push("note");
    for (const { values } of release.rows[model]) values.note = fresh("v");
  },
};

const keysOf = (release, model) => release.rows[model].map(({ values }) => values.key);

function valueFor(release, field, dice, fresh) {
  if (field === "tier") return dice.chance(0.2) ? null : (dice.pick(keysOf(release, "Tier")) ?? null);
  return field === "note" && dice.chance(0.2) ? null : fresh("v");
}

function configOf(dice) {
  const rulesOf = (model) => {
    const byField = { [dice.pick([...fieldsOf[model], ...(model === "Tier" ? ["perks"] : [])])]: "overwrite" };
    const onEdit = dice.chance(0.25) && dice.pick(["overwrite", "overwrite", "fail", byField, byField]);
    const onRemove = dice.pick([
      "keep",
      "delete",
      "delete",
      ...(model === "Perk" ? [] : [{ set: { state: "retired" } }]),
    ]);
    return [model, { onRemove, ...(onEdit && { onEdit }) }];
  };
  return Object.fromEntries(models.map(rulesOf));
}

function optionsOf(release, dice) {
  const { model, seed } = dice.pick(seedsOf(release)) ?? {};
  return {
    ...(dice.chance(0.05) && { overwriteEdits: true }),
    ...(seed && dice.chance(0.15) && { restore: `${model}:${seed.label ?? seed.values.key}` }),
    ...(dice.chance(0.2) && { acceptDataLoss: true }),
  };
}

function anyWrite(database, hasLedger, dice, fresh) {
  const row = dice.pick(database.rows);
  const verb = row ? dice.weighted({ set: 6, delete: 2, insert: 2 }) : "insert";
  if (verb === "insert") return [verb, dice.pick(models), fresh("app")];
  if (verb === "delete") return [verb, row.model, nameOf(row)];
  const fields = [
    ...fieldsOf[row.model],
    ...(row.perks ? ["perks", "perks"] : []),
    ...("state" in row ? ["state"] : []),
  ];
  const field = dice.pick(fields.filter((each) => hasLedger || each !== "key")) ?? "key";
  const model = { tier: "Tier", perks: "Perk" }[field];
  const other = dice.pick(database.rows.filter((each) => each.model === model));
  return [verb, row.model, nameOf(row), field, other?.key ?? fresh("edit")];
}

export function lifetimeOf(dice, setting) {
  let count = 0;
  const fresh = (prefix) => `${prefix}${++count}`;
  const columns = { Perk: ["key"], Tier: ["key", "title"], Answer: ["title", "tier"], Hint: ["title", "tier"] };
  let draft = { rows: Object.fromEntries(models.map((model) => [model, []])), columns, used: [] };
  let database = emptyDatabase();
  let config = configOf(dice);
  const ledgerFrom = dice.pick([0, 0, 1, 2]);
  const earlier = [];
  const steps = [];

  for (let number = 0, last = ledgerFrom + dice.between(2, 4); number <= last; number++) {
    const hasLedger = number >= ledgerFrom;
    const app = Array.from({ length: number > 0 ? dice.between(0, 4) : 0 }, () => {
      const write = anyWrite(database, number > ledgerFrom, dice, fresh);
      return appWrite(database, write) ? [write] : [];
    }).flat();
    if (app.length > 0) steps.push({ app });

    const isRollback = earlier.length > 1 && dice.chance(0.3);
    const next = isRollback ? dice.pick(earlier) : structuredClone(draft);
    // A row with neither a key nor a text id needs the ledger.
    const seeded = models.filter((model) => hasLedger || model !== "Hint");
    const authors = { dice, fresh, database };
    for (const model of seeded) while (!isRollback && next.rows[model].length < 2) edits.add(next, { model }, authors);
    for (let left = isRollback ? 0 : dice.between(0, 4); left > 0; left--) {
      const model = dice.pick(seeded);
      const edit = dice.weighted({ add: 2, change: 4, rename: 3, link: 2, remove: 3, addColumn: 1 });
      edits[edit](next, { model, seed: dice.pick(next.rows[model]) }, authors);
    }
    if (dice.chance(0.15)) config = configOf(dice);
    const release = {
      rows: next.rows,
      config: hasLedger ? config : {},
      options: hasLedger ? optionsOf(next, dice) : {},
      ...(hasLedger && { ledger: true }),
      ...(dice.chance(0.3) && { format: "json" }),
      ...(dice.chance(0.15) && { transaction: false }),
    };
    steps.push({ release });
    try {
      const verdict = predict(database, release, hasLedger);
      if (verdict.refusals.size > 0) continue;
      database = verdict.database;
    } catch (error) {
      if (error instanceof Undecided) break;
      throw error;
    }
    if (!isRollback) draft = next;
    if (hasLedger) earlier.push(next);
  }
  return { ...setting, steps };
}

/** Every step that is this one less one thing. */
export function* simplerReleases({ release }) {
  const without = (object, name) => Object.fromEntries(Object.entries(object).filter(([each]) => each !== name));
  for (const name of ["format", "transaction"]) if (name in release) yield { release: without(release, name) };
  for (const part of ["options", "config"])
    for (const name in release[part]) yield { release: { ...release, [part]: without(release[part], name) } };
  for (const { model, seed } of seedsOf(release)) {
    const copy = structuredClone(release);
    edits.remove(copy, { model, seed: copy.rows[model][release.rows[model].indexOf(seed)] });
    if (!release.options.restore) yield { release: copy };
  }
}
