import { rulesFor } from "../config/rules.ts";
import { csvExtension, openCsv } from "../source/csv/sheet.ts";
import { modelOfFile } from "../source/folder.ts";
import { headOf } from "../source/text.ts";
import { unknownModel } from "./advice.ts";
import { type SeedFormat, sourceFrom } from "./format.ts";

/** A CSV file with a header, of the model that the config or else its name says. */
export const csv: SeedFormat = {
  extension: csvExtension,
  ownsExtension: true,
  async sourcesOf(file, project, findings) {
    const { schema, config, folder } = project;
    const { input, set } = file;
    if (!file.named && !csvExtension.test(input.file)) return undefined;
    const model = file.model ?? modelOfFile(input.file, schema);
    if ("code" in model) {
      findings.add(unknownModel(model, file, (await headOf(input, undefined)).text, project), { origin: input });
      return [];
    }
    const source = sourceFrom({ model, set, file: input.file }, folder, async (own) => {
      const sheet = await openCsv(input, { model, rules: rulesFor(config, model), config }, own);
      return sheet && file.adjust(sheet);
    });
    return [source];
  },
};
