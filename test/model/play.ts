// Plays a history on a real database, with the fast paths off and then on, and holds each step against the model.

import { isDeepStrictEqual } from "node:util";
import { expectSameAsPlanned, expectSameOutcome } from "./agreement.ts";
import { codesOf, Fault, messagesOf } from "./fault.ts";
import { inForm } from "./forms.ts";
import * as lifetime from "./lifetime/play.ts";
import { Matching, Undecided } from "./matching.ts";
import { families } from "./pool.ts";
import { crossesWhere, predict } from "./predict.ts";
import { afterWrite, emptyState, exportedFrom, fits } from "./state.ts";

function expectCounts(kind, expected, report) {
  const none = { inserted: 0, updated: 0, unchanged: 0, skipped: 0, deleted: 0 };
  for (const name of new Set([...Object.keys(expected), ...report.models.map(({ model }) => model)])) {
    const { inserted, updated, unchanged, skipped, deleted } =
      report.models.find(({ model }) => model === name) ?? none;
    const { updated: [least, most] = [0, 0], ...exact } = expected[name] ?? {
      inserted: 0,
      matched: 0,
      skipped: 0,
      deleted: 0,
    };
    const isRight = isDeepStrictEqual(exact, { inserted, matched: updated + unchanged, skipped, deleted });
    if (!isRight || updated < least || updated > most) throw new Fault(kind, { expected, actual: report.models });
  }
}

function expectRefusal(what, { refusals, excuses }, report) {
  const expected = [...refusals, ...excuses];
  if (codesOf(report).some((code) => expected.includes(code))) return;
  const kind =
    refusals.size > 0 ? `${what} gives ${codesOf(report)} for` : `${what} is refused with ${codesOf(report)}`;
  const actual = messagesOf(report);
  throw new Fault(`${kind} ${[...refusals].sort()}`.trim(), {
    expected: refusals.size > 0 ? expected : "success",
    actual,
  });
}

/** A plan foresees all but what the database will refuse, and lists deletes without being allowed to make them. */
function expectPlan(verdict, report) {
  const foreseen = [...verdict.refusals].filter((code) => code !== "data-loss");
  // A plan goes on past a row that a constraint will refuse, and may then fail over what follows from that row.
  if (!report.ok && verdict.refusals.has("database-error")) return;
  if (!report.ok) expectRefusal("a plan", verdict, report);
  else if (verdict.counts) expectCounts("a plan has wrong counts", verdict.counts, report);
  else if (foreseen.length > 0 && !foreseen.includes("database-error"))
    throw new Fault(`a plan does not foresee ${foreseen.sort()}`, { actual: report.models });
}

/** Only the play with fast paths plans again. The other must leave the same rows, and its next step plans on them. */
async function expectFixpoint(kind, { stage, setting }, options, butDeletes = false) {
  if (setting.fastPaths === "off") return;
  const plan = await stage.plan(options);
  if (!plan.ok) throw new Fault(`${kind} is refused with ${codesOf(plan)}`, { actual: messagesOf(plan) });
  const writes = plan.models.some(
    ({ inserted, updated, deleted }) => inserted + updated > 0 || (deleted && !butDeletes),
  );
  if (writes || plan.changes.some(({ action }) => action !== "delete" || !butDeletes))
    throw new Fault(`${kind} is not empty`, { actual: plan.changes });
}

const appends = ({ models = {} }) => Object.values<any>(models).some(({ mode }) => mode === "append");

/** Plans the step and then applies it. These checks need no model, so they hold for a run that it cannot predict too. */
async function planAndApply(context, before, { options, reset, exported }: any) {
  const { stage, family } = context;
  const changes = context.setting.listsChanges === true;
  // There is no plan for a reset.
  const plan = reset ? undefined : await stage.plan(options);
  const planned = plan ? await stage.read(family) : before;
  if (!isDeepStrictEqual(planned, before)) throw new Fault("a plan writes", { actual: planned });

  const report = await (reset ? stage.reset({ ...options, ...reset }) : stage.seed({ ...options, changes }));
  const actual = await stage.read(family);
  if (!report.ok && !isDeepStrictEqual(actual, before)) throw new Fault("a failed run writes", { actual });
  context.outcome = { plan, report, before, exported, after: actual };
  return { plan, report, actual };
}

async function run(context, before, step) {
  const { stage, family, setting, tally } = context;
  const { options = {} } = step;
  const { files, ...config } = inForm(family, step, !context.exports, tally);
  stage.lay(files, { writer: setting.writer, ...config });
  if (context.hasEntries) return runWithEntries(context, before, step);
  // A run that finds no entries writes as it would without a ledger.
  context.hasLedger ||= step.ledger;
  if (context.hasLedger) stage.turnLedgerOn();
  const { plan, report, actual } = await planAndApply(context, before, step);
  context.hasEntries = context.hasLedger && report.ok;
  const verdict = verdictOn(family, before, step, setting);
  if (verdict instanceof Undecided) {
    if (plan) expectSameAsPlanned(plan, report, options, setting.listsChanges);
    // Rows that the run brings into a sync's where are deleted by the next run.
    if (report.ok && !appends(step))
      await expectFixpoint("the plan after an unpredictable run", context, options, verdict.message === crossesWhere);
    throw verdict;
  }

  tally("outcomes", report.ok ? "ok" : String(codesOf(report)));
  if (report.ok) await expectPredicted(context, step, verdict, report, actual);
  else expectRefusal("a run", verdict, report);
  if (!report.ok && verdict.after) tally("refusals that the model only excuses", String(codesOf(report)));
  if (plan) expectPlan(verdict, plan);
  if (plan) expectSameAsPlanned(plan, report, options, setting.listsChanges);
  return actual;
}

/**
 * The model of the manual knows no ledger, so these runs are held to the promises that need no model. Above all, files
 * that have not changed undo nothing that the app has done.
 */
async function runWithEntries(context, before, step) {
  const { applied, family, setting, tally } = context;
  const { options = {}, models = {} } = step;
  // The ledger starts afresh on a database without rows, so the rows that the app has deleted come back.
  const isEmpty = (state) => family.models.every(({ name }) => state[name].length === 0);
  const { plan, report, actual } = await planAndApply(context, before, step);
  tally("outcomes with a ledger", report.ok ? "ok" : String(codesOf(report)));
  if (plan) expectSameAsPlanned(plan, report, options, setting.listsChanges);
  if (!report.ok) return actual;
  const sourceOf = (each) => [each?.files, each?.models, each?.options, each?.form];
  const modeOf = (name) => models[name]?.mode ?? "upsert";
  if (!step.reset && !isEmpty(before) && isDeepStrictEqual(sourceOf(step), sourceOf(applied))) {
    const recorded = report.models.filter(({ model }) => ["upsert", "insert", "sync"].includes(modeOf(model)));
    const mayWrite = Object.keys(models).some((name) => ["sync", "append", "if-empty"].includes(modeOf(name)));
    if (
      recorded.some(({ inserted, updated }) => inserted + updated > 0) ||
      !(mayWrite || isDeepStrictEqual(actual, before))
    )
      throw new Fault("the same files undo an edit", { actual, changes: plan.changes });
    tally("runs that succeeded with", "the same files after an edit");
  }
  if (!appends(step) && !isEmpty(actual))
    await expectFixpoint("the plan after a run with a ledger", context, options, true);
  context.applied = step;
  return actual;
}

function verdictOn(family, before, step, setting) {
  try {
    return predict(family, before, step, setting);
  } catch (error) {
    if (error instanceof Undecided) return error;
    throw error;
  }
}

async function expectPredicted(context, step, verdict, report, actual) {
  const { stage, family, tally } = context;
  const { options = {} } = step;
  if (!verdict.after) throw new Fault(`a run succeeds in spite of ${[...verdict.refusals].sort()}`, { actual });
  // The whole state is compared, so this holds Frame, One claim, References and Scope at once.
  if (!fits(verdict.after, actual)) throw new Fault("a run leaves wrong rows", { expected: verdict.after, actual });
  expectCounts("a run has wrong counts", verdict.counts, report);
  if (!appends(step)) await expectFixpoint("the plan after a run", context, options);
  const behind = await stage.countersBehind(family);
  if (behind.length > 0) throw new Fault("the app's next id is taken", { tables: behind, actual });
  context.applied = step;

  for (const counts of report.models)
    for (const kind of ["inserted", "updated", "deleted"]) tally("rows", kind, counts[kind]);
  const hashes = Object.values<any>(step.models ?? {}).some(({ hash }) => hash);
  const traits = [...Object.keys(options), ...(step.reset ? ["reset"] : []), ...(hashes ? ["hash"] : [])];
  for (const note of [...verdict.notes, ...traits]) tally("runs that succeeded with", note);
}

/** The stored rows that only the set names. They stay in its file, which has no more of them than its `slots`. */
function rowsOfSet(family, state, run) {
  const named = (options) => {
    const { rows } = new Matching(family, state, { ...run, options });
    return Object.values<any>(rows).flat();
  };
  const inBase = new Set(named({}).flatMap(({ seed, record }) => (seed ? record : [])));
  const all = named(run.options);
  const own = all.filter(({ seed, record }) => seed && record && !inBase.has(record));
  const lacksLinks = ({ table, seed }) => Object.keys(table.links).some((slot) => !(slot in seed.cells));
  const isLinked = (row) =>
    all.some((other) => other.table.name.startsWith("_") && Object.values(other.was).includes(row));
  if (own.some((row) => lacksLinks(row) && isLinked(row)))
    throw new Undecided("a set's row has links that it does not list");
  return own.map((row) => ({
    record: row.record,
    slots: Object.keys(row.seed.cells),
    isNeeded: all.some((other) => !own.includes(other) && Object.values(other.was ?? {}).includes(row)),
  }));
}

/**
 * Exports, empties the database, and loads the export. The rows must mean what they meant. With `force` it exports
 * over the files of the run before, whose set must go on working.
 */
async function roundTrip(context, before, { export: request }) {
  const { stage, family, setting, previous, applied } = context;
  const isWhole = ({ files, options }) => options?.set || Object.keys(files).every((name) => !name.includes("/"));
  if (request.force && !(applied && applied === previous && isWhole(applied)))
    throw new Undecided("an export over files that are not applied");
  const { models = {}, options = {} } = request.force ? applied : {};
  if (!request.force) stage.lay({}, {});
  const { files, ...exported } = await stage.export(request);
  const ofSet = request.force ? rowsOfSet(family, before, applied) : [];
  // The base could not name such a row, so the manual has the export refuse.
  if (String(codesOf(exported)) === "unknown-reference" && ofSet.some(({ isNeeded }) => isNeeded)) return before;
  // Nor can it tell what the base says of an overridden row, if the base would not load without the set.
  const needsSet = () => !predict(family, before, { ...applied, options: { acceptDataLoss: true } }, setting).after;
  if (String(codesOf(exported)) === "data-loss" && request.force && needsSet()) return before;
  if (!exported.ok) throw new Fault(`an export is refused with ${codesOf(exported)}`, { actual: messagesOf(exported) });
  stage.lay(files, { writer: setting.writer, models });
  try {
    await expectFixpoint("the plan for an export's own database", context, options);
    await stage.empty(family);
    const { plan, report, actual } = await planAndApply(context, emptyState(family), { options, exported: files });
    if (!report.ok) throw new Fault(`an export does not load, with ${codesOf(report)}`, { actual: messagesOf(report) });
    expectSameAsPlanned(plan, report, options, setting.listsChanges);
    const expected = exportedFrom(family, before, request, ofSet);
    if (!fits(expected, actual)) throw new Fault("an export changes what rows mean", { expected, actual });
    return actual;
  } catch (error) {
    throw Object.assign(error, { facts: { exported: files, ...error.facts } });
  }
}

/** A write that a constraint would refuse is left out, so that any shrunk history can still be played. */
async function appWrites({ stage, family, setting }, before, step) {
  let state = before;
  const writes = step.app.filter((write) => {
    const after = afterWrite(family, state, write);
    state = after ?? state;
    return after;
  });
  await stage.write(family, writes, setting.dates);
  return stage.read(family);
}

const playersOf = ({ name }) =>
  name === "lifetime"
    ? { app: lifetime.appWrites, release: lifetime.deploy }
    : { app: appWrites, files: run, export: roundTrip };

/** Plays the steps once. Gives the first `fault`, if there is one, and the `outcomes` of the steps that ran Seedbed. */
async function playOnce(stage, { steps, ...setting }: any, tally) {
  const family = families[setting.family];
  const context: any = { stage, family, setting, tally, exports: steps.some((step) => step.export) };
  const players = playersOf(family);
  const outcomes = [];
  await stage.begin(family);
  let state = emptyState(family);
  for (const [index, step] of steps.entries()) {
    const kind = Object.keys(players).find((name) => name in step);
    context.outcome = undefined;
    try {
      state = await players[kind](context, state, step);
      context.previous = step;
      tally("steps", kind === "files" ? "run" : kind);
    } catch (error) {
      if (!(error instanceof Undecided)) return { outcomes, fault: faultOf(error, kind, index, state) };
      tally("histories cut short, as the manual does not say", error.message);
      break;
    } finally {
      outcomes[index] = context.outcome;
    }
  }
  return { outcomes };
}

function faultOf(error, stepKind, step, before) {
  if (error instanceof Fault) return { kind: error.message, step, before, ...error.facts };
  return { kind: `a crash in ${stepKind}`, step, before, actual: error.stack };
}

async function playWith(fastPaths, stage, history, tally) {
  const given = process.env.SEEDBED_FAST_PATHS;
  process.env.SEEDBED_FAST_PATHS = fastPaths;
  try {
    const { outcomes, fault } = await playOnce(stage, { ...history, fastPaths }, tally);
    return { outcomes, fault: fault && { fastPaths, ...fault } };
  } finally {
    if (given === undefined) delete process.env.SEEDBED_FAST_PATHS;
    else process.env.SEEDBED_FAST_PATHS = given;
  }
}

/** Thresholds at which the pool's few rows reach the code that is meant for large tables. */
const tinyThresholds = ({ batchRows = 2 }) => `readAheadKeys=1,batchRows=${batchRows}`;

/**
 * Plays a history the plain way, with each file in one batch, and again with the fast paths on and small batches.
 * Gives the first fault, if there is one. `tally(group, name, count)` hears what happens in the first play.
 */
export async function play(stage, provider, history, tally: any = () => {}) {
  const plain = await playWith("off", stage, { ...history, provider, listsChanges: true }, tally);
  if (plain.fault) return plain.fault;
  const fastPaths = tinyThresholds(history);
  const fast = await playWith(fastPaths, stage, { ...history, provider }, () => {});
  if (fast.fault) return { ...fast.fault, kind: `with fast paths, ${fast.fault.kind}` };

  for (const [step, outcome] of plain.outcomes.entries()) {
    if (!outcome || !fast.outcomes[step]) continue;
    try {
      const { haveSameIds } = expectSameOutcome(families[history.family], outcome, fast.outcomes[step]);
      // Later steps name rows by their ids, so they no longer mean the same in both plays.
      if (!haveSameIds) return void tally("comparisons cut short", "the plays drew different ids");
    } catch (error) {
      return { fastPaths, ...faultOf(error, "the comparison", step, outcome.before) };
    }
  }
  return undefined;
}
