import { type CompletionItem, CompletionItemKind, type Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { actionNames, isSettingsLine, settingNames } from "../formats/dbseeder/settings.ts";
import type { Schema } from "../schema/model.ts";
import { modelsNamed } from "../schema/names.ts";
import { lineOf } from "./ranges.ts";

/** Completes the second line of a file that is DBSeeder's, or that may be about to become so. */
export function completeSettings(document: TextDocument, position: Position, schema: Schema): CompletionItem[] {
  const [header, line] = [lineOf(document, 0), lineOf(document, 1)];
  if (position.line !== 1 || !(isSettingsLine(line) || mayBecomeSettings(header, line))) return [];

  const before = line.slice(0, position.character);
  const [, name, value] = /^\s*(\w+)\s*:(.*)/.exec(before.slice(before.lastIndexOf(";") + 1)) ?? [];
  const start = { line: 1, character: before.search(/[\p{L}\p{N}_]*$/u) };
  const end = { line: 1, character: before.length + line.slice(before.length).search(/[^\p{L}\p{N}_]|$/u) };
  const item = (label: string, kind: CompletionItemKind, newText = label) => ({
    label,
    kind,
    textEdit: { range: { start, end }, newText },
  });
  if (name !== undefined && value !== undefined) {
    const columns = header.split(";").map((each) => each.trim().replace(/\[\]$/, ""));
    return valuesOf(name, value, columns.filter(Boolean), schema).map((text) => item(text, CompletionItemKind.Value));
  }
  const rest = line.slice(0, start.character) + line.slice(end.character);
  const colon = /^\s*:/.test(line.slice(end.character)) ? "" : ": ";
  return settingNames
    .filter((setting) => !new RegExp(`(^|;)\\s*${setting}\\s*:`).test(rest))
    .map((setting) => item(setting, CompletionItemKind.Property, setting + colon));
}

function mayBecomeSettings(header: string, line: string): boolean {
  const [first = "", value] = line.split(":").map((part) => part.trim());
  const fits = (name: string) => (value === undefined ? name.startsWith(first) : name === first);
  return !/[,\t|]/.test(header) && (header.includes(";") || first !== "") && settingNames.some(fits);
}

/** `typed` is the setting's value as far as the cursor. */
function valuesOf(setting: string, typed: string, columns: readonly string[], schema: Schema): readonly string[] {
  const tables = [...schema.models.values()].map(({ table }) => table);
  if (setting === "table") return tables;
  if (setting === "action") return actionNames;
  if (setting === "ignoreOmits") return ["true", "false"];
  if (setting === "keys") return columns;
  if (setting !== "references") return [];

  const [, table] = /=\s*([^\s=(),]+)\s*\([^)]*$/.exec(typed) ?? [];
  if (table === undefined) return /=[^,()]*$/.test(typed) ? tables : columns;
  return [...(modelsNamed(schema, table)[0]?.fields.values() ?? [])].map(({ column }) => column);
}
