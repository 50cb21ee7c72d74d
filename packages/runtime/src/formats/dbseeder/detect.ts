import type { Findings } from "../../diagnostics/findings.ts";
import type { Project } from "../../project/project.ts";
import { headOf } from "../../source/csv/text-file.ts";
import { type Entry, modelOfFile } from "../../source/folder.ts";
import type { Input } from "../../source/input.ts";
import type { Sheet, Source } from "../../source/sheet.ts";
import { modelOfTable } from "../tables.ts";
import { isSettingsLine } from "./settings.ts";

export const jsonExtension = /\.json$/i;

/**
 * The source for a DBSeeder file; nothing if it is one that cannot be used, which is reported; and `false` for any
 * other file. Only a file that starts like one makes the readers load.
 */
export async function dbSeederSource(
  entry: Entry,
  input: Input,
  project: Project,
  findings: Findings,
  adjust = (sheet: Sheet) => sheet,
): Promise<Source | undefined | false> {
  const head = await headOf(input, undefined);
  const isJson = jsonExtension.test(input.file);
  const [header = "", settings = ""] = head.text.split(/\r\n?|\n/, 2);
  const mayBeJson = /^\s*\{/.test(head.text) && /"(?:tableName|fields|data)"\s*:/.test(head.text);
  if (isJson ? !mayBeJson : !isSettingsLine(settings) || isOrdinaryRow(settings, entry, project)) return false;

  const { translate } = await import("./translate.ts");
  try {
    const seed = isJson
      ? await (await import("./json-form.ts")).readJsonForm(input, findings)
      : (await import("./csv-form.ts")).readCsvForm(input, header, settings, head, findings);
    return seed ? translate(seed, entry, project, findings, adjust) : false;
  } catch (error) {
    findings.caught(error, { origin: input });
    return undefined;
  }
}

/** The one cell `table: oak`, in a file that is named after a model, where the schema has no such table. */
function isOrdinaryRow(line: string, entry: Entry, { schema }: Project): boolean {
  if (line.includes(";") || "code" in (entry.model ?? modelOfFile(entry.path, schema))) return false;
  return "code" in modelOfTable(schema, line.slice(line.indexOf(":") + 1));
}
