import { applyEdits, modify } from "jsonc-parser";

/** Sets one property in the text of a JSON file, with that file's own indent. */
export function withProperty(json: string, path: string[], value: unknown): string {
  const indent = /^[ \t]+/m.exec(json)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length, keepLines: true };
  return applyEdits(json, modify(json, path, value, { formattingOptions }));
}
