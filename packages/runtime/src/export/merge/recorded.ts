// What the ledger tells an export: which stored row a seed row is, whatever has been edited in it. The entries are
// claimed just as in a run.
import { grouped } from "../../collections/lists.ts";
import { type Database, isStored } from "../../database/database.ts";
import type { Part } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Findings } from "../../diagnostics/findings.ts";
import { baseIn } from "../../reconcile/ledger/bases.ts";
import { claimEntries } from "../../reconcile/ledger/claims.ts";
import { type Examining, examine, isEdited, withRows } from "../../reconcile/ledger/examine.ts";
import { Ledger } from "../../reconcile/ledger/ledger.ts";
import { findByIdentity } from "../../reconcile/lookup.ts";
import { ledgerOptionsOf } from "../../run/ledger-request.ts";
import { labelField, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import type { ExportJob } from "../request.ts";
import type { FileRows, Recorded, RecordedRow } from "./folder-rows.ts";

/** The files, with `recorded` for those of these models. */
export async function withRecorded(
  database: Database,
  files: readonly FileRows[],
  models: ReadonlySet<Model>,
  { project, destination, work }: ExportJob,
): Promise<readonly FileRows[]> {
  const table = project.schema.ledger?.model;
  if (!table || !destination || !(await isStored(database, table, [...table.fields.values()]))) return files;
  const all: FileRows[] = [];
  for (const [run, own] of grouped(files, (file) => file.run)) {
    const options = ledgerOptionsOf(destination.owner, run, { ...work, options: { set: own[0].source.set } })!;
    const ledger = new Ledger({ ...options, keptByReset: undefined, isDatabaseEmpty: async () => false }, run.dataset);
    const examining = { reader: database, ledger, dataset: run.dataset };
    await ledger.read(database, new Findings());
    for (const group of run.groups) await claimEntries(examining, ledger, group);
    for (const file of own)
      all.push(models.has(file.model) ? { ...file, recorded: await recordedIn(file, examining, ledger) } : file);
  }
  return all;
}

async function recordedIn(file: FileRows, examining: Examining, ledger: Ledger): Promise<Recorded | undefined> {
  const entries = ledger.recording(file.part);
  if (!entries || entries.isAdopting) return undefined;
  const inRun = rowsInRun(file);
  const removed = entries.all.filter(({ entry, seedRow }) => entry.removed && seedRow === undefined);
  const claimed = [...inRun.values()].flatMap((row) => entries.of(row) ?? []);
  await examine(examining, entries, [...removed, ...claimed]);
  const { model, part } = file;
  const identities = claimed.flatMap(({ identity }) => (identity ? [identity] : []));
  const key = part.key?.filter((field) => field !== labelField) ?? [];
  const rows = withRows(model, claimed, await findByIdentity(examining.reader, model, identities, key));
  const storedRows = new Map(rows.map(({ tracked, stored }) => [tracked, stored]));

  const recordedRow = (row: RowRef): RecordedRow => {
    const tracked = entries.of(row);
    if (!tracked)
      return { identity: undefined, isDoubtful: false, isKeyEdited: false, storedKey: undefined, isApplied: false };
    const { identity, standing, isFoundByKey, entry } = tracked;
    const said = ledger.said(examining.dataset.table(file.model)!.partOf(row));
    const isApplied = said.members.every((member) =>
      [undefined, baseIn(entry.fields, member.name)?.said].includes(said.digest(member, row)),
    );
    const stored = storedRows.get(tracked);
    const inKey = said.members.filter(({ fields }) => fields.every((field) => key.includes(field)));
    const isKeyEdited = isFoundByKey && !!stored && inKey.some((member) => isEdited(entry, member, stored));
    return { identity, isDoubtful: standing === "doubtful", isKeyEdited, storedKey: stored?.pick(key), isApplied };
  };
  return {
    rows: new Map([...inRun].map(([own, row]) => [own, recordedRow(row)])),
    removed: new Set(removed.flatMap(({ identity }) => (identity ? [keyOf(identity)] : []))),
  };
}

/** What each of a file's rows has become in its run, where others may override it. Rows that share a place are left out. */
function rowsInRun({ model, part, run }: FileRows): Map<RowRef, RowRef> {
  const parts: readonly Part[] = run.dataset.table(model)?.parts ?? [];
  if (parts.includes(part)) return new Map(part.rows.slice().map((row) => [row, row]));
  const placed = parts.flatMap((each) =>
    [each, ...(each.overriding ?? [])]
      .filter(({ origin }) => origin === part.origin)
      .flatMap(({ addresses }) => each.rows.slice().map((row, i) => ({ row, address: addresses[i] }))),
  );
  const byAddress = grouped(placed, ({ address }) => address);
  const pairs = [...grouped(part.rows, part.rows.over(part.addresses))].flatMap(([address, [own, other]]) => {
    const [found] = byAddress.get(address) ?? [];
    return found && other === undefined ? [[own, found.row] as const] : [];
  });
  return new Map(pairs);
}
