// The ledger says which stored rows are Seedbed's, and what it last wrote to them. This is one run's copy of it.
import { setImmediate } from "node:timers/promises";
import { grouped, inBatches } from "../../collections/lists.ts";
import type { Dataset } from "../../dataset/dataset.ts";
import { batchesIn, type Part } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { setupError } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { LedgerModel, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { byField, type Reader, type RowWrite } from "../store.ts";
import type { StoredRow } from "../stored-row.ts";
import { digestOf } from "./digest.ts";
import { Entries, type EntryWrite, type StoredEntries } from "./entries.ts";
import { adoptionKey, type Entry, format, parseEntry, type RowSource } from "./entry.ts";
import { Said } from "./said.ts";

/** What a run's options and files mean for the ledger. */
export interface LedgerRequest {
  readonly table: LedgerModel;
  sourceOf(part: Part): RowSource;
  /** Whether this run reads the files of that folder and set, so that a row which it does not find there is removed. */
  loads(source: RowSource): boolean;
  /** The rows that are to be made what the files say, whatever has been done to them. */
  readonly restores: ReadonlySet<RowRef> | "all";
  /** Whether rows are removed even if all of a file's have vanished at once. */
  readonly acceptsDataLoss: boolean;
  /** After a reset: the names of the models that it has not emptied. */
  readonly keptByReset: readonly string[] | undefined;
  isDatabaseEmpty(): Promise<boolean>;
}

export class Ledger {
  readonly request: LedgerRequest;
  readonly #dataset: Dataset;
  readonly #entries = new Map<Model, Entries>();
  readonly #said = new Map<Part, Said>();
  /** The model and the key of each entry that no longer means anything. */
  #obsolete: Value[][] = [];

  constructor(request: LedgerRequest, dataset: Dataset) {
    this.request = request;
    this.#dataset = dataset;
  }

  /** Reads the entries of the run's models, and of the models that those refer to. */
  async read(reader: Reader, findings: Findings): Promise<void> {
    const { table, keptByReset, isDatabaseEmpty } = this.request;
    const seeded = this.#dataset.tables.filter(({ parts }) => parts.some(isRecorded)).map(({ model }) => model);
    const models = new Set([
      ...seeded,
      ...seeded.flatMap(({ relations }) => [...relations.values()].map(({ related }) => related)),
    ]);
    const names = [...models].map(({ name }) => name).filter((name) => keptByReset?.includes(name) ?? true);
    const query = { model: table.model, select: [table.name, table.key, table.entry], by: [table.name] };
    const keys = names.map((name) => [name]);
    const [rows] = await Promise.all([keys.length > 0 ? reader.find({ ...query, keys }) : [], this.#digestFiles()]);
    const byModel = grouped(rows, (row) => row.get(table.name));
    const read = new Map([...models].map((model) => [model, this.#parse(byModel.get(model.name) ?? [])]));

    const startsAfresh = rows.length > 0 && (await isDatabaseEmpty());
    if (startsAfresh || keptByReset) {
      const all = await reader.find({ model: table.model, select: [table.name, table.key] });
      const stays = (row: StoredRow) => !startsAfresh && keptByReset?.includes(String(row.get(table.name)));
      this.#obsolete = all.filter((row) => !stays(row)).map((row) => [row.get(table.name), row.get(table.key)]);
    }
    for (const [model, found] of read) {
      const own = startsAfresh ? this.#parse([]) : found;
      const hasSecretIds = own.entries.some(({ secretRow }) => secretRow);
      this.#entries.set(model, new Entries(model, own, hasSecretIds ? await idsByDigest(reader, model) : undefined));
      if (own.damaged.length === 0 || !seeded.includes(model)) continue;
      const message = `${table.model.name} has ${counted(own.damaged.length, "damaged entry", "damaged entries")} for ${model.name}, whose rows now count as the app's`;
      const help = "restore the ledger from a backup, or look over the edit conflicts that may follow";
      findings.add({ code: "damaged-ledger", message, help });
    }
  }

  /** Digests the files' cells while the database reads the entries, for which the event loop has to turn. */
  async #digestFiles(): Promise<void> {
    for (const part of this.#dataset.tables.flatMap(({ parts }) => parts.filter(isRecorded))) {
      for (const batch of batchesIn(part)) {
        await setImmediate();
        this.said(part).add(batch);
      }
    }
  }

  #parse(rows: readonly StoredRow[]): StoredEntries {
    const { table } = this.request;
    const read = { entries: [] as Entry[], keys: [] as string[], damaged: [] as string[], hasAdoptionMark: false };
    let before: Entry | undefined;
    for (const row of rows) {
      const key = String(row.get(table.key));
      const entry = parseEntry(String(row.get(table.entry)), before);
      if (typeof entry === "number") {
        const message = `the ledger ${table.model.name} has entries of format ${entry}, and this release of Seedbed knows only format ${format}`;
        throw setupError(message, "upgrade prisma-seedbed to the release that has written them");
      }
      if (key === adoptionKey) read.hasAdoptionMark = true;
      else if (!entry) read.damaged.push(key);
      else {
        read.entries.push(entry);
        read.keys.push(key);
        before = entry;
      }
    }
    return read;
  }

  /** Returns undefined for a model that neither has recorded rows in this run nor is related to one that has. */
  of(model: Model): Entries | undefined {
    return this.#entries.get(model);
  }

  /** The model's entries, if the part's rows have any. */
  recording(part: Part): Entries | undefined {
    return isRecorded(part) ? this.of(part.model) : undefined;
  }

  said(part: Part): Said {
    const said = this.#said.get(part) ?? new Said(part, this.#dataset, (model, row) => this.of(model)?.of(row)?.key);
    this.#said.set(part, said);
    return said;
  }

  /** The deletes of the entries that a reset, or an empty database, has made obsolete. */
  *clearing(): Generator<RowWrite> {
    const { model, name, key } = this.request.table;
    for (const some of inBatches(this.#obsolete)) {
      yield {
        action: "delete",
        model,
        size: some.length,
        where: byField([name, key], some),
        set: [],
        placeOf: () => undefined,
      };
    }
  }

  writeOf({ name: modelName }: Model, { action, rows }: EntryWrite): RowWrite {
    const { model, name, key, entry } = this.request.table;
    const identity = byField(
      [name, key],
      rows.map(([each]) => [modelName, each]),
    );
    const json = action === "delete" ? [] : [{ field: entry, values: rows.map(([, each]) => each ?? null) }];
    const [where, set] = action === "insert" ? [[], [...identity, ...json]] : [identity, json];
    return { action, model, size: rows.length, where, set, placeOf: () => undefined };
  }
}

async function idsByDigest(reader: Reader, model: Model) {
  const { identity } = model;
  const rows = await reader.find({ model, select: identity });
  return new Map(rows.map((row) => [digestOf(identity, row.pick(identity)), row.pick(identity)]));
}
