import { rulesFor } from "../config/rules.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";
import { modelOfFile } from "../source/folder.ts";
import { fileOption, notDiscovered } from "./advice.ts";
import { failingSource, isDiscovered, ownerOf, type SeedFormat, sourceFrom } from "./format.ts";
import { sourcesOfSections } from "./sections.ts";

export const workbookExtension = /\.xlsx$/i;

/** A workbook, in which each sheet holds the rows of the model that it is named after. */
export const workbook: SeedFormat = {
  extension: workbookExtension,
  ownsExtension: false,
  async sourcesOf(file, project, findings) {
    const { input, set } = file;
    if (!workbookExtension.test(input.file)) return undefined;
    if (!file.named && file.isUsed?.()) return [];
    const { schema, config, folder } = project;
    const owner = ownerOf(file, project);
    if (!isDiscovered(file, project)) {
      findings.add(notDiscovered("a workbook", fileOption(file, owner, project)), { origin: input });
      return [];
    }

    const { readWorkbook, hasCells, namesIn, openWorksheet } = await import("../source/workbook/file.ts");
    try {
      const workbook = await readWorkbook(input);
      const sections = workbook.sheets.filter(hasCells).map((sheet) => {
        const named = modelOfFile(`${sheet.name}.xlsx`, schema);
        const source = (model: Model) =>
          sourceFrom({ model, set, file: input.file }, folder, async (own) => {
            const context = { model, rules: rulesFor(config, model), config };
            const opened = openWorksheet({ file: input.file, workbook, sheet }, context, own);
            return opened && file.adjust(opened);
          });
        const place = { origin: { file: input.file, sheet: sheet.name } };
        return { name: sheet.name, place, model: "code" in named ? undefined : named, source, names: namesIn(sheet) };
      });
      const sources = sourcesOfSections(sections, { file, owner, kind: "sheet" }, project, findings);
      if (sections.length === 0) {
        const help = "give a sheet a header, or remove the file";
        findings.add({ code: "ignored-file", message: "this workbook is empty", help }, { origin: input });
      } else if (owner && (file.model ? !sources.some(({ model }) => model === owner) : sources.length === 0)) {
        const message = `no sheet of this workbook is named after ${owner.name}`;
        throw new Failure({ code: "unknown-model", message, help: "name each sheet after its model" });
      }
      return sources;
    } catch (error) {
      if (owner) return [failingSource(file, owner, error)];
      findings.caught(error, { origin: input });
      return [];
    }
  },
};
