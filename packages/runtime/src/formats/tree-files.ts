// JSON, JSON Lines and YAML files.

import { modelConfig } from "../config/rules.ts";
import { Failure, type Problem } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import { modelOfFile } from "../source/folder.ts";
import type { Source } from "../source/sheet.ts";
import { headOf } from "../source/text.ts";
import type { Document } from "../source/tree/document.ts";
import { json } from "../source/tree/json.ts";
import { jsonLines } from "../source/tree/json-lines.ts";
import { withBareValues } from "../source/tree/shapes.ts";
import { Slots } from "../source/tree/slots.ts";
import { type WholeFormat, WholeText } from "../source/tree/whole-text.ts";
import { fileOption, ignored, notDiscovered, unknownModel } from "./advice.ts";
import { configMentions, configReads } from "./config-imports.ts";
import { dumpProblem } from "./dumps.ts";
import { failingSource, isDiscovered, type OfferedFile, ownerOf, type SeedFormat } from "./format.ts";
import { holdsNoData } from "./other-files.ts";
import { treeSource } from "./tree.ts";
import { modelNamed, sourcesOfObject } from "./tree-objects.ts";

export const treeExtension = /\.(json|jsonl|ndjson|ya?ml)(\.gz)?$/i;

/** What a file holds, to judge by its start. A list of `values` and anything `other` are read only on request. */
type Start = "rows" | "values" | "nothing" | "other";

interface TreeFormat {
  readonly extension: RegExp;
  startOf(head: string): Start;
  /** Absent for JSON Lines, which is streamed. */
  readonly whole?: () => Promise<WholeFormat>;
}

/** A file of one of these formats, with the start of its text and the model that the config or its name gives. */
interface TreeFile {
  readonly file: OfferedFile;
  readonly format: TreeFormat;
  readonly head: string;
  readonly start: Start;
  readonly owner: Model | undefined;
}

function seedFormat(format: TreeFormat): SeedFormat {
  return {
    extension: format.extension,
    ownsExtension: false,
    async sourcesOf(file, project, findings) {
      const { input, named } = file;
      if (!format.extension.test(input.file)) return undefined;
      const { text: head, whole } = await headOf(input, undefined);
      // An export writes CSV into the file that the config names, whatever it is called.
      if (named && /\.json$/i.test(input.file) && /^"?[\p{L}_]/u.test(head)) return undefined;
      // A file whose start cannot be decoded is read as rows, which gives the error its place.
      const start = whole || head !== "" ? format.startOf(head) : "rows";
      const tree = { file, format, head, start, owner: ownerOf(file, project) };
      // A list that is named after a model is a seed file in every project. Anything else may be some other file.
      const isSure = named || (tree.owner && start === "rows");
      if (!isSure && file.isUsed?.()) {
        await reportUnusedLists(tree, project, findings);
        return [];
      }
      if (!isSure && !tree.owner && (start === "nothing" || holdsNoData(file.path))) return [];
      const result = await sourcesOfTree(tree, project, findings);
      if (Array.isArray(result)) return result;
      findings.add(result, { origin: input });
      return [];
    },
  };
}

/** The file's sources, or the reason that it has none. */
async function sourcesOfTree(tree: TreeFile, project: Project, findings: Findings): Promise<Source[] | Problem> {
  const { file, format, head, start, owner } = tree;
  const isWanted = isDiscovered(file, project);
  const dump = dumpProblem(head, owner, project.config);
  if (dump && owner && (isWanted || start === "rows")) {
    const source = failingSource(file, owner, new Failure(dump, { origin: file.input, address: 1 }));
    return [{ ...source, givesWay: source.givesWay && (start === "rows" ? "list" : "file") }];
  }
  if (dump) return isWanted ? dump : { ...dump, code: "ignored-file" };

  if (start === "other" && format.whole) {
    const own = new Findings();
    const sources = await objectSources(tree, await format.whole(), project, own);
    if (!isWanted && (sources.length > 0 || own.failed))
      return notDiscovered("a file that is no list of rows", fileOption(file, owner ?? sources[0]?.model, project));
    findings.absorb(own);
    if (sources.length > 0 || own.failed) return sources;
  }
  if (!owner) {
    const unknown = modelOfFile(file.input.file, project.schema);
    const problem = "code" in unknown ? unknownModel(unknown, file, head, project) : undefined;
    return problem ? { ...problem, code: file.named ? problem.code : "ignored-file" } : [];
  }
  if (start === "other" || (start === "nothing" && !file.named))
    return ignored("this file is named after a model, but has no rows", "give it a list of rows, or remove it");
  if (start === "values" && !isWanted) return notDiscovered("a list of bare values", fileOption(file, owner, project));
  const open = (own: Findings) => openList(tree, isWanted ? new Slots(owner, project.config) : undefined, own);
  const source = treeSource({ model: owner, set: file.set, file: file.input.file }, project, open, file.adjust);
  return [{ ...source, givesWay: file.named ? undefined : start === "rows" ? "list" : "file" }];
}

/** A config that imports a file of several lists may take only some of them. */
async function reportUnusedLists(tree: TreeFile, project: Project, findings: Findings): Promise<void> {
  const { file, format, start } = tree;
  if (start !== "other" || !format.whole || !configReads(file.path, project)) return;
  for (const { model, section } of await objectSources(tree, await format.whole(), project, new Findings())) {
    if (!section || modelConfig(project.config, model).rows || configMentions(section.name, project)) continue;
    const message = `${quoted(section.name)} is not loaded, because the config reads this file, and does not seem to use it`;
    findings.add(ignored(message, `to load it, ${fileOption(file, model, project)}`), section.place);
  }
}

/** With `slots`, the list may be one of bare values. */
async function openList({ file, format }: TreeFile, slots: Slots | undefined, findings: Findings): Promise<Document> {
  if (!format.whole) return jsonLines(file.input, findings);
  const text = await WholeText.read(file.input, await format.whole());
  return text.list(slots && ((items) => withBareValues(items, slots)));
}

async function objectSources(tree: TreeFile, whole: WholeFormat, project: Project, findings: Findings) {
  const { file, head, owner } = tree;
  try {
    return sourcesOfObject(await WholeText.read(file.input, whole), tree, project, findings);
  } catch (error) {
    if (owner) return [failingSource(file, owner, error)];
    // A broken file under any name is an error only if it was meant to hold rows.
    const names = head.match(/[\p{L}\d_ -]+(?=["']?\s*:\s*(?:\[|-\s))/gu) ?? [];
    const isMeant = file.named || names.slice(0, 100).some((name) => modelNamed(name, project.schema));
    if (isMeant || !(error instanceof Failure)) findings.caught(error, { origin: file.input });
    return [];
  }
}

const withoutComments = (text: string) => text.replace(/^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)+/, "");

export const jsonFile = seedFormat({
  extension: /\.json(\.gz)?$/i,
  startOf(head) {
    const text = withoutComments(head);
    if (!text.startsWith("[")) return "other";
    return /^["\d[tfn-]/.test(withoutComments(text.slice(1))) ? "values" : "rows";
  },
  whole: async () => json,
});

export const jsonLinesFile = seedFormat({
  extension: /\.(jsonl|ndjson)(\.gz)?$/i,
  startOf: (head) => (head.trim() === "" ? "nothing" : "rows"),
});

export const yamlFile = seedFormat({
  extension: /\.ya?ml(\.gz)?$/i,
  startOf(head) {
    const first = head.split(/\r\n?|\n/).find((line) => !/^\s*(?:#.*)?$|^%|^---\s*(?:#.*)?$/.test(line));
    if (first === undefined) return "nothing";
    return /^(?:--- )?\s*(?:-(?:\s|$)|\[|[&!])/.test(first) ? "rows" : "other";
  },
  whole: async () => (await import("../source/tree/yaml.ts")).yaml,
});
