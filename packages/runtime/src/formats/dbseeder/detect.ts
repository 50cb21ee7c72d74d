import type { Findings } from "../../diagnostics/findings.ts";
import type { Project } from "../../project/project.ts";
import { csvExtension } from "../../source/csv/sheet.ts";
import { modelOfFile } from "../../source/folder.ts";
import type { Source } from "../../source/sheet.ts";
import { headOf } from "../../source/text.ts";
import type { OfferedFile, SeedFormat } from "../format.ts";
import { modelOfTable } from "../tables.ts";
import type { DbSeederFile } from "./file.ts";
import { passOverFilled } from "./filled.ts";
import { isSettingsLine } from "./settings.ts";

const jsonExtension = /\.json$/i;

// Both forms are known by how they start, and only then do their readers load.

export const dbSeederJson: SeedFormat = {
  extension: jsonExtension,
  ownsExtension: false,
  async sourcesOf(file, project, findings) {
    const { input } = file;
    if (!jsonExtension.test(input.file)) return undefined;
    const { text } = await headOf(input, undefined);
    if (!/^\s*\{/.test(text) || !/"(?:tableName|fields|data)"\s*:/.test(text)) return undefined;
    const { readJsonForm } = await import("./json-form.ts");
    return translated(() => readJsonForm(input, findings), file, project, findings);
  },
};

export const dbSeederCsv: SeedFormat = {
  extension: csvExtension,
  ownsExtension: false,
  async sourcesOf(file, project, findings) {
    const { input } = file;
    if (jsonExtension.test(input.file)) return undefined;
    const head = await headOf(input, undefined);
    const [header = "", settings = ""] = head.text.split(/\r\n?|\n/, 2);
    if (!isSettingsLine(settings) || isOrdinaryRow(settings, file, project)) return undefined;
    const { readCsvForm } = await import("./csv-form.ts");
    return translated(async () => readCsvForm(input, header, settings, head, findings), file, project, findings);
  },
};

async function translated(
  read: () => Promise<DbSeederFile | undefined>,
  file: OfferedFile,
  project: Project,
  findings: Findings,
): Promise<Source[] | undefined> {
  const { translate } = await import("./translate.ts");
  try {
    const seed = await read();
    return seed && [passOverFilled(translate(seed, file, project, findings), file.earlier, findings)];
  } catch (error) {
    findings.caught(error, { origin: file.input });
    return [];
  }
}

/** The one cell `table: oak`, in a file that is named after a model, where the schema has no such table. */
function isOrdinaryRow(line: string, file: OfferedFile, { schema }: Project): boolean {
  if (line.includes(";") || "code" in (file.model ?? modelOfFile(file.path, schema))) return false;
  return "code" in modelOfTable(schema, line.slice(line.indexOf(":") + 1));
}
