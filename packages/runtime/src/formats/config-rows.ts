import type { RowsContext } from "../config/options.ts";
import { configFor, modelConfig, setConfig } from "../config/rules.ts";
import { Halt } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import type { CodeContext, Source } from "../source/sheet.ts";
import { codeRows } from "../source/tree/code-rows.ts";
import { madeRows, madeTwice, numberFor } from "../source/tree/made-rows.ts";
import { treeSource } from "./tree.ts";

/** The `rows` that the config has for the base, or for one set. */
export function configSources(project: Project, set: string | undefined): Source[] {
  return [...project.schema.models.values()].flatMap((model) => configSource(project, model, set) ?? []);
}

function configSource(project: Project, model: Model, set: string | undefined): Source | undefined {
  const { config, configFile: path } = project;
  const { rows } = set === undefined ? modelConfig(config, model) : setConfig(config, set, model);
  if (!rows || path === undefined) return undefined;

  const file = displayPath(path);
  const steps = [...(set === undefined ? ["models"] : ["sets", set]), model.name, "rows"];
  const place = { path, file, steps, name: steps.slice(1).join(".") };
  const open = (findings: Findings, code: CodeContext | undefined) => {
    if (typeof rows !== "function") return codeRows(rows, place);
    if (!code) throw new Halt();
    const context: RowsContext = { seed: numberFor(`${set ?? ""}/${model.name}`), keys: code.keys };
    const call = { make: rows, context, place };
    return codeRows(code.twice ? madeTwice(call, findings) : madeRows(call), place);
  };
  const inCode = typeof rows === "function" ? "function" : "list";
  return treeSource({ model, set, file, inCode }, { ...project, config: configFor(config, set) }, open);
}
