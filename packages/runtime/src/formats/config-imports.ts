// Keeps the files that a config reads for itself from being loaded a second time.
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import path from "node:path";
import { modelConfig } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import { isFile } from "../project/modules.ts";
import type { Project } from "../project/project.ts";
import type { Source } from "../source/sheet.ts";
import { escapeRegExp } from "../values/pattern.ts";
import { fileOption, ignored } from "./advice.ts";

/** Whether the config's text has this file's path in quotes, as an import of it does. */
export function configReads(file: string, { configFile }: Project): boolean {
  if (configFile === undefined) return false;
  const [absolute, name] = [path.resolve(file), escapeRegExp(path.basename(file))];
  const written = readFileSync(configFile, "utf8").match(new RegExp(`[^"'\`\\s}]*${name}(?=["'\`])`, "g")) ?? [];
  return written.some((each) => {
    // A path that leads nowhere from the config starts at the working directory, or is put together.
    const fromConfig = path.resolve(path.dirname(configFile), each);
    return isFile(fromConfig) ? fromConfig === absolute : absolute.endsWith(path.join(path.sep, each));
  });
}

/** Whether the config or a module of it has this word, outside the data that it imports. */
export function configMentions(word: string, { configTexts = [] }: Project): boolean {
  const pattern = new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`);
  return configTexts.some((text) => !/^\s*[[{]/.test(text) && pattern.test(text));
}

export const moduleExtension = /\.[cm]?[jt]s$/;

/** How much of a seed file is searched for the names of other files. */
const searchedBytes = 4 * 2 ** 20;

/** Tells whether the config, a module of it or an `@@path` cell in one of `seedFiles` has a file's name. */
export function usageOf({ configTexts = [] }: Project, seedFiles: readonly string[]): (file: string) => boolean {
  let paths: string[] | undefined;
  return (file) => {
    const name = escapeRegExp(path.basename(file));
    // An import may leave out a module's extension, or give that of the compiled file.
    const imported = moduleExtension.test(file) ? `${escapeRegExp(path.parse(file).name)}(?:\\.[cm]?[jt]s)?` : name;
    const inCode = new RegExp(`["'\`/\\\\@]${imported}["'\`]`);
    if (configTexts.some((text) => inCode.test(text))) return true;
    if (moduleExtension.test(file) && configTexts.some((text) => text.trim() === startOf(file).trim())) return true;
    paths ??= seedFiles.flatMap((each) => startOf(each).match(/@@[^"\r\n]+/g) ?? []);
    const inCell = new RegExp(`[@/\\\\]${name}(?![\\w.])`);
    return paths.some((each) => inCell.test(each));
  };
}

export function startOf(file: string, size = searchedBytes): string {
  const bytes = Buffer.allocUnsafe(size);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return bytes.toString("utf8", 0, readSync(descriptor, bytes));
  } catch {
    // The file's own reader reports why it cannot be read.
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Each kind of source gives way to those before it. */
const precedence = [undefined, "list", "file", "section"] as const;

/** Whether a source that only a name makes one is none after all. That may be worth a warning. */
export function givesWay(source: Source, all: readonly Source[], project: Project, findings: Findings): boolean {
  const { model, set, file, section } = source;
  if (!source.givesWay) return false;
  const rankOf = (each: Source) => precedence.indexOf(each.givesWay);
  const other = all.find((each) => rankOf(each) < rankOf(source) && each.model === model && each.set === set);
  const isRead = configReads(file, project);
  if (!other && !isRead) return false;
  const { rows, externalFiles } = modelConfig(project.config, model);
  const why = other ? `${model.name} has rows in ${other.file}` : "the config seems to read it";
  const message = `${section ? quoted(section.name) : "this file"} is not loaded, because ${why}`;
  const help = `to load it, ${fileOption({ path: path.resolve(file), set }, model, project)}`;
  const isUsed = (rows && (isRead || usageOf(project, [])(file))) || (externalFiles && source.givesWay === "list");
  if (!isUsed) findings.add(ignored(message, help), section?.place ?? { origin: { file } });
  return true;
}
