import { realpathSync } from "node:fs";
import path from "node:path";
import { meaningOf } from "../../config/headers.ts";
import { modelConfig, type Rules } from "../../config/rules.ts";
import { type Diagnostic, Failure } from "../../diagnostics/diagnostic.ts";
import { Findings } from "../../diagnostics/findings.ts";
import { listed } from "../../diagnostics/wording.ts";
import { sourcesOf } from "../../formats/sources.ts";
import { treeExtension } from "../../formats/tree-files.ts";
import { workbookExtension } from "../../formats/workbook.ts";
import { isFile, isFolder } from "../../project/modules.ts";
import { openProject, type Project } from "../../project/project.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import { csvExtension } from "../../source/csv/sheet.ts";
import { modelOfFile } from "../../source/folder.ts";
import { displayPath } from "../../source/input.ts";
import type { Header, RawCell, Sheet, Source } from "../../source/sheet.ts";
import { exists } from "../write/staging.ts";

/** The folder that an export goes to, and its place within a seed folder. */
export interface Destination {
  readonly folder: string;
  /** The project whose config will read the files: the user's for its base and sets, or else one opened on `folder`. */
  readonly owner: Project;
  /** The seed files that are in the folder before the export. */
  readonly existing: readonly ExistingFile[];
  /** Whether the folder is the project's seed folder itself. */
  readonly isBase: boolean;
  /** Whether the folder belongs to the project or has a config. Any other folder may hold files that nobody loads. */
  readonly isSeedFolder: boolean;
  readonly set: string | undefined;
  /** All the sources of `owner`, in every set. */
  readonly sources: readonly Source[];
  /** The errors of files that could not become sources, because their model is not known. */
  readonly unreadable: readonly Diagnostic[];
}

interface ExistingFile {
  readonly model: Model;
  readonly file: string;
  /** Whether the file is JSON, JSON Lines or YAML. */
  readonly isTree: boolean;
  /** Whether the file has other sheets or lists of rows, loaded or not. */
  readonly isShared: boolean;
  readonly rules: Rules | undefined;
  /** The model's own fields that the file has a column for. */
  readonly fields: readonly Field[];
  /** The many-to-many relations that the file has a column for. */
  readonly links: readonly Relation[];
  /** The file's columns that the config ignores, and whose values are therefore not in the database. */
  readonly ignoredColumns: readonly string[];
}

export async function destinationOf(project: Project, out: string, findings: Findings): Promise<Destination> {
  const real = (folder: string) => (isFolder(folder) ? realpathSync(folder) : folder);
  const given = path.resolve(out);
  if (isFile(given)) {
    const problem = { message: "this is a file, and an export needs a folder", help: "give --out a folder, or -" };
    throw new Failure({ code: "setup-error", ...problem }, { origin: { file: displayPath(given) } });
  }
  const isBase = real(given) === real(project.folder);
  const set = !isBase && real(path.dirname(given)) === real(project.folder) ? path.basename(given) : undefined;
  // Models are compared by identity, so the project of another folder must share this project's schema.
  const owner = isBase || set ? project : { ...(await openProject(project, given, findings)), schema: project.schema };
  const folder = path.join(owner.folder, set ?? "");

  const isSeedFolder = owner === project || owner.configFile !== undefined;
  const listing = new Findings();
  const sources = isFolder(owner.folder) ? await sourcesOf(owner, { includes: () => isSeedFolder }, listing) : [];
  const existing = await Promise.all(sources.filter((source) => isAt(source, { owner, set })).map(existingFile));
  // Errors in the config are left out, since it may name a file that this export is about to write.
  const unreadable = (await listing.diagnostics()).filter(
    ({ severity, file = "" }) => severity === "error" && path.resolve(file) !== owner.configFile,
  );
  return { folder, owner, existing, isBase, isSeedFolder, set, sources, unreadable };
}

/** Whether the source is a file of the destination itself, not a file of another set or rows in the config. */
export function isAt(source: Source, { owner, set }: Pick<Destination, "owner" | "set">): boolean {
  return source.set === set && path.resolve(source.file) !== owner.configFile;
}

/**
 * Reads a source's headers. In JSON and YAML each row has its own names, so such a file is read to its end. So is any
 * file for `onCell`, which hears of the cells that are split already, but for those of nested rows.
 */
export async function readThrough(
  source: Source,
  onCell?: (header: string, cell: RawCell) => void,
): Promise<{ rules: Rules; headers: readonly Header[] } | undefined> {
  const findings = new Findings();
  const branches: ReturnType<typeof readThrough>[] = [];
  const drain = async ({ blocks, headers }: Sheet, isNested = false) => {
    for await (const block of blocks) {
      if (!onCell || isNested || !("rows" in block)) continue;
      for (const { cells } of block.rows)
        for (const [at, cell] of cells.entries()) onCell(headers[at]?.name ?? "", cell);
    }
  };
  const onBranch = async (branch: Source) => {
    const sheet = await branch.open(findings);
    if (sheet) await drain(sheet, !!branch.nestedIn);
    return branch.nestedIn ? undefined : sheet;
  };
  try {
    const sheet = await source.open(findings, (branch) => branches.push(onBranch(branch)));
    if (sheet && (source.branches || onCell)) await drain(sheet);
    if (!sheet || !source.branches) return sheet;
    return { rules: sheet.rules, headers: (await Promise.all(branches)).flatMap((each) => each?.headers ?? []) };
  } catch (error) {
    findings.caught(error);
    return undefined;
  }
}

async function existingFile(source: Source): Promise<ExistingFile> {
  const { model, file } = source;
  const sheet = await readThrough(source);
  const columns = sheet?.headers.map(({ name }) => ({ name, meaning: meaningOf(name, model, sheet.rules) })) ?? [];
  const relations = columns.flatMap(({ meaning }) => (meaning && "relations" in meaning ? meaning.relations : []));
  const ignoredColumns = columns.flatMap(({ name, meaning }) => (meaning === false ? name : []));
  const fields = columns.flatMap(({ meaning }) =>
    meaning && "relations" in meaning && meaning.relations.length === 0 ? (meaning.field ?? []) : [],
  );
  return {
    model,
    file: path.resolve(file),
    isTree: source.branches === true,
    isShared: source.section?.isShared === true,
    rules: sheet?.rules,
    fields,
    links: relations.filter(({ links }) => links),
    ignoredColumns,
  };
}

/** The file that a model's rows go to, and the files that it replaces. An existing file keeps its name if it can. */
export function fileFor(
  model: Model,
  { folder, owner, existing }: Destination,
  extension = ".csv",
): { file: string; replaces: string[] } {
  const own = existing.filter((each) => each.model === model).map(({ file }) => file);
  const shared = existing.find((each) => own.includes(each.file) && (each.isShared || each.model !== model));
  if (shared) {
    const message = `the export would replace this file, which holds other rows than those of ${model.name} too`;
    const help = `move the rows of ${model.name} to a file of their own, or export into another folder`;
    throw new Failure({ code: "data-loss", message, help }, { origin: { file: displayPath(shared.file) } });
  }
  const claimed = [modelConfig(owner.config, model).file ?? []].flat().map((name) => path.resolve(folder, name));
  const needed = claimed.filter((file) => own.includes(file));
  if (needed.length > 1) {
    const message = `models.${model.name}.file names ${listed(needed.map(displayPath))}, but an export has one file`;
    throw new Failure({ code: "invalid-config", message, help: "name only one there, or export elsewhere" });
  }
  const file =
    needed[0] ??
    own.find((each) => csvExtension.test(each) && modelOfFile(each, owner.schema) === model) ??
    claimed.find((each) => path.dirname(each) === folder) ??
    path.join(folder, model.name + extension);
  // A file named .json may hold CSV, but the export must not replace real JSON with CSV under that name.
  const isJson = existing.some((each) => each.file === file && each.isTree);
  if (/\.json$/i.test(file) ? isJson : treeExtension.test(file) || workbookExtension.test(file)) {
    const message = `models.${model.name}.file names ${displayPath(file)}, but an export writes CSV`;
    throw new Failure({ code: "invalid-config", message, help: "take file out of the config, or export elsewhere" });
  }
  const other = existing.find((each) => each.file === file && each.model !== model);
  if (other) {
    const message = `the rows of ${model.name} would go here, but this is a seed file of ${other.model.name}`;
    const place = { origin: { file: displayPath(file) } };
    throw new Failure({ code: "data-loss", message, help: "rename it, or export elsewhere" }, place);
  }
  return { file, replaces: [...new Set([...(exists(file) ? [file] : []), ...own])] };
}
