import type { Part } from "../../dataset/part.ts";
import {
  constantValue,
  entriesToSupply,
  fillClockTimes,
  fillDefaults,
  isConstant,
  type SupplyOption,
} from "../defaults.ts";
import type { Draft } from "../draft.ts";
import { draftsOfVerbatim } from "../fast-paths/verbatim.ts";
import type { GeneratedValues } from "../generated.ts";
import { type Operations, unknownOperation } from "../operations.ts";
import type { Run } from "../run.ts";
import { placeholder } from "./as-if-written/placeholder.ts";
import type { AsIfWritten } from "./as-if-written/reader.ts";

/** Follows a stream of operations in memory, so that the stream reads what it would read during an apply. */
export async function follow(run: Run, { rows, linkChanges }: AsIfWritten, operations: Operations): Promise<void> {
  for await (const operation of operations) {
    switch (operation.kind) {
      case "prepare-insert":
        prepareInserts(run, operation.part, operation.drafts);
        break;
      case "prepare-update":
        supply(run.generated, operation.part, "updateValues", operation.updates);
        break;

      case "insert":
        for (const { part, drafts, returning } of operation.inserts) {
          for (const field of returning) {
            for (const draft of drafts) if (draft.value(field) === undefined) draft.set(field, placeholder());
          }
          rows.insert(part.model, drafts);
        }
        break;
      case "insert-verbatim": {
        const { batch } = operation;
        rows.insertLazily(batch.part.model, () => prepareInserts(run, batch.part, draftsOfVerbatim(batch)));
        break;
      }
      case "update":
        rows.update(operation.model, operation.fields, operation.edits);
        for (const cascade of operation.cascades) rows.cascade(cascade);
        break;
      case "link":
      case "unlink":
        linkChanges.set(operation.relation, operation.links, operation.kind === "link");
        break;
      case "delete":
        rows.delete(operation.table.model, operation.identities);
        linkChanges.forget(operation.table.model, operation.identities);
        break;

      // These change no row that the stream reads again. At most they call hooks, move counters or put off constraints.
      case "prepare-links":
      case "prepare-retire":
      case "prepare-delete":
      case "keep":
      case "record":
      case "start-table":
      case "finish-rows":
      case "end-table":
      case "defer-foreign-keys":
      case "check-foreign-keys":
        break;
      default:
        unknownOperation(operation);
    }
  }
}

/** Completes new rows as an apply does, with a placeholder for each value that only the user's code can give. */
function prepareInserts({ generated }: Run, part: Part, drafts: readonly Draft[]): readonly Draft[] {
  fillClockTimes(generated, part, drafts);
  if (part.rules.insertValues)
    supply(
      generated,
      part,
      "insertValues",
      drafts.map((draft) => ({ draft })),
    );
  for (const field of [...part.model.fields.values()].filter(({ hashed }) => hashed)) {
    for (const draft of drafts) if (typeof draft.value(field) === "string") draft.set(field, placeholder());
  }
  fillDefaults(generated, part, drafts);
  return drafts;
}

function supply(
  generated: GeneratedValues,
  part: Part,
  option: SupplyOption,
  rows: readonly { readonly draft: Draft }[],
): void {
  for (const { field, source, open, place } of entriesToSupply(part, option, rows)) {
    const constant = isConstant(field, source)
      ? constantValue({ generated, part, option }, field, source, place)
      : undefined;
    for (const { draft } of open) draft.set(field, constant === undefined ? placeholder() : constant);
  }
}
