import { type Dirent, readdirSync, statSync } from "node:fs";
import path from "node:path";
import type { Config } from "../config/options.ts";
import { modelConfig, setConfig } from "../config/rules.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { closest, didYouMean } from "../diagnostics/suggest.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { ignoredModel } from "../schema/ignored.ts";
import type { Model, Schema } from "../schema/model.ts";
import { modelsNamed } from "../schema/names.ts";

/** A file in the seed folder, or in one of its sets. */
export interface FolderFile {
  readonly path: string;
  readonly set: string | undefined;
  /** Set if the config's `file` names it. */
  readonly model?: Model;
}

/** A file that the config names. */
interface NamedFile extends Required<FolderFile> {
  /** Where it does: `models.City.file`. */
  readonly option: string;
}

/** Hidden files, and the lock files of spreadsheets. */
const passedOver = /^(\.|~\$)|^node_modules$/;

function namesIn(folder: string, kind: "file" | "folder"): string[] {
  const isFolder = (entry: Dirent) =>
    entry.isSymbolicLink()
      ? statSync(path.join(folder, entry.name), { throwIfNoEntry: false })?.isDirectory() === true
      : entry.isDirectory();
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !passedOver.test(entry.name) && isFolder(entry) === (kind === "folder"))
    .map(({ name }) => name)
    .sort();
}

export function filesIn(folder: string): string[] {
  return namesIn(folder, "file").map((name) => path.join(folder, name));
}

export function setsIn(folder: string): string[] {
  return namesIn(folder, "folder");
}

/** The folders, and the sets that only the config has. */
export function setsOf(folder: string, { sets = {} }: Config): string[] {
  return [...new Set([...setsIn(folder), ...Object.keys(sets)])].sort();
}

function exists(file: string): boolean {
  return statSync(file, { throwIfNoEntry: false })?.isFile() === true;
}

/** The files that `sets` names: each in the set's own folder if it is there, and else from the seed folder. */
export function filesOfSets(folder: string, schema: Schema, config: Config): NamedFile[] {
  return Object.keys(config.sets ?? {}).flatMap((set) =>
    [...schema.models.values()].flatMap((model) =>
      [setConfig(config, set, model).file ?? []].flat().map((name) => {
        const inside = path.resolve(folder, set, name);
        const option = `sets.${set}.${model.name}.file`;
        return { path: exists(inside) ? inside : path.resolve(folder, name), set, model, option };
      }),
    ),
  );
}

/** The files of the base, then of each set, each by name; and the files that the config names but that are not there. */
export function listFolder(
  folder: string,
  schema: Schema,
  config: Config,
): { files: FolderFile[]; missing: NamedFile[] } {
  const folders = [undefined, ...setsIn(folder)];
  const claims = [...schema.models.values()].flatMap((model) =>
    [modelConfig(config, model).file ?? []].flat().map((name) => {
      const option = `models.${model.name}.file`;
      return { name, model, set: undefined, option, path: path.resolve(folder, name) };
    }),
  );
  const ofSets = filesOfSets(folder, schema, config);
  const claimed = new Set([...claims, ...ofSets].map((claim) => claim.path));

  const files = [undefined, ...setsOf(folder, config)].flatMap((set) => {
    const inside = path.join(folder, set ?? "");
    const named = claims
      .map(({ name, model }) => ({ path: path.resolve(inside, name), set, model }))
      .filter((file) => set === undefined || !claimed.has(file.path))
      .concat(ofSets.filter((file) => file.set === set))
      .filter((file) => exists(file.path));
    const others = (folders.includes(set) ? filesIn(inside) : [])
      .map((file) => ({ path: file, set }))
      .filter((file) => !claimed.has(file.path) && !named.some((each) => each.path === file.path));
    return [...named, ...others].sort((a, b) => (a.path < b.path ? -1 : 1));
  });
  const isAnywhere = (name: string) => folders.some((set) => exists(path.resolve(folder, set ?? "", name)));
  const missing = [...claims.filter(({ name }) => !isAnywhere(name)), ...ofSets.filter((file) => !exists(file.path))];
  return { files, missing };
}

/** The model that a file's name stands for: `01_cities.europe.csv`, `public.cities.csv` and `org.example-City.csv` are City. */
export function modelOfFile(file: string, schema: Schema): Model | Problem {
  const stem = path
    .basename(file)
    .replace(/\.gz$/i, "")
    .replace(/\.\w+$/, "");
  const unnumbered = stem.replace(/^\d+[\s._-]*/, "");
  const names = [stem, unnumbered, ...[stem, unnumbered].map((name) => name.replace(/\..*/s, ""))];
  const [qualifier, ...parts] = unnumbered.split(".");
  const last = parts.at(-1) ?? "";
  // A namespace ends at a dot or a hyphen, and a table's name may have hyphens of its own.
  const endings = last.split("-").map((_, i, words) => words.slice(i).join("-"));
  const isSchema = [...schema.models.values()].some((model) => model.schema === qualifier);
  const inSchema = {
    ...schema,
    models: new Map([...schema.models].filter(([, model]) => !isSchema || model.schema === qualifier)),
  };
  const readings = [
    ...names.map((name) => ({ name, among: schema })),
    ...endings.filter(Boolean).map((name) => ({ name, among: inSchema })),
  ];
  for (const { name, among } of readings) {
    const ignored = ignoredModel(schema, name);
    if (ignored) return ignored;
    const models = modelsNamed(among, name);
    const [first, second] = models;
    if (first && !second) return first;
    if (second) {
      const message = `${quoted(name)} may mean ${listed(
        models.map((model) => model.name),
        "or",
      )}`;
      return { code: "unknown-model", message, help: "name the file exactly as the model" };
    }
  }
  const known = [...schema.models.keys(), ...[...schema.models.values()].map(({ table }) => table)];
  const name = [names.at(-1), ...endings].find((each) => each && closest(each, known)) ?? (names.at(-1) || stem);
  const { help } = didYouMean(
    name,
    known,
    "name the file after its model, or give it as the model's file in the config",
  );
  return { code: "unknown-model", message: `the schema has no model or table ${quoted(name)}`, help };
}
