import { realpathSync } from "node:fs";
import path from "node:path";
import { modelConfig } from "../config/rules.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import { sourcesOf } from "../formats/sources.ts";
import { isFile, isFolder } from "../project/modules.ts";
import { openProject, type Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import { modelOfFile, seedExtension } from "../source/folder.ts";
import { displayPath } from "../source/input.ts";
import { exists } from "./staging.ts";

/** The folder that an export goes to, as the part of a seed folder that it will be. */
export interface Destination {
  readonly folder: string;
  /** The seed folder whose config will read the files: the project's for its base and sets, or else `folder` itself. */
  readonly owner: Project;
  /** The seed files that are there now. */
  readonly present: readonly { readonly model: Model; readonly file: string }[];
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
  // Models are compared by identity, so another folder's project shares this one's.
  const owner = isBase || set ? project : { ...(await openProject(project, given, findings)), schema: project.schema };
  const folder = path.join(owner.folder, set ?? "");

  // What is wrong with the files that are there is for check to say.
  const sources = isFolder(folder) ? await sourcesOf(owner, { includes: (name) => name === set }, new Findings()) : [];
  const present = sources
    .filter((source) => source.set === set)
    .map(({ model, file }) => ({ model, file: path.resolve(file) }))
    .filter(({ file }) => file !== owner.configFile);
  return { folder, owner, present };
}

/** Where a model's rows go, and the files that they take the place of. A file keeps its name where it can. */
export function fileFor(model: Model, { folder, owner, present }: Destination): { file: string; replaces: string[] } {
  const own = present.filter((each) => each.model === model).map(({ file }) => file);
  const claimed = [modelConfig(owner.config, model).file ?? []].flat().map((name) => path.resolve(folder, name));
  const needed = claimed.filter((file) => own.includes(file));
  if (needed.length > 1) {
    const message = `models.${model.name}.file names ${listed(needed.map(displayPath))}, but an export has one file`;
    throw new Failure({ code: "invalid-config", message, help: "name only one there, or export elsewhere" });
  }
  const file =
    needed[0] ??
    own.find((each) => seedExtension.test(each) && modelOfFile(each, owner.schema) === model) ??
    claimed.find((each) => path.dirname(each) === folder) ??
    path.join(folder, `${model.name}.csv`);
  const other = present.find((each) => each.file === file && each.model !== model);
  if (other) {
    const message = `the rows of ${model.name} would go here, but this is a seed file of ${other.model.name}`;
    const place = { origin: { file: displayPath(file) } };
    throw new Failure({ code: "data-loss", message, help: "rename it, or export elsewhere" }, place);
  }
  return { file, replaces: [...new Set([...(exists(file) ? [file] : []), ...own])] };
}
