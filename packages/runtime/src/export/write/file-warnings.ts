import type { Rules } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { listed, quoted } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import type { Contents } from "../contents.ts";
import type { Destination } from "../merge/destination.ts";
import { when } from "../warnings.ts";

/** Warns of what may keep the file from loading as the rows that it was exported from. */
export function loadingWarnings(
  { model, referred, columns }: Contents,
  rules: Rules,
  exported: readonly Model[],
): Problem[] {
  const hooks = (["onInsert", "onUpdate"] as const).filter((name) => rules[name]);
  const refreshed = columns.map(({ path }) => path).filter((path) => rules.refresh?.includes(path));
  const absent = [...new Set(referred)].filter((each) => !exported.includes(each)).map(({ name }) => name);
  return [
    ...when(hooks.length > 0, {
      code: "suspicious-value",
      message: `these are stored values, and loading will put them through the config's ${listed(hooks)} again`,
      help: "make sure that a second pass, such as hashing a hash, does no harm",
    }),
    ...when(refreshed.length > 0, {
      code: "suspicious-value",
      message: `this file has fixed times in ${listed(refreshed)}, so the config's refresh has nothing to do`,
      help: "write now or today in those cells again",
    }),
    ...when(absent.length > 0, {
      code: "unknown-reference",
      severity: "note",
      message: `${model.name} refers to ${listed(absent)}, which this export leaves out`,
      help: "for a database that lacks those rows, export them too",
    }),
  ];
}

/** Warns of the columns and settings of the model's old file that the new file loses. */
export function lossWarnings({ existing }: Destination, { model, columns }: Contents, rules: Rules): Problem[] {
  const old = existing.filter((each) => each.model === model);
  const ignoredColumns = old
    .flatMap((each) => each.ignoredColumns)
    .filter((name) => !columns.some(({ header }) => header === name));
  const settings = (each: Rules) => JSON.stringify([each.mode, each.key, each.scope.name]);
  return [
    ...when(ignoredColumns.length > 0, {
      code: "data-loss",
      severity: "warning",
      message: `the old file's ${listed(ignoredColumns.map(quoted))} was never in the database, and is not in this one`,
      help: "take it from version control if you need it",
    }),
    ...when(
      old.some((each) => each.rules && settings(each.rules) !== settings(rules)),
      {
        code: "data-loss",
        severity: "warning",
        message: `the old file had an action, keys or a condition of its own; this one is loaded in the mode ${rules.mode}`,
        help: `set mode, key and where for ${model.name} in the config`,
      },
    ),
  ];
}
