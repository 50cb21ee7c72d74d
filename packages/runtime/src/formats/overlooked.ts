import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Project } from "../project/project.ts";
import { findSeedConfig } from "../project/seed-config.ts";
import { modelOfFile, setsIn } from "../source/folder.ts";
import { displayPath } from "../source/input.ts";
import { isSeedFile } from "./registry.ts";

const likeConfig = /^(seeds?|seedbed)[._-]?config\.([cm]?[jt]s|json)$/i;

function ignored(message: string, help: string): Problem {
  return { code: "ignored-file", message, help };
}

/** Why a file that is no source is worth a warning, if its author probably took it for one. */
export function whyOverlooked(file: string, { configFile, folder }: Project): Problem | undefined {
  const { name, base } = path.parse(file);
  if (/\.(xls[xmb]?|ods|numbers)$/i.test(base))
    return ignored(
      "workbooks are not read",
      `save each sheet as a CSV file that is named after its model, such as ${name}.csv: in Excel, File > Save As > "CSV UTF-8"`,
    );
  if (likeConfig.test(base) && (!configFile || path.dirname(file) !== folder)) return misplacedConfig(folder);
  return undefined;
}

function misplacedConfig(folder: string): Problem {
  return ignored("this config is not used", `the config is ${displayPath(path.join(folder, "seed.config.ts"))}`);
}

/** Files just outside the places that are read: a config above the seed folder, and seed files below a set. */
export function strayFiles(
  { folder, schema, configFile }: Project,
  includes: (set: string) => boolean,
): [string, Problem][] {
  const above = configFile ? undefined : findSeedConfig(path.dirname(folder));
  // Other tools have a file of this name too.
  const configs = above && readFileSync(above, "utf8").includes("defineSeeds") ? [above] : [];
  const nested = setsIn(folder)
    .filter(includes)
    .flatMap((set) => setsIn(path.join(folder, set)).map((inner) => path.join(folder, set, inner)))
    .flatMap((inner) => readdirSync(inner).map((name) => path.join(inner, name)))
    .filter((file) => isSeedFile(file) && !("code" in modelOfFile(file, schema)));
  const tooDeep = ignored("this file is too deep to be read", "a set is a folder directly inside the seed folder");
  return [
    ...configs.map((file): [string, Problem] => [file, misplacedConfig(folder)]),
    ...nested.map((file): [string, Problem] => [file, tooDeep]),
  ];
}
