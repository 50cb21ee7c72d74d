import { policyOf } from "../config/modes.ts";
import type { Counts } from "../config/options.ts";
import { type Client, isTransaction } from "../database/connection/client.ts";
import { needsTransaction } from "../database/connection/no-transaction.ts";
import type { Stage } from "../database/connection/request.ts";
import { type Database, isStored, transact } from "../database/database.ts";
import { givenFields } from "../dataset/part.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import { reschedule } from "../order/reschedule.ts";
import { adaptHelps } from "../project/contract.ts";
import type { Project } from "../project/project.ts";
import { GeneratedValues } from "../reconcile/generated.ts";
import { apply, plan } from "../reconcile/reconcile.ts";
import type { Model } from "../schema/model.ts";
import { blamingSeedRows } from "./equated-rows.ts";
import { lastWords } from "./last-words.ts";
import { type LedgerOptions, ledgerOptionsOf, withEmptiedTables } from "./ledger-request.ts";
import type { Action } from "./options.ts";
import { failureOf, noCounts, reportOf } from "./outcome.ts";
import { changesFor } from "./plan-check.ts";
import { modelsToEmpty, namesIn, type Prepared, writtenTables } from "./prepare.ts";
import type { Report, TargetReport } from "./report.ts";
import { type RecordedPlan, writePlan } from "./saved-plan.ts";
import { type Reconciled, withSinks } from "./sinks.ts";
import { uncomparedIn } from "./uncompared.ts";
import type { Work } from "./work.ts";

/** A database to plan or apply against. */
export interface Target {
  /** Without its password. */
  readonly url: string;
  /** Says where the client's rows are. A saved plan needs this, and so only the command line has it. */
  identify?(prisma: Client): Promise<string>;
  /** Runs `work` with a client, and lets go of the client if it made one. */
  use<T>(work: (prisma: Client) => Promise<T>): Promise<T>;
}

/** Plans or applies checked rows: on each target in turn, and on each all or nothing. */
export async function execute(
  action: Action,
  project: Project,
  checked: Prepared,
  targets: readonly Target[],
  work: Work,
): Promise<Report> {
  const prepared = withEmptiedTables(checked, project, work);
  const ledger = ledgerOptionsOf(project, prepared, work);
  prepared.dataset.forgetIndexes();
  const generated = new GeneratedValues(targets.length > 1);
  const emptied = action === "reset" ? modelsToEmpty(project.schema, work.options) : [];
  const reports: TargetReport[] = [];
  const toSave: RecordedPlan[] = [];
  for (const target of targets) {
    const findings = new Findings();
    adaptHelps(findings, project.manifest);
    let result: Reconciled | undefined;
    const onStage = (stage: Stage) => {
      if (action !== "plan")
        work.options.onLastWords?.(lastWords(reports, stage, project.config.transaction !== false));
    };
    onStage("opening");
    try {
      result = await target.use(async (prisma) => {
        const { savedPlan, savePlanAs } = work;
        const place = (savedPlan ?? savePlanAs) === undefined ? undefined : await target.identify?.(prisma);
        const job = { action, project, prepared, generated, emptied, ledger, place, onStage };
        if (savedPlan && project.config.transaction === false)
          await checkByPlanning(prisma, job, { ...work, findings });
        return executeOn(prisma, job, { ...work, findings });
      });
      if (result.recorded) toSave.push(result.recorded);
    } catch (error) {
      findings.caught(failureOf(blamingSeedRows(error, prepared.dataset), work.options.signal));
    }
    const models = result ? sums([result, { models: ignoredCounts(prepared) }]) : noCounts(prepared);
    const isIdle = result && models.every(({ inserted, updated, deleted }) => inserted + updated + deleted === 0);
    const uncompared = isIdle ? uncomparedIn(writtenTables(prepared)) : [];
    reports.push({
      url: target.url,
      ...(await reportOf(findings, models)),
      ...result?.listed,
      ...(uncompared.length > 0 && { uncompared }),
    });
  }

  if (work.savePlanAs !== undefined && reports.every(({ ok }) => ok)) {
    const { set, only, restore = [], overwriteEdits, acceptDataLoss } = work.options;
    const edits = ledger && {
      restore: [restore].flat(),
      overwriteEdits: !!overwriteEdits,
      acceptDataLoss: !!acceptDataLoss,
    };
    await writePlan(work.savePlanAs, { set: namesIn(set), only: namesIn(only), ledger: edits }, toSave);
  }

  const ofFiles = await work.findings.diagnostics();
  const [only, other] = reports;
  if (only && !other) {
    const { url: _, ...report } = only;
    return { ...report, diagnostics: [...ofFiles, ...report.diagnostics] };
  }
  const named = reports.flatMap(({ url, diagnostics }) =>
    diagnostics.map((each) => ({ ...each, message: `${url}: ${each.message}` })),
  );
  return {
    ok: reports.every(({ ok }) => ok),
    diagnostics: [...ofFiles, ...named],
    models: sums(reports),
    targets: reports,
  };
}

interface Job {
  readonly action: Action;
  readonly emptied: readonly Model[];
  readonly project: Pick<Project, "schema" | "config">;
  readonly prepared: Prepared;
  readonly generated: GeneratedValues;
  readonly ledger: LedgerOptions | undefined;
  /** What `Target.identify` says, if the run saves or applies a plan. */
  readonly place: string | undefined;
  onStage(stage: Stage): void;
}

/** Without a transaction, a difference from the saved plan cannot be undone. So it is looked for before the first write. */
async function checkByPlanning(prisma: Client, job: Job, work: Work): Promise<void> {
  const findings = new Findings();
  try {
    await executeOn(prisma, { ...job, action: "plan", onStage() {} }, { ...work, findings });
  } catch (error) {
    // If the plan holds, the apply gives the same warnings again.
    work.findings.absorb(findings);
    throw error;
  }
}

async function executeOn(
  prisma: Client,
  { action, project, prepared, generated, emptied, ledger, place, onStage }: Job,
  work: Work,
): Promise<Reconciled> {
  const { schema, config } = project;
  const { matchOnly } = prepared;
  const { options } = work;
  const tables = writtenTables(prepared);
  const isBare = config.transaction === false && !isTransaction(prisma);
  const total = tables.reduce((sum, { size }) => sum + size, 0);
  const { signal, log: trace, onWaiting } = options;
  const request = { prisma, schema, config, signal, trace, onWaiting, onStage, readOnly: action === "plan" };

  // A try that loses a conflict takes what it has found with it.
  let findings = new Findings();
  const warn = (problem: Problem) => work.findings.add(problem);
  try {
    if (isBare) refuseWithoutTransaction(action, prepared);
    const models = [
      ...new Set([...tables.map(({ model }) => model), ...emptied, ...(ledger ? [ledger.table.model] : [])]),
    ];
    return await transact({ ...request, models, rows: total, warn, empties: emptied.length > 0 }, async (database) => {
      findings = new Findings();
      const { writer, defaultSchema } = database;
      const identity = [place, defaultSchema].filter(Boolean).join(", schema ");
      const planned = work.savedPlan && changesFor(work.savedPlan, identity);
      if (ledger) await database.prepareFor(ledger.table.model, [...ledger.table.model.fields.values()]);
      const cleared = emptied.length > 0 ? await writer?.empty(emptied, work.externalTables ?? []) : undefined;
      const all = [...new Set([...tables.map(({ model }) => model), ...schema.models.values()])];
      const ledgerRequest = ledger && {
        ...ledger,
        keptByReset: cleared && all.filter((model) => !cleared.includes(model)).map(({ name }) => name),
        isDatabaseEmpty: () => areEmpty(database, all),
      };
      for (const part of tables.flatMap(({ parts }) => parts)) await database.prepareFor(part.model, givenFields(part));
      let done = 0;
      const onRows = (model: Model, count: number) => {
        done += count;
        options.progress?.(`${action === "plan" ? "Comparing" : "Writing"} ${model.name}`, done, done / total);
      };
      const undeclared = await database.undeclaredRelations(tables.map(({ model }) => model));
      const { dataset, groups } = reschedule(prepared.dataset, undeclared) ?? prepared;
      if (isBare) refuseWithoutTransaction(action, { dataset, groups, matchOnly });
      const requireTransaction = (what: string, otherwise?: string) => {
        if (isBare) throw needsTransaction(what, otherwise);
      };
      // A saved plan is the consent for its own deletes, and lets no others through.
      const mayDelete = options.acceptDataLoss === true || planned !== undefined;
      const rows = { dataset, groups, matchOnly, undeclared, findings, reader: database, generated };
      const reconciling = { ...rows, ledgerRequest, inTransaction: !isBare, mayDelete, requireTransaction, onRows };
      return withSinks({ action, identity, planned }, work, (sinks) =>
        writer ? apply(reconciling, writer, sinks) : plan(reconciling, sinks),
      );
    });
  } finally {
    work.findings.absorb(findings);
  }
}

/** A model whose table is not there yet has no rows. */
async function areEmpty(database: Database, models: readonly Model[]): Promise<boolean> {
  for (const model of models.filter(({ view, identity }) => !view && identity.length > 0)) {
    if ((await isStored(database, model, model.identity)) && !(await database.isEmpty(model))) return false;
  }
  return true;
}

/** What could not be finished by the next run, if this one stopped half way. */
function refuseWithoutTransaction(action: Action, prepared: Prepared): void {
  if (action === "reset") throw needsTransaction("reset");
  const synced = writtenTables(prepared).find(({ parts }) => parts.some(({ rules }) => policyOf(rules).deletes));
  if (synced) throw needsTransaction(`the sync of ${synced.model.name}`, 'use mode: "upsert"');
  for (const { cyclic, tables, steps } of prepared.groups) {
    const names = tables.map(({ model }) => model).filter((model) => !prepared.matchOnly.has(model));
    if (cyclic && names.length > 0 && [...steps()].some(({ entangled }) => entangled)) {
      const cycle = `the cycle of required relations in ${listed(names.map(({ name }) => name))}`;
      throw needsTransaction(cycle, "make one of them optional");
    }
  }
}

function ignoredCounts({ dataset, matchOnly }: Prepared): Counts[] {
  const parts = dataset.sources.flatMap(({ part }) => part ?? []);
  const ignored = parts.filter(({ model, rules }) => !policyOf(rules).inserts && !matchOnly.has(model));
  return ignored.map(({ model, rows }) => ({
    model: model.name,
    inserted: 0,
    updated: 0,
    unchanged: 0,
    skipped: rows.size,
    deleted: 0,
  }));
}

function sums(reports: readonly Pick<Report, "models">[]): Counts[] {
  const totals = new Map<string, Counts>();
  for (const counts of reports.flatMap(({ models }) => models)) {
    const total = totals.get(counts.model);
    if (!total) totals.set(counts.model, { ...counts });
    else {
      for (const kind of ["inserted", "updated", "unchanged", "skipped", "deleted", "kept", "refreshed"] as const) {
        const count = counts[kind];
        if (count !== undefined) total[kind] = (total[kind] ?? 0) + count;
      }
    }
  }
  return [...totals.values()];
}
