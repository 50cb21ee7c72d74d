import type { Findings } from "../../diagnostics/findings.ts";
import type { Source } from "../../source/sheet.ts";

export interface DbSeederSource extends Source {
  /** Its action is `ignore_not_empty`. */
  readonly needsEmptyTable: boolean;
  /** The table has rows after it, whatever it had before. */
  readonly fillsTable: boolean;
}

/** DBSeeder loads file after file, so `ignore_not_empty` never loads a table that an earlier file has filled. */
export function passOverFilled(
  source: DbSeederSource,
  earlier: readonly (Source & Partial<DbSeederSource>)[],
  findings: Findings,
): Source {
  const { model, set, file, needsEmptyTable } = source;
  const filler = needsEmptyTable && earlier.find((each) => each.fillsTable && each.model === model && each.set === set);
  if (!filler) return source;
  const message = `this file is never loaded: its action is ignore_not_empty, and ${filler.file} fills ${model.table} first`;
  const help = "give it the action insert or modify, or else ignore";
  findings.add({ code: "ignored-file", message, help }, { origin: source });
  return {
    model,
    set,
    file,
    async open(own) {
      const sheet = await source.open(own);
      return sheet && { ...sheet, rules: { ...sheet.rules, mode: "ignore" } };
    },
  };
}
