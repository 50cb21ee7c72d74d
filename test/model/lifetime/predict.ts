// What a release does to a database that people have edited, by docs/ledger.md. It shares no code with the product.
import { Undecided } from "../matching.ts";
import { fieldsOf, insert, isKeyed, models, nameOf, remove, rowAt } from "./database.ts";

/**
 * A release has `rows` by model, each with `values`, and perhaps a `label`, `was` and `perks`. It names other rows by
 * their keys. Gives the database after the run, the codes of its `warnings`, and those of its `refusals`.
 */
export function predict(before, release, hasLedger) {
  const database = structuredClone(before);
  if (database.rows.length === 0) database.entries = [];
  const run = { database, release, hasLedger, warnings: new Set(), refusals: new Set(), claimed: new Map() };
  const formats = new Map(database.entries.map((entry) => [entry, entry.format]));
  for (const model of models) {
    const isAdopting = !database.entries.some((entry) => entry.model === model);
    for (const seed of release.rows[model] ?? []) load(run, model, seed, isAdopting);
  }
  if (hasLedger) for (const model of models.toReversed()) removeRows(run, model, formats);
  // Without a ledger, only the ids that are made from labels remember anything.
  const labelled = database.entries.filter(({ model }) => model === "Answer");
  database.labelIds = {
    ...database.labelIds,
    ...Object.fromEntries(labelled.map(({ names, ref }) => [names[0], ref])),
  };
  if (!hasLedger) database.entries = [];
  return run;
}

function onEdit({ release: { config, options } }, model, seed, field = undefined) {
  if (options.overwriteEdits || options.restore === `${model}:${seed.label ?? seed.values.key}`) return "overwrite";
  const { onEdit = "keep" } = config[model] ?? {};
  return typeof onEdit === "string" ? onEdit : (onEdit[field] ?? "keep");
}

function theOnly(candidates) {
  if (candidates.length > 1) throw new Undecided("a row has been stored under two of its names");
  return candidates[0];
}

function load(run, model, seed, isAdopting) {
  const { database, claimed } = run;
  const names = [seed.label, seed.values.key].filter(Boolean);
  const all = [...names, ...(seed.was ?? [])];
  const isNamed = (entry) => entry.names.some((name) => (entry.isApps ? names : all).includes(name));
  let entry = theOnly(database.entries.filter((each) => each.model === model && isNamed(each)));
  let row = entry && rowAt(database, entry.ref);
  const byKey = database.rows.filter((each) => each.model === model && (isAdopting ? all : names).includes(each.key));
  if (entry && byKey.some((each) => each !== row)) throw new Undecided("another row has a seed row's key");
  if (!entry) {
    row = isKeyed(model) ? theOnly(byKey) : rowAt(database, database.labelIds?.[seed.label]);
    entry = { model, names: [], ref: row?.ref, said: {}, isApps: !!row && isKeyed(model) && !isAdopting };
    database.entries.push(entry);
  }
  const { format = "csv" } = run.release;
  Object.assign(entry, {
    names: [...new Set([...entry.names, ...names])],
    format,
    isRemoved: false,
    hasVanished: false,
  });
  claimed.set(seed, entry);
  if (!row && entry.ref !== undefined && onEdit(run, model, seed) !== "overwrite") {
    if (onEdit(run, model, seed) === "fail") run.refusals.add("edited-row");
    return;
  }
  const isNew = !row;
  if (isNew) {
    row = insert(database, model, {});
    Object.assign(entry, { ref: row.ref, said: {}, links: undefined, isApps: false, isRetired: false });
  }
  const merge = { run, model, seed, entry, row, isNew, wins: isNew || isAdopting };
  for (const [field, value] of Object.entries(seed.values)) mergeField(merge, field, value);
  if (entry.isRetired) bringBack(merge);
  if (seed.perks) mergeLinks(merge);
}

/** The entry of the seed row that has this key. */
function referent({ release, claimed }, model, key) {
  return claimed.get(release.rows[model].find(({ values }) => values.key === key));
}

function refuseOrWarn({ run, model, seed }, field, isConflict) {
  if (onEdit(run, model, seed, field) === "fail") run.refusals.add("edited-row");
  else if (isConflict) run.warnings.add("edit-conflict");
}

function mergeField(merge, field, text) {
  const { run, model, seed, entry, row, isNew, wins } = merge;
  const said = field === "tier" && text !== null ? referent(run, "Tier", text) : text;
  const value = said?.model ? rowAt(run.database, said.ref)?.ref : said;
  const base = entry.said[field];
  const isEdited = base ? row[field] !== base.value : entry.isApps || row[field] !== null;
  const isChanged = !base || base.said !== said;
  const mayWrite = wins || onEdit(run, model, seed, field) === "overwrite" || (!isEdited && isChanged);
  if (value === undefined && isNew) run.refusals.add("unknown-reference");
  else if (row[field] === value || (mayWrite && value !== undefined)) {
    row[field] = value;
    entry.said[field] = { said, value };
  } else refuseOrWarn(merge, field, isChanged || mayWrite);
}

function bringBack(merge) {
  const { run, model, seed, entry, row } = merge;
  const isEdited = row.state !== "retired" && row.state !== null;
  if (isEdited && onEdit(run, model, seed, "state") !== "overwrite") return refuseOrWarn(merge, "state", true);
  row.state = null;
  entry.isRetired = false;
  entry.said.state = { said: null, value: null };
}

function mergeLinks(merge) {
  const { run, model, seed, entry, row, isNew, wins } = merge;
  const listed = seed.perks.map((key) => referent(run, "Perk", key));
  const [present, missing] = [true, false].map((is) => listed.filter(({ ref }) => !!rowAt(run.database, ref) === is));
  const overwrites = wins || onEdit(run, model, seed, "perks") === "overwrite";
  const wasListed = (ref) => entry.links?.some((each) => each.ref === ref) ?? false;
  const refs = present.map(({ ref }) => ref);
  let isUnresolved = false;
  for (const ref of new Set([...refs, ...row.perks])) {
    const isListed = refs.includes(ref);
    if (isListed === row.perks.includes(ref)) continue;
    const isConflict = entry.isApps && !entry.links;
    if (overwrites || (!isConflict && wasListed(ref) !== isListed))
      row.perks = isListed ? [...row.perks, ref] : row.perks.filter((each) => each !== ref);
    else {
      refuseOrWarn(merge, "perks", isConflict);
      isUnresolved ||= isConflict;
    }
  }
  const known = missing.filter((each) => entry.links?.includes(each));
  if (isNew && missing.length > 0) run.refusals.add("unknown-reference");
  else if (missing.length > 0) refuseOrWarn(merge, "perks", known.length < missing.length);
  if (!isUnresolved) entry.links = [...present, ...known];
}

function isEdited(entry, row) {
  const fields = [...fieldsOf[entry.model], "state"].filter((field) => field in row);
  const expected = (field) => (field === "state" && entry.isRetired ? "retired" : (entry.said[field]?.value ?? null));
  const hasOwnLink = entry.links && row.perks.some((ref) => !entry.links.some((each) => each.ref === ref));
  return hasOwnLink || fields.some((field) => row[field] !== expected(field));
}

/** `formats` has the format of the file that each entry came from, as it was before the run. */
function removeRows(run, model, formats) {
  const { database, release, claimed, warnings } = run;
  const own = database.entries.filter((entry) => entry.model === model);
  const named = new Set(claimed.values());
  const hasSurvivors = ({ format }) => own.some((entry) => named.has(entry) && formats.get(entry) === format);
  const { onRemove = "keep" } = release.config[model] ?? {};
  for (const entry of own.filter((each) => !named.has(each))) {
    const row = rowAt(database, entry.ref);
    entry.hasVanished = !release.options.acceptDataLoss && (entry.hasVanished || !hasSurvivors(entry));
    entry.isRemoved ||= !entry.hasVanished;
    if (!row || entry.isApps || onRemove === "keep") continue;
    const isInUse =
      database.rows.some((other) => other.tier === row.ref || other.perks?.includes(row.ref)) ||
      (!entry.links && row.perks?.length > 0);
    if (!entry.isRemoved || (onRemove === "delete" && (isInUse || isEdited(entry, row)))) warnings.add("row-kept");
    else if (onRemove === "delete") {
      remove(database, row);
      database.entries = database.entries.filter((each) => each !== entry);
    } else if (!entry.isRetired && row.state !== "retired") {
      row.state = "retired";
      entry.isRetired = true;
    }
  }
}

/** Two rows with one name could not be told apart when the database is read. */
export function hasNamesakes({ rows }) {
  return new Set(rows.map((row) => `${row.model} ${nameOf(row)}`)).size < rows.length;
}
