// Other tools' dumps look like lists of rows, and would get an error for each of their names.
import { own } from "../collections/records.ts";
import { meaningOf, pathOf } from "../config/headers.ts";
import type { Config } from "../config/options.ts";
import { rulesFor } from "../config/rules.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";

interface Dump {
  readonly name: string;
  /** All of these match the start of such a file. */
  readonly signs: readonly RegExp[];
  /** The name in its rows that cannot be loaded as it is. */
  readonly header: string;
  readonly help: string;
}

const dumps: readonly Dump[] = [
  {
    name: "a Django fixture",
    signs: [/^[\s[{-]*"?(?:model|pk|fields)"?\s*:/, /\bmodel"?\s*:\s*"?\w+\.\w+/, /\bfields"?\s*:\s*[{\r\n]/],
    header: "fields",
    help: 'give each model that it holds this file, and map: (row, emit) => row.model === "app.model" && emit({ id: row.pk, ...JSON.parse(row.fields) })',
  },
  {
    name: "a phpMyAdmin export",
    signs: [/^\s*\[\s*\{\s*"type"\s*:\s*"header"[^}]*phpMyAdmin/i],
    header: "version",
    help: 'export each table as CSV instead; or give each model that it holds this file, and map: (row, emit) => row.type === "table" && row.name === "the_table" && JSON.parse(row.data).forEach(emit)',
  },
  {
    name: "a MongoDB export",
    signs: [/^[\s[]*\{[^{]*"_id"\s*:\s*\{\s*"\$oid"/],
    header: "_id",
    help: "give its model transform: { id: (text) => JSON.parse(text).$oid } or columns: { _id: false }, and such a transform for each $date; a file with a row on each line must be named .jsonl",
  },
];

/** The problem of a file that starts with `head`, if it is another tool's dump and the config does not deal with that. */
export function dumpProblem(head: string, model: Model | undefined, config: Config): Problem | undefined {
  const start = head.slice(0, 2000);
  const dump = dumps.find(({ signs }) => signs.every((sign) => sign.test(start)));
  if (!dump || (model && isDealtWith(dump, model, config))) return undefined;
  return { code: "malformed-file", message: `this is ${dump.name}, whose rows need converting`, help: dump.help };
}

function isDealtWith({ header }: Dump, model: Model, config: Config): boolean {
  const rules = rulesFor(config, model);
  const meaning = meaningOf(header, model, rules);
  if (rules.map || meaning === false) return true;
  if ("code" in meaning) return false;
  return !meaning.field || meaning.field.type === "Json" || own(rules.transform, pathOf(meaning)) !== undefined;
}
