// The one reader of Prisma's schema language. It serves where there is no DMMF, and for what DMMF leaves out.
import { createHash } from "node:crypto";

export interface SchemaFile {
  readonly path: string;
  readonly text: string;
}

/** A top-level block of a schema file. */
export interface SchemaBlock {
  readonly kind: string;
  readonly name: string;
  /** What is between the braces, without comments. */
  readonly body: string;
  readonly file: string;
  /** Where its closing brace is in the file. */
  readonly close: number;
  /** The end of the line that closes the block, where another may be added. Absent if a comment opens there. */
  readonly end: number | undefined;
}

/** A field of a model, as it is written. */
export interface WrittenField {
  readonly name: string;
  readonly type: string;
  readonly list: boolean;
  /** Neither optional nor a list. */
  readonly required: boolean;
  /** The type in `Unsupported("…")`. */
  readonly unsupported: string | undefined;
  /** Each attribute's arguments, by its name: `default`, `db.Decimal`. */
  readonly attributes: ReadonlyMap<string, readonly string[]>;
}

const string = String.raw`"(?:[^"\\\n]|\\.)*"`;
const stringOrComment = new RegExp(String.raw`(${string})|//.*|/\*[\s\S]*?\*/`, "g");
const stringOrSpace = new RegExp(String.raw`(${string})|\s+`, "g");

/** Both of these keep every offset as it is. */
const withoutComments = (text: string) =>
  text.replace(stringOrComment, (match, kept?: string) => kept ?? " ".repeat(match.length));
const withBlankStrings = (code: string) => code.replace(new RegExp(string, "g"), (match) => " ".repeat(match.length));

/** Where the first of `stops` is, from `start` on and outside any brackets that open after it. */
function findOutside(bare: string, start: number, stops: string): number {
  let depth = 0;
  for (let at = start; at < bare.length; at++) {
    const character = bare.charAt(at);
    if (depth === 0 && stops.includes(character)) return at;
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
  }
  return bare.length;
}

/** Cuts at a separator, but not inside a string or brackets. */
function split(code: string, separator: string): string[] {
  const bare = withBlankStrings(code);
  const pieces = [];
  for (let start = 0, end = 0; start < code.length; start = end + 1) {
    end = findOutside(bare, start, separator);
    pieces.push(code.slice(start, end).trim());
  }
  return pieces.filter(Boolean);
}

/** A block that is not closed, as while it is being typed, is left out. */
export function blocksOf(files: readonly SchemaFile[]): SchemaBlock[] {
  return files.flatMap(({ path: file, text }) => {
    const code = withoutComments(text);
    const bare = withBlankStrings(code);
    return [...bare.matchAll(/^[ \t\ufeff]*(\w+)\s+([^\s{]+)\s*\{/gm)].flatMap((match) => {
      const [head, kind = "", name = ""] = match;
      const start = match.index + head.length;
      const close = findOutside(bare, start, "}");
      if (close === bare.length) return [];
      const end = close + text.slice(close).search(/[\r\n]|$/);
      const opensComment = text.slice(close, end).includes("/*");
      return { kind, name, body: code.slice(start, close), file, close, end: opensComment ? undefined : end };
    });
  });
}

function attributesIn(line: string): Map<string, string[]> {
  const bare = withBlankStrings(line);
  return new Map(
    [...bare.matchAll(/@([\w.]+)\s*(\()?/g)].map((match) => {
      const [head, name = "", opens] = match;
      const start = match.index + head.length;
      return [name, opens ? split(line.slice(start, findOutside(bare, start, ")")), ",") : []];
    }),
  );
}

export function fieldsOf({ body }: SchemaBlock): WrittenField[] {
  return split(body, "\n").flatMap((line) => {
    const head = /^([^\s@]+)\s+([^\s(?[@]+)\s*(?:\(\s*\))?\s*([?[])?/.exec(withBlankStrings(line));
    if (!head) return [];
    const [, name = "", type = "", modifier] = head;
    const [, native] = new RegExp(String.raw`^\S+\s+Unsupported\s*\(\s*(${string})`).exec(line) ?? [];
    const unsupported = native === undefined ? undefined : unquoted(native);
    return { name, type, list: modifier === "[", required: !modifier, unsupported, attributes: attributesIn(line) };
  });
}

/** The items of an attribute's main argument, which may go without its name. One value is a list of one. */
function itemsOf(args: readonly string[], name: string): string[] {
  const label = new RegExp(`^${name}\\s*:\\s*`);
  const main = args.find((each) => label.test(each) || !/^\w+\s*:/.test(each))?.replace(label, "");
  return main === undefined ? [] : split(main.replace(/^\[(.*)\]$/s, "$1"), ",");
}

/** The field's `@default` as it is written; for a list, each item. */
export function defaultsOf({ attributes }: WrittenField): string[] {
  return itemsOf(attributes.get("default") ?? [], "value");
}

/** The name of the field's column. */
export function columnOf({ name, attributes }: WrittenField): string {
  return nameIn(attributes.get("map")) ?? name;
}

/** The text that an attribute such as `@map` takes as its name. */
function nameIn(args: readonly string[] = []): string | undefined {
  const [name] = itemsOf(args, "name");
  return name === undefined ? undefined : unquoted(name);
}

/** What the field's `@relation` says, if it has one. */
export function relationOf({ attributes }: WrittenField) {
  const args = attributes.get("relation") ?? [];
  const labelled = args.filter((each) => !each.startsWith('"'));
  return { name: nameIn(args), fields: itemsOf(labelled, "fields"), references: itemsOf(labelled, "references") };
}

function blockAttributes({ body }: SchemaBlock): Map<string, string[]> {
  const lines = split(body, "\n").filter((line) => line.startsWith("@@"));
  return attributesIn(lines.join(" "));
}

/** A model's table, and the fields of its id. */
export function tableOf(block: SchemaBlock) {
  const attributes = blockAttributes(block);
  const single = fieldsOf(block).flatMap((field) => (field.attributes.has("id") ? field.name : []));
  const compound = itemsOf(attributes.get("id") ?? [], "fields").map((item) => item.replace(/\s*\(.*/s, ""));
  const table = nameIn(attributes.get("map")) ?? block.name;
  return { table, schema: nameIn(attributes.get("schema")), id: [...single, ...compound] };
}

function unquoted(literal: string): string {
  return literal.slice(1, -1).replace(/\\(.)/g, "$1");
}

/** The fields of each `@unique` and `@@unique`. On MongoDB one may be a path: `address.name`. */
export function uniquesOf(block: SchemaBlock): string[][] {
  const single = fieldsOf(block).flatMap(({ name, attributes }) => (attributes.has("unique") ? [[name]] : []));
  const compound = split(block.body, "\n").flatMap((line) => {
    const args = line.startsWith("@@") && attributesIn(line).get("unique");
    return args ? [itemsOf(args, "fields").map((item) => item.replace(/\s*\(.*/s, ""))] : [];
  });
  return [...single, ...compound];
}

/** The names of a model and its table, if it has `@@ignore`; and those of its fields with `@ignore`. */
export function ignoredIn(block: SchemaBlock) {
  const isIgnored = blockAttributes(block).has("ignore");
  const fields = fieldsOf(block).filter(({ attributes }) => attributes.has("ignore"));
  return {
    model: isIgnored ? { name: block.name, table: tableOf(block).table } : undefined,
    fields: fields.map((field) => ({ name: field.name, column: columnOf(field) })),
  };
}

/** What follows `name =` in a generator or datasource block. */
function writtenSetting({ body }: SchemaBlock, name: string): string | undefined {
  return new RegExp(String.raw`^\s*${name}\s*=\s*(.*)`, "m").exec(body)?.[1];
}

export function hasSetting(block: SchemaBlock, name: string): boolean {
  return writtenSetting(block, name) !== undefined;
}

/** The value of a setting that is a string, or `env("NAME")`. */
export function settingOf(block: SchemaBlock, name: string): string | undefined {
  const written = writtenSetting(block, name);
  const [, variable, text] = (written && new RegExp(String.raw`^(env\s*\(\s*)?(${string})`).exec(written)) || [];
  const value = text && unquoted(text);
  return variable && value !== undefined ? process.env[value] : value;
}

/** All the `name = "text"` settings of a block. */
export function settingsIn(block: SchemaBlock): Record<string, string | undefined> {
  const names = block.body.match(/^\s*\w+(?=\s*=)/gm) ?? [];
  return Object.fromEntries(names.map((name) => [name.trim(), settingOf(block, name.trim())]));
}

/** The variable of a setting that is `env("NAME")`. */
export function variableOf(block: SchemaBlock, name: string): string | undefined {
  const [, variable] = new RegExp(String.raw`^env\s*\(\s*(${string})`).exec(writtenSetting(block, name) ?? "") ?? [];
  return variable && unquoted(variable);
}

export function isSeedbedBlock(block: SchemaBlock): boolean {
  return block.kind === "generator" && /seedbed/.test(settingOf(block, "provider") ?? "");
}

/** Changes with what the schema says, and not with its comments, its layout, the order of its blocks, or a URL. */
export function fingerprintOf(blocks: readonly SchemaBlock[]): string {
  const lines = blocks
    .filter((block) => block.kind !== "generator" || isSeedbedBlock(block))
    .map((block) => (block.kind === "datasource" ? { ...block, body: settingOf(block, "provider") ?? "" } : block))
    .map(({ kind, name, body }) => `${kind} ${name} ${body.replace(stringOrSpace, (_, kept = "") => kept)}`);
  return createHash("sha256").update(lines.sort().join("\n")).digest("hex").slice(0, 32);
}

/** Users have manifests whose fingerprint ends each block at its first `}`, which a partial index's `where` has. */
export function hasFingerprint(blocks: readonly SchemaBlock[], fingerprint: string): boolean {
  const cut = ({ body }: SchemaBlock) => body.slice(0, withBlankStrings(body).search(/\}|$/));
  const shortened = blocks.map((block) => ({ ...block, body: cut(block) }));
  return fingerprintOf(blocks) === fingerprint || fingerprintOf(shortened) === fingerprint;
}
