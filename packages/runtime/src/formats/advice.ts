// What it would take to load a file that is passed over.
import path from "node:path";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Project } from "../project/project.ts";
import type { Model, Schema } from "../schema/model.ts";
import { loosely, modelsNamed } from "../schema/names.ts";
import type { FolderFile } from "../source/folder.ts";
import { relativePath } from "../source/paths.ts";

export function ignored(message: string, help: string): Problem {
  return { code: "ignored-file", message, help };
}

/** The line of config that loads the file. */
export function fileOption(
  file: Pick<FolderFile, "path" | "set">,
  model: Model | undefined,
  { folder }: Project,
): string {
  const name = relativePath(path.join(folder, file.set ?? ""), file.path);
  return `add file: ${JSON.stringify(name)} to ${model ? `models.${model.name}` : "its model in the config"}`;
}

/** For a file that is read only on request, since an earlier release passed over it. */
export function notDiscovered(what: string, option: string): Problem {
  const help = `to load it, add discover = "all" to the generator block, and run prisma generate; or ${option}`;
  return ignored(`this file is not loaded, because ${what} is read only on request`, help);
}

/** For a file of rows whose name is no model's. `head` is the start of its text. */
export function unknownModel(problem: Problem, file: FolderFile, head: string, project: Project): Problem {
  const option = fileOption(file, likelyModel(file.path, head, project.schema), project);
  const isSlip = problem.help?.startsWith("did you mean");
  if (!isSlip && !problem.help?.startsWith("name the file")) return problem;
  return {
    ...problem,
    help: isSlip ? `${problem.help} Rename the file, or ${option}` : `name the file after its model, or ${option}`,
  };
}

/** The model that some words of the file's name stand for, or else the one that has most of the names in its text. */
export function likelyModel(file: string, head: string, schema: Schema): Model | undefined {
  const words = path
    .basename(file)
    .replace(/\..*/s, "")
    .split(/[\s_-]+|(?<=[a-z])(?=[A-Z])/);
  for (let length = words.length; length > 0; length--) {
    for (let from = words.length - length; from >= 0; from--) {
      const [model, other] = modelsNamed(schema, words.slice(from, from + length).join(""));
      if (model && !other) return model;
    }
  }
  return modelWithNames(firstRowIn(head.slice(0, 4000)).match(/[\p{L}\d_]+(?=["']?\s*[:,;|\t\r\n])/gu) ?? [], schema);
}

/** The model that has more of these names than any other, if it has at least two. */
export function modelWithNames(written: readonly string[], schema: Schema): Model | undefined {
  const names = new Set(written.map(loosely));
  const scoreOf = ({ fields, relations }: Model) =>
    [...fields.keys(), ...relations.keys()].filter((name) => names.has(loosely(name))).length;
  const [best, second] = [...schema.models.values()]
    .map((model) => ({ model, score: scoreOf(model) }))
    .sort((a, b) => b.score - a.score);
  return best && best.score > Math.max(1, second?.score ?? 0) ? best.model : undefined;
}

/** In JSON, the text of the first list's first row, without the rows that are nested in it. Any other text as it is. */
function firstRowIn(head: string): string {
  const start = /\[\s*\{/.exec(head);
  if (!start) return head;
  let [depth, own] = [0, ""];
  for (const [token] of head.slice(start.index + start[0].length).matchAll(/"(?:[^"\\]|\\.)*"|[^"]/g)) {
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth--;
    else if (depth === 0) own += token;
    if (depth < 0) break;
  }
  return own;
}
