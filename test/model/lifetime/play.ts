// Plays the steps of a lifetime. The model has every stored value, so no edit can be lost without its showing here.
import { isDeepStrictEqual } from "node:util";
import { expectSameAsPlanned } from "../agreement.ts";
import { codesOf, Fault, messagesOf } from "../fault.ts";
import { Undecided } from "../matching.ts";
import { longAgo } from "../state.ts";
import { appWrite, emptyDatabase, models, nameOf, rowAt } from "./database.ts";
import { hasNamesakes, predict } from "./predict.ts";

function filesOf({ rows, format }) {
  const files = models.map((model) => {
    const objects = rows[model].map(({ label, values, perks, was }) => ({
      $label: label,
      ...values,
      perks,
      $was: was,
    }));
    if (format === "json") return [`${model}.json`, [JSON.stringify(objects)]];
    const headers = Object.keys(objects[0] ?? {}).filter((name) => objects.some((each) => each[name] !== undefined));
    const lines = objects.map((each) => headers.map((name) => [each[name] ?? []].flat().join("|")).join());
    return [`${model}.csv`, [headers.join(), ...lines]];
  });
  return Object.fromEntries(files.filter((_, i) => rows[models[i]].length > 0));
}

/** The app's writes as SQL's. They do what a foreign key would, since there may be none. */
function statementsFor([verb, model, , field, value], { row, other }, ids) {
  const id = ids.get(row.ref);
  if (verb === "insert") {
    const created = model !== "Answer" && { createdAt: longAgo };
    return [["insert", model, { id, [row.key ? "key" : "title"]: nameOf(row), ...created }]];
  }
  if (verb === "delete") {
    const links = { Perk: { A: id }, Tier: { B: id } }[model];
    const referrers = model === "Tier" ? ["Answer", "Hint"] : [];
    return [
      ...(links ? [["delete", "_PerkToTier", links]] : []),
      ...referrers.map((name) => ["update", name, { tierId: id }, { tierId: null }]),
      ["delete", model, { id }],
    ];
  }
  if (field !== "perks")
    return [["update", model, { id }, other ? { tierId: ids.get(other.ref) } : { [field]: value }]];
  return [[row.perks.includes(other.ref) ? "insert" : "delete", "_PerkToTier", { A: ids.get(other.ref), B: id }]];
}

export async function appWrites(context, before, { app }) {
  const { stage, family } = context;
  context.life ??= { database: emptyDatabase(), ids: new Map() };
  const { database, ids } = context.life;
  const writes = app.flatMap((write) => {
    const named = appWrite(database, write);
    if (named && write[0] === "insert") {
      const id = Math.max(0, ...[...ids.values()].filter(Number.isInteger)) + 100;
      ids.set(named.row.ref, write[1] === "Answer" ? `app-${named.row.ref}` : id);
    }
    return named ? statementsFor(write, named, ids) : [];
  });
  await stage.write(family, writes);
  return writes.length > 0 ? stage.read(family) : before;
}

/** Holds the stored rows against the model's, and learns the ids of the new ones. */
function expectRows(database, ids, actual) {
  for (const row of database.rows.filter(({ ref }) => !ids.has(ref)))
    ids.set(row.ref, actual[row.model].find((each) => nameOf({ ...each, model: row.model }) === nameOf(row))?.id);
  const expected = Object.fromEntries([...models, "_PerkToTier"].map((name) => [name, []]));
  for (const { model, ref, tier, perks = [], ...values } of database.rows) {
    const reference = tier !== undefined && { tierId: ids.get(rowAt(database, tier)?.ref) ?? null };
    expected[model].push({ id: ids.get(ref), ...values, ...reference });
    expected._PerkToTier.push(...perks.map((perk) => ({ A: ids.get(perk), B: ids.get(ref) })));
  }
  const texts = (records) => records.map(({ createdAt: _, ...record }) => String(Object.entries(record).sort())).sort();
  const wrong = Object.keys(expected).find((name) => !isDeepStrictEqual(texts(expected[name]), texts(actual[name])));
  if (wrong) throw new Fault(`a release leaves wrong rows of ${wrong}`, { expected, actual });
}

export async function deploy(context, before, { release }) {
  const { stage, family, setting, tally } = context;
  context.life ??= { database: emptyDatabase(), ids: new Map() };
  const { life } = context;
  const { options, config, transaction } = release;
  if (life.hasLedger && !release.ledger) throw new Undecided("the ledger is turned off again");
  life.hasLedger = release.ledger === true;
  if (life.hasLedger) stage.turnLedgerOn();
  const { database, warnings, refusals } = predict(life.database, release, life.hasLedger);
  if (hasNamesakes(database)) throw new Undecided("two stored rows have one name");

  // A run that is refused without a transaction may have written a part of its rows.
  const isBare = transaction === false && refusals.size === 0;
  stage.lay(filesOf(release), { writer: setting.writer, models: config, ...(isBare && { transaction }) });
  const plan = await stage.plan(options);
  const report = await stage.seed({ ...options, changes: setting.listsChanges });
  const actual = await stage.read(family);
  tally("outcomes", report.ok ? "ok" : String(codesOf(report)));
  if (!report.ok && !isDeepStrictEqual(actual, before)) throw new Fault("a failed run writes", { actual });
  if (report.ok ? refusals.size > 0 : !codesOf(report).some((code) => refusals.has(code)))
    throw new Fault(`a release gives [${codesOf(report)}] for [${[...refusals].sort()}]`, {
      actual: messagesOf(report),
    });
  expectSameAsPlanned(plan, report, options, setting.listsChanges);
  if (!report.ok) return actual;

  expectRows(database, life.ids, actual);
  life.database = database;
  const given = report.diagnostics.filter(({ code }) => ["edit-conflict", "row-kept"].includes(code));
  const [codes, expected] = [[...new Set(given.map(({ code }) => code))].sort(), [...warnings].sort()];
  if (!isDeepStrictEqual(codes, expected))
    throw new Fault(`a release warns of [${codes}] for [${expected}]`, { actual: given.map(({ message }) => message) });
  for (const name of [...codes, ...Object.keys(options), ...(isBare ? ["no transaction"] : [])])
    tally("releases that succeeded with", name);
  if (setting.fastPaths === "off") return actual;
  const again = await stage.plan(options);
  if (!again.ok || again.changes.length > 0)
    throw new Fault("the plan after a release is not empty", { actual: again.changes ?? messagesOf(again) });
  return actual;
}
