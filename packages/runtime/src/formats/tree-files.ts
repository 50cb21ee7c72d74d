// JSON, JSON Lines and YAML files.

import { modelConfig } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { modelOfFile } from "../source/folder.ts";
import type { Input } from "../source/input.ts";
import { headOf } from "../source/text.ts";
import type { Document } from "../source/tree/document.ts";
import { json } from "../source/tree/json.ts";
import { jsonLines } from "../source/tree/json-lines.ts";
import { wholeDocument } from "../source/tree/whole-text.ts";
import { configReads } from "./config-imports.ts";
import type { SeedFormat } from "./format.ts";
import { treeSource } from "./tree.ts";

export const treeExtension = /\.(json|jsonl|ndjson|ya?ml)(\.gz)?$/i;

interface TreeFormat {
  readonly extension: RegExp;
  /** Matches the start of a file that is something else than rows: settings, say, or nothing at all. */
  readonly otherThanRows: (head: string) => boolean;
  /** What such a file should look like. */
  readonly help: string;
  open(input: Input, findings: Findings): Promise<Document> | Document;
}

function seedFormat({ extension, otherThanRows, help, open }: TreeFormat): SeedFormat {
  return {
    extension,
    ownsExtension: false,
    async sourcesOf(file, project, findings) {
      const { input, set, named } = file;
      if (!extension.test(input.file)) return undefined;
      const { text, whole } = await headOf(input, undefined);
      // An export writes CSV into the file that the config names, whatever it is called.
      if (named && /\.json$/i.test(input.file) && /^"?[\p{L}_]/u.test(text)) return undefined;
      const model = file.model ?? modelOfFile(input.file, project.schema);
      if ("code" in model) {
        // Projects keep all kinds of JSON and YAML beside their config, so only a likely slip is worth a word.
        const isSlip =
          model.help?.startsWith("did you mean") === true && !otherThanRows(text) && !configReads(input.file, project);
        if (named || isSlip) findings.add(named ? model : { ...model, code: "ignored-file" }, { origin: input });
        return [];
      }
      if (!named && (whole || text !== "") && otherThanRows(text)) {
        const message = "this file is named after a model, but is not a list of rows";
        // The config may import it, or a cell may name it.
        const { rows, externalFiles } = modelConfig(project.config, model);
        if (!rows && !externalFiles) findings.add({ code: "ignored-file", message, help }, { origin: input });
        return [];
      }
      const source = treeSource({ model, set, file: input.file }, project, (own) => open(input, own), file.adjust);
      return [{ ...source, givesWay: !named }];
    },
  };
}

const withoutComments = (text: string) => text.replace(/^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)+/, "");

export const jsonFile = seedFormat({
  extension: /\.json(\.gz)?$/i,
  otherThanRows(head) {
    const text = withoutComments(head);
    return !text.startsWith("[") || /^["\d[tfn-]/.test(withoutComments(text.slice(1)));
  },
  help: 'write an array of objects; with one object on each line, call it .jsonl; DBSeeder\'s JSON has "fields" and "data"',
  open: (input) => wholeDocument(input, json),
});

export const jsonLinesFile = seedFormat({
  extension: /\.(jsonl|ndjson)(\.gz)?$/i,
  otherThanRows: (head) => head.trim() === "",
  help: "write one object on each line",
  open: jsonLines,
});

export const yamlFile = seedFormat({
  extension: /\.ya?ml(\.gz)?$/i,
  otherThanRows(head) {
    const first = head.split(/\r\n?|\n/).find((line) => !/^\s*(?:#.*)?$|^%|^---\s*(?:#.*)?$/.test(line));
    return !/^(?:--- )?\s*(?:-(?:\s|$)|\[|[&!])/.test(first ?? "");
  },
  help: 'write a list, in which each row starts with "- "',
  open: async (input) => wholeDocument(input, (await import("../source/tree/yaml.ts")).yaml),
});
