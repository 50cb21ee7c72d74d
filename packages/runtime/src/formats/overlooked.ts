import { readFileSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Project } from "../project/project.ts";
import { findSeedConfig } from "../project/seed-config.ts";
import { type FolderFile, filesIn, modelOfFile, setsIn } from "../source/folder.ts";
import { displayPath } from "../source/input.ts";
import { fileOption, ignored, likelyModel } from "./advice.ts";
import { moduleExtension, startOf } from "./config-imports.ts";
import { holdsNoData } from "./other-files.ts";
import { isSeedFile, mayBeSeedFile } from "./registry.ts";

const likeConfig = /^(seeds?|seedbed)[._-]?config\.([cm]?[jt]s|json)$/i;

/** Kinds of data file that Seedbed does not read, each with the way on. */
const unread: readonly (readonly [RegExp, string])[] = [
  [
    /\.(xls[mb]?|xlsx\.gz|f?ods|numbers)$/i,
    "save it as .xlsx, or each sheet as a CSV file that is named after its model",
  ],
  [
    /\.(sql|dump|sqlite3?|mdb|accdb)(\.gz)?$/i,
    "run it on a spare database, and make seed files of that with seedbed export",
  ],
  [/\.(jsonc|json5)$/i, "name it .json, which may have comments and trailing commas"],
  [/\.zip$/i, "unpack it, or load it with seedbed import"],
  [/\.(tar|tar\.gz|tgz|7z|rar|bz2|xz|zst)$/i, "unpack it; only gzip files are read as they are"],
  [
    /\.(xml|toml|geojson|parquet|bson|avro|dbf)(\.gz)?$/i,
    "convert it to CSV or JSON, or read it in a rows function of the config",
  ],
];

/** Text that may be delimited. A `.txt` file is as often a note, so it counts only if it looks like a model's. */
const plainText = /\.(txt|psv|tab|dat)(\.gz)?$/i;

/** A module that exports a list of objects. */
const exportsRows = /(?:\bexport\s+default|\bexport\s+const\s[^=]*=|\bexports[.\w]*\s*=)\s*\[\s*\{/;

/** Why a file that no format has taken is worth a warning, if it is. */
export function whyOverlooked(file: FolderFile, project: Project): Problem | undefined {
  const { configFile, folder } = project;
  const { base, dir } = path.parse(file.path);
  if (likeConfig.test(base)) return !configFile || dir !== folder ? misplacedConfig(folder) : undefined;
  const help = wayToLoad(file, project);
  return help && !holdsNoData(file.path) ? ignored("files of this kind are not loaded", help) : undefined;
}

/** Returns undefined for a file that does not seem to hold rows. */
function wayToLoad(file: FolderFile, project: Project): string | undefined {
  const isModule = moduleExtension.test(file.path);
  if (!isModule && !plainText.test(file.path)) return unread.find(([extension]) => extension.test(file.path))?.[1];
  const head = startOf(file.path, 4000);
  if (isModule) {
    if (!exportsRows.test(head)) return undefined;
    const model = likelyModel(file.path, head, project.schema);
    return `import it in the config, and give its list as ${model ? `models.${model.name}.rows` : "its model's rows"}`;
  }
  const named = modelOfFile(file.path, project.schema);
  const model = "code" in named ? likelyModel("", `${head.split("\n")[0]}\n`, project.schema) : named;
  return model || !/\.txt/i.test(file.path) ? `to read it as CSV, ${fileOption(file, model, project)}` : undefined;
}

function misplacedConfig(folder: string): Problem {
  return ignored("this config is not used", `the config is ${displayPath(path.join(folder, "seed.config.ts"))}`);
}

/** Files just outside the places that are read: a config above the seed folder, and data files below a set. */
export function strayFiles(project: Project, includes: (set: string) => boolean): [string, Problem][] {
  const { folder, configFile } = project;
  const above = configFile ? undefined : findSeedConfig(path.dirname(folder));
  // Other tools have a file of this name too.
  const configs = above && readFileSync(above, "utf8").includes("defineSeeds") ? [above] : [];
  const deep = setsIn(folder)
    .filter(includes)
    .flatMap((set) => filesBelow(path.join(folder, set), 4).map((file) => ({ path: file, set })));
  return [
    ...configs.map((file): [string, Problem] => [file, misplacedConfig(folder)]),
    ...deep.flatMap((file): [string, Problem][] => {
      const problem = mayBeSeedFile(file.path) ? whyTooDeep(file, project) : whyOverlooked(file, project);
      return problem ? [[file.path, problem]] : [];
    }),
  ];
}

/** The files in the folder's folders. Links may lead in a circle, so it goes only so deep. */
function filesBelow(folder: string, depth: number): string[] {
  const inner = depth > 0 ? setsIn(folder).map((name) => path.join(folder, name)) : [];
  return inner.flatMap((each) => [...filesIn(each), ...filesBelow(each, depth - 1)]);
}

function whyTooDeep(file: FolderFile, project: Project): Problem | undefined {
  const named = modelOfFile(file.path, project.schema);
  if (holdsNoData(file.path) && ("code" in named || !isSeedFile(file.path))) return undefined;
  const model = "code" in named ? likelyModel(file.path, "", project.schema) : named;
  const help = `a set is a folder directly inside the seed folder; move the file up, or ${fileOption(file, model, project)}`;
  return ignored("this file is too deep to be read", help);
}
