import { modelConfig, rulesFor } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import { openCsv } from "../source/csv/sheet.ts";
import { type Entry, listFolder, modelOfFile, seedExtension } from "../source/folder.ts";
import { objectSheet } from "../source/inline-sheet.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";
import { rewrite } from "../source/rewrite.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { dbSeederSource, jsonExtension } from "./dbseeder/detect.ts";
import { passOverFilled } from "./dbseeder/filled.ts";
import { strayFiles, whyOverlooked } from "./overlooked.ts";

export interface SourceOptions {
  /** Whether a set's files are wanted. The base's always are. */
  includes(set: string): boolean;
  /** For an editor, whose text may not be saved yet. */
  inputOf?(file: string): Input;
}

/** What there is to read, in order: the base files, the config's rows, then each set's files. */
export async function sourcesOf(project: Project, options: SourceOptions, findings: Findings): Promise<Source[]> {
  const { folder, schema, config, configFile } = project;
  const { entries, missing } = listFolder(folder, schema, config);
  for (const { path: file, model } of missing) {
    const message = `models.${model!.name}.file names ${quoted(displayPath(file))}, which is not there`;
    const help = "give the file's path from the seed folder";
    findings.add({ code: "invalid-config", message, help }, { origin: { file: displayPath(configFile!) } });
  }
  for (const [file, problem] of strayFiles(project, options.includes)) {
    if (!entries.some((entry) => entry.path === file)) findings.add(problem, { origin: { file: displayPath(file) } });
  }
  const files: Source[] = [];
  for (const entry of entries.filter(({ set }) => set === undefined || options.includes(set))) {
    const source = await sourceOf(entry, (options.inputOf ?? fileInput)(entry.path), project, findings);
    if (source) files.push(passOverFilled(source, files, findings));
  }
  const inline = [...schema.models.values()].flatMap((model) => inlineSource(model, project) ?? []);
  return [...files.filter(({ set }) => set === undefined), ...inline, ...files.filter(({ set }) => set !== undefined)];
}

/** A source whose rows go through the model's `map` and `transform`. */
export function sourceFrom(
  about: Pick<Source, "model" | "set" | "file">,
  folder: string,
  open: (findings: Findings) => Promise<Sheet | undefined>,
): Source {
  return {
    ...about,
    async open(findings) {
      const sheet = await open(findings);
      return sheet && rewrite(sheet, about.model, folder, findings);
    },
  };
}

async function sourceOf(entry: Entry, input: Input, project: Project, findings: Findings): Promise<Source | undefined> {
  const { file } = input;
  if (entry.model || seedExtension.test(file) || jsonExtension.test(file)) {
    const foreign = await dbSeederSource(entry, input, project, findings);
    if (foreign !== false) return foreign;
  }
  if (entry.model || seedExtension.test(file)) return ordinarySource(entry, input, project, findings);
  const problem = whyOverlooked(entry.path, project);
  if (problem) findings.add(problem, { origin: input });
  return undefined;
}

/** A CSV file with a header, of the model that the config or else its name says. */
export function ordinarySource(
  entry: Entry,
  input: Input,
  { schema, config, folder }: Project,
  findings: Findings,
  adjust = (sheet: Sheet) => sheet,
): Source | undefined {
  const model = entry.model ?? modelOfFile(input.file, schema);
  if ("code" in model) {
    findings.add(model, { origin: input });
    return undefined;
  }
  return sourceFrom({ model, set: entry.set, file: input.file }, folder, async (own) => {
    const sheet = await openCsv(input, model, rulesFor(config, model), own);
    return sheet && adjust(sheet);
  });
}

function inlineSource(model: Model, { config, configFile, folder }: Project): Source | undefined {
  const { rows } = modelConfig(config, model);
  if (!rows) return undefined;
  const origin = { file: displayPath(configFile!), label: (index: number) => `${model.name}.rows[${index}]` };
  return sourceFrom({ model, set: undefined, file: origin.file }, folder, async () =>
    objectSheet(rows, origin, rulesFor(config, model)),
  );
}
