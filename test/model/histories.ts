// A history is plain data, so that a shrunk one can be printed and kept: a family of the pool, a relation mode, a
// writer, the rows in a batch, and steps. A step is `{ app }`, `{ files, models, options, form, reset, ledger }` or `{ export }`.
// The ledger is on from the first step that says so. The family lifetime has steps of its own.

import fc from "fast-check";
import { anyWrite, storing } from "./app-writes.ts";
import { diceOf } from "./dice.ts";
import { configure, edit } from "./edits.ts";
import { formats } from "./forms.ts";
import { lifetimeOf } from "./lifetime/histories.ts";
import { Undecided } from "./matching.ts";
import { families, isOptional } from "./pool.ts";
import { predict } from "./predict.ts";
import { simpler } from "./simpler.ts";
import { afterWrite, emptyState, guessed } from "./state.ts";
import { World } from "./world.ts";

const weights = {
  atlas: 4,
  billing: 4,
  tree: 3,
  mentors: 2,
  league: 3,
  retail: 1,
  blog: 3,
  diary: 2,
  people: 3,
  depot: 3,
  campus: 2,
  fans: 1,
  rates: 1,
  catalog: 3,
  lifetime: 12,
};

function runOf(world, dice) {
  const files = world.files();
  const options: any = {};
  if (Object.keys(files).some((name) => name.startsWith("dev/")) && dice.chance(0.75)) options.set = "dev";
  const names = world.family.models.map(({ name }) => name);
  if (names.length > 1 && dice.chance(0.15))
    options.only = dice.shuffled(names).slice(dice.between(1, names.length - 1));
  const rules = Object.entries<any>(structuredClone(world.config)).filter(([, each]) => Object.keys(each).length > 0);
  if (rules.some(([, { mode }]) => mode === "sync") && dice.chance(0.9)) options.acceptDataLoss = true;
  const run = { files, models: Object.fromEntries(rules), options };
  if (!options.only && dice.chance(0.06)) return { ...run, reset: { keep: dice.some(names, 0.25) } };
  return run;
}

const writesSomething = ({ counts = {} }) =>
  Object.values<any>(counts).some(({ inserted, updated, deleted }) => inserted + updated[0] + deleted > 0);

/** Edits the world until the model says that a run would write something; now and then, that it would be refused. */
function nextRun(world, state, setting) {
  const { dice, family } = world;
  const wanted = dice.chance(0.25) && dice.pick(["any", "any", "ambiguous-key", "row-in-use", "database-error"]);
  for (let tries = 0; tries < 30; tries++) {
    const undo = world.mark();
    for (let count = dice.between(1, 3) + Math.floor(tries / 6); count > 0; count--) edit(world);
    const run = runOf(world, dice);
    try {
      const verdict = predict(family, state, run, setting);
      const isWanted = verdict.after
        ? writesSomething(verdict) && !(wanted && tries < 6)
        : wanted === "any" || verdict.refusals.has(wanted);
      if (isWanted && verdict.after) return { run, state: guessed(verdict.after), isApplied: true };
      if (isWanted) {
        undo();
        return { run, state };
      }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      if (dice.chance(0.15)) return { run, state, isLast: true };
    }
    undo();
  }
  return undefined;
}

/** Whether an export over this run's files has one meaning: the files name all rows, by keys that tell them apart. */
function isWhole(family, { models, options }) {
  const isSure = (table, key) =>
    table.uniques.some((slots) => String(slots) === String(key)) && !key.some((slot) => isOptional(table, slot));
  const isPlain = ([name, { mode = "upsert", key, where, insertOnly, hash }]) =>
    ["upsert", "sync"].includes(mode) && !where && !insertOnly && !hash && (!key || isSure(family.table[name], key));
  return !options.only && Object.entries<any>(models).every(isPlain);
}

function exportOf(family, { run, isApplied }, dice) {
  const ids = dice.chance(0.2) ? { ids: true } : {};
  if (isApplied && isWhole(family, run) && dice.chance(0.7)) return { ...ids, force: true };
  const filtered = dice.pick(
    family.models.filter(({ fields, links }) => fields.zone && Object.keys(links).length === 0),
  );
  return filtered && dice.chance(0.3) ? { ...ids, models: [filtered.name], where: { zone: "a" } } : ids;
}

function historyOf(dice, names) {
  const family = families[dice.weighted(Object.fromEntries(names.map((name) => [name, weights[name]])))];
  const setting = {
    family: family.name,
    relationMode: dice.weighted({ foreignKeys: 2, prisma: 1 }),
    // The fast paths that this family is for are the bulk writer's.
    writer: family.name === "catalog" ? "auto" : dice.pick(["auto", "client"]),
    batchRows: dice.pick([1, 1, 2, 2, 3, 100]),
    ...(family.name === "rates" && { dates: dice.pick(["prisma6", "sql"]) }),
  };
  if (family.name === "lifetime") return lifetimeOf(dice, setting);
  const world = new World(family, dice);
  for (const table of family.models) configure(world, table);
  const steps = [];
  let state = emptyState(family);
  let app = [];
  let last;
  const wantsLedger = dice.chance(0.3);
  let hasLedger = false;
  const tryWrite = (write) => {
    const after = afterWrite(family, state, write);
    if (after) app.push(write);
    state = after ?? state;
  };

  for (const write of storing(world, dice.pick([0, 0.6, 1, 1, 1]))) tryWrite(write);
  for (let runs = dice.between(2, 3); runs > 0; runs--) {
    for (let count = dice.pick([0, 0, 1, 3]); count > 0; count--) tryWrite(anyWrite(family, state, dice));
    for (const table of family.tables.filter(({ outside }) => outside && dice.chance(0.3)))
      tryWrite(anyWrite(family, state, dice, table));
    const next = nextRun(world, state, setting);
    if (!next) break;
    const traits = { nests: dice.chance(0.8), env: dice.chance(0.5), clock: dice.chance(0.4) };
    const form = dice.chance(0.5) && { form: { format: dice.pick(formats), ...traits } };
    steps.push(...(app.length > 0 ? [{ app }] : []), { ...next.run, ...form });
    [state, app, last] = [next.state, [], next];
    if (next.isLast) return { ...setting, steps };
    if (!next.isApplied || !(hasLedger || (wantsLedger && dice.chance(0.7)))) continue;
    hasLedger = true;
    steps.at(-1).ledger = true;
    const { reset: _, ...same } = steps.at(-1);
    for (let count = dice.between(1, 4); count > 0; count--) tryWrite(anyWrite(family, state, dice));
    if (app.length > 0) steps.push({ app }, same);
    app = [];
  }
  if (steps.length === 0) return historyOf(dice, names);
  if (!hasLedger && dice.chance(0.3)) steps.push({ export: exportOf(family, last, dice) });
  return { ...setting, steps };
}

/** Later steps depend on earlier ones, which fast-check's combinators would shrink poorly. So it shrinks the data. */
class Histories extends fc.Arbitrary<any> {
  constructor(names) {
    super();
    this.names = names;
  }

  generate(random) {
    const dice = diceOf(random);
    const history = historyOf(dice, this.names);
    // Listing its changes makes a run read more, which sends queued writes early. So the fast play does not always list.
    return new fc.Value({ ...history, listsChanges: dice.chance(0.5) }, undefined);
  }

  canShrinkWithoutContext(_history): _history is any {
    return true;
  }

  /** The context is where the last cut was made. Going on from there saves trying again the cuts that failed. */
  shrink(history, from: any = 0) {
    const all = [...simpler(history)].map((each, i) => new fc.Value(each, i));
    return fc.Stream.of(...all.slice(from), ...all.slice(0, from));
  }
}

export const histories = (names = Object.keys(families)) => new Histories(names);
