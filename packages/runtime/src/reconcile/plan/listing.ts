// Picks the changes out of a stream of operations. The listing only looks on, so a plan and an apply can both have one.
import type { Part } from "../../dataset/part.ts";
import type { Draft } from "../draft.ts";
import { draftsOfVerbatim } from "../fast-paths/verbatim.ts";
import { type Operation, type Operations, unknownOperation } from "../operations.ts";
import type { Run } from "../run.ts";
import type { Change, ChangeSink } from "./change.ts";
import { Describer } from "./describer.ts";
import { StoredValues } from "./stored-values.ts";

/** Passes the operations on, and tells the sinks of each change first. */
export function listing(run: Run, operations: Operations, sinks: readonly ChangeSink[]): Operations {
  const listings = sinks.map((sink) => new Listing(run, sink));
  async function* listed(): Operations {
    for await (const operation of operations) {
      for (const each of listings) await each.note(operation);
      yield operation;
    }
  }
  return sinks.length > 0 ? listed() : operations;
}

class Listing {
  readonly #run: Run;
  readonly #sink: ChangeSink;
  readonly #stored: StoredValues;
  readonly #describer: Describer;
  readonly #kept: Listing | undefined;
  /** The last updates that were offered. Only the next operation shows whether a hook has undone some of them. */
  #unconfirmed: { draft: Draft; change: Change | undefined }[] = [];

  constructor(run: Run, sink: ChangeSink) {
    this.#run = run;
    this.#sink = sink;
    this.#stored = new StoredValues(run.reader);
    this.#describer = new Describer(run, sink, this.#stored);
    this.#kept = sink.kept && new Listing(run, sink.kept);
  }

  async note(operation: Operation): Promise<void> {
    // Without a transaction, the ledger hears of an update before it is known whether a hook has undone that update.
    if (operation.kind === "record") return;
    for (const { draft, change } of this.#unconfirmed.splice(0)) {
      if (!this.#run.states.get(draft.part.model)?.isWritten(draft.row)) this.#sink.withdraw?.(change);
    }
    switch (operation.kind) {
      case "prepare-insert":
        return this.#describer.inserts(operation.part, this.#wanted(operation.part, "insert", operation.drafts));
      case "insert-verbatim": {
        const { part, rows } = operation.batch;
        const { length } = this.#wanted(part, "insert", rows);
        return this.#describer.inserts(part, length > 0 ? draftsOfVerbatim(operation.batch).slice(0, length) : []);
      }
      case "prepare-update": {
        const { part, updates } = operation;
        const changes = await this.#describer.updates(part, this.#wanted(part, "update", updates));
        this.#unconfirmed = updates.map(({ draft }, i) => ({ draft, change: changes[i] }));
        return;
      }
      case "prepare-links": {
        const { part, added, removed } = operation;
        return this.#describer.links(
          operation,
          this.#wanted(part, "link", added),
          this.#wanted(part, "unlink", removed),
        );
      }
      case "prepare-delete":
        return this.#describer.deletes(
          operation.table,
          this.#wanted(operation.table.parts[0], "delete", operation.identities),
        );
      case "prepare-retire":
        return this.#describer.retirements(
          operation.table,
          this.#wanted(operation.table.parts[0], "update", operation.edits),
        );
      case "keep":
        if (!this.#kept) return;
        await this.#kept.note(operation.withheld);
        // These updates are meant not to be written.
        this.#kept.#unconfirmed = [];
        return;
      case "update":
        if (operation.isTemporary) this.#stored.noteTemporary(operation.edits);
        return;

      // These carry out what has been listed, or change no row.
      case "insert":
      case "link":
      case "unlink":
      case "delete":
      case "start-table":
      case "finish-rows":
      case "end-table":
      case "defer-foreign-keys":
      case "check-foreign-keys":
        return;
      default:
        unknownOperation(operation);
    }
  }

  #wanted<T>({ model }: Part, action: Change["action"], items: readonly T[]): readonly T[] {
    return items.slice(0, this.#sink.offer(model.name, action, items.length));
  }
}
