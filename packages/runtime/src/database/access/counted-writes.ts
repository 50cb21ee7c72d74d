import type { Failure, Place } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import type { Catalog } from "../catalog/catalog.ts";
import type { BatchSender, BatchStatement } from "../connection/batches.ts";
import { DatabaseFailure, Swallowed } from "../connection/errors.ts";
import type { AccessByModel } from "./access.ts";

/** Sends the statements of both writers. No write counts as done unless the database has taken each of its rows. */
export class CountedWrites {
  readonly #sender: BatchSender;
  readonly #catalog: Catalog | undefined;
  readonly #access: AccessByModel;

  constructor(sender: BatchSender, catalog: Catalog | undefined, access: AccessByModel) {
    this.#sender = sender;
    this.#catalog = catalog;
    this.#access = access;
  }

  /** `subject` names the rows in a report of what was written. */
  async send(model: Model, action: string, batch: BatchStatement, subject = model.name): Promise<void> {
    const suspects = await this.whatMayAlterWrites(model);
    await this.#sender.send(subject, batch, (count, size) => {
      // One deleted row may take another of its batch with it, so a delete may well count too few.
      if (action === "delete" && count < size) return undefined;
      return new Swallowed(
        count > size ? "this row's write changed other rows too" : "this row was not written",
        suspects,
      );
    });
  }

  /** The failure for a write that has turned out not to be stored. */
  async swallowed(model: Model, what: string, place: Place | undefined): Promise<Failure> {
    return new DatabaseFailure(new Swallowed(what, await this.whatMayAlterWrites(model)), place);
  }

  /** See `Reader.whatMayAlterWrites`. */
  async whatMayAlterWrites(model: Model): Promise<string | undefined> {
    const table = await this.#catalog?.table(model);
    const suspects = [
      ...(table?.rowSecurity ? ["row-level security"] : []),
      ...(table?.triggers ? ["a trigger"] : []),
      ...(this.#access.of(model).writesAreExtended ? ["a client extension"] : []),
    ];
    return listed(suspects, "or") || undefined;
  }
}
