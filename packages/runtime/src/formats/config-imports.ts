// Keeps the JSON and YAML files that a config reads for itself from being loaded a second time.
import { readFileSync } from "node:fs";
import path from "node:path";
import { modelConfig } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import { isFile } from "../project/modules.ts";
import type { Project } from "../project/project.ts";
import type { Source } from "../source/sheet.ts";
import { escapeRegExp } from "../values/pattern.ts";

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

/** Whether a JSON or YAML file that only its name makes a seed file is none after all. That may be worth a warning. */
export function givesWay(source: Source, all: readonly Source[], project: Project, findings: Findings): boolean {
  const { model, set, file } = source;
  if (!source.givesWay) return false;
  const other = all.find((each) => !each.givesWay && each.model === model && each.set === set);
  const isRead = configReads(file, project);
  if (!other && !isRead) return false;
  const { rows, externalFiles } = modelConfig(project.config, model);
  const why = other ? `${model.name} has rows in ${other.file}` : "the config seems to read it";
  const name = path.relative(path.join(project.folder, set ?? ""), file);
  const help = `to load it, add file: ${quoted(name)} to models.${model.name}`;
  if (!(isRead && rows) && !externalFiles)
    findings.add(
      { code: "ignored-file", message: `this file is not loaded, because ${why}`, help },
      { origin: { file } },
    );
  return true;
}
