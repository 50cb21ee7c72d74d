// An export writes one model to a file, so it must neither lose nor repeat rows that are nested in another model's
// rows.
import { Failure } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows } from "./folder-rows.ts";

export function refuseNestedLoss({ replaced, remaining }: FolderFiles, models: readonly Model[]): void {
  const dropped = replaced.filter(({ model }) => !models.includes(model));
  if (dropped[0]) {
    const names = listed([...new Set(dropped.map(({ model }) => model.name))]);
    const message = `the export would replace this file, and lose the rows of ${names} that are nested in it`;
    throw refusal(dropped[0], message, `export ${names} too, or export into another folder`);
  }

  const unfindable = remaining.find(({ model, source, key }) => models.includes(model) && source.nestedIn && !key);
  if (unfindable) {
    const { name } = unfindable.model;
    const message = `the export cannot tell which stored ${name} this nested row is, and would write it a second time`;
    throw refusal(unfindable, message, `set the key of ${name}, leave ${name} out, or export into another folder`);
  }

  // An exported row takes the place of a connectOrCreate row, and the keyless rows nested in that row would be lost.
  const isSuperseded = (owner: Model) =>
    models.includes(owner) &&
    remaining.some(({ model, rules }) => model === owner && rules.nesting?.kind === "fallback");
  const orphan = remaining.find(({ rules: { nesting } }) => nesting?.kind === "keyless" && isSuperseded(nesting.owner));
  if (!orphan) return;
  const message = "this row has no key, and would no longer be inserted once the row around it is in a file of its own";
  throw refusal(orphan, message, `set the key of ${orphan.model.name}, or export into another folder`);
}

function refusal(file: FileRows, message: string, help: string): Failure {
  const [row] = file.rows.slice(0, 1);
  return new Failure({ code: "data-loss", message, help }, row === undefined ? undefined : file.placeOf(row));
}
