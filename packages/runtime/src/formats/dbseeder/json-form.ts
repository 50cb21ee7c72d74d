import type { Node } from "jsonc-parser";
import { Failure, type Location, type Origin, type Place } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { listed, quoted } from "../../diagnostics/wording.ts";
import { noteDamaged } from "../../source/damaged.ts";
import type { Input } from "../../source/input.ts";
import { lineBreaks, locationIn } from "../../source/locate.ts";
import { BlockBuilder, type CellBlock, longestRow, omitted, type RawCell } from "../../source/sheet.ts";
import { textOfInput } from "../../source/text.ts";
import { elementsOf, membersOf, sourceText, treeOf } from "../json-text.ts";
import { columnNamed, type DbSeederFile, type Stated, type StatedReference, unknownName } from "./file.ts";

const properties = ["tableName", "action", "extraCondition", "ignoreOmits", "fields", "keys", "references", "data"];
const referenceProperties = ["fieldName", "tableName", "tableField"];

/** Items may share a line, so an item's address is its index, and this stands for the list of fields. */
const headerAddress = -1;

/** Nothing if the file is some other JSON. */
export async function readJsonForm(input: Input, findings: Findings): Promise<DbSeederFile | undefined> {
  const text = await textIfSeed(input);
  const root = text === undefined ? undefined : treeOf(text, input.file, "malformed-csv");
  const names = root ? membersOf(root).map(({ name }) => name) : [];
  if (!text || !root || !names.includes("tableName") || !(names.includes("data") || names.includes("fields")))
    return undefined;

  const placeOf = ({ offset }: Node): Place => {
    const { line, column } = locationIn(text, 1, offset, offset);
    return { origin: { file: input.file }, address: line, location: { line, column } };
  };
  const refuse = (node: Node, message: string, help: string) =>
    new Failure({ code: "invalid-config", message, help }, placeOf(node));

  function read(object: Node, known: readonly string[]): Map<string, Node> {
    if (object.type !== "object") throw refuse(object, "this is no object", `give an object with ${listed(known)}`);
    const members = membersOf(object);
    for (const { name, key } of members.filter(({ name }) => !known.includes(name)))
      findings.add(unknownName("property", name, known), placeOf(key));
    return new Map(members.flatMap(({ name, value }) => (value.type === "null" ? [] : [[name, value]])));
  }
  function stated(node: Node): Stated {
    if (node.type !== "string") throw refuse(node, "this is no string", "put it in double quotes");
    return { text: node.value.trim(), place: placeOf(node) };
  }
  function statedIn(members: ReadonlyMap<string, Node>, name: string): Stated | undefined {
    const node = members.get(name);
    return node && stated(node);
  }
  function referenceIn(node: Node): StatedReference {
    const parts = read(node, referenceProperties);
    const [column, table, by] = referenceProperties.map((name) => statedIn(parts, name));
    if (column && table && by) return { column, table, by };
    throw refuse(node, "this reference is not complete", `give it ${listed(referenceProperties)}`);
  }

  const given = read(root, properties);
  const one = (name: string) => statedIn(given, name);
  // DBSeeder takes a lone value for an array of one.
  const all = (name: string) => [given.get(name) ?? []].flat().flatMap((node) => elementsOf(node) ?? node);
  const [fields, items] = [all("fields"), all("data")];
  if (fields.length === 0) throw refuse(root, "this DBSeeder file names no fields", 'list its columns under "fields"');
  const columns = fields.map((node) => columnNamed(stated(node).text));
  const table = { text, fields, items, names: columns.map(({ name }) => name) };
  const ignoreOmits = String(given.get("ignoreOmits")?.value).toLowerCase() === "true";

  return {
    headerAddress,
    settingsPlace: placeOf(root),
    columns,
    table: one("tableName"),
    action: one("action"),
    condition: one("extraCondition"),
    keys: all("keys").map(stated),
    references: all("references").map(referenceIn),
    hasRows: items.length > 0,
    body({ json, shown }, own) {
      const origin = originIn(input.file, table, shown !== undefined);
      return { ...bodyOf(table, { ignoreOmits, jsonColumns: json }, origin, own), origin };
    },
  };
}

/** The whole text, if it has DBSeeder's names in it. What is wrong with any other file is no concern here. */
async function textIfSeed(input: Input): Promise<string | undefined> {
  let text = "";
  const isSeed = () => /"tableName"\s*:/.test(text) && /"(?:fields|data)"\s*:/.test(text);
  try {
    for await (const chunk of textOfInput(input, undefined)) {
      text += chunk;
      if (text.length <= longestRow) continue;
      const help = "split it, or write it as CSV, which has no such limit";
      throw new Failure({ code: "limit-exceeded", message: "this JSON file is larger than 64 MiB", help });
    }
  } catch (error) {
    if (isSeed() || !(error instanceof Failure)) throw error;
  }
  return isSeed() ? text : undefined;
}

interface JsonTable {
  readonly text: string;
  readonly names: readonly string[];
  readonly fields: readonly Node[];
  readonly items: readonly Node[];
}

/** A line may hold any number of items, so a file that can hold secrets has no excerpts. */
function originIn(file: string, { text, names, fields, items }: JsonTable, hasSecrets: boolean): Origin {
  let [line, from] = [1, 0];
  const lines = items.map(({ offset }) => {
    line += lineBreaks(text.slice(from, offset));
    from = offset;
    return line;
  });
  function locate(index: number, cell: number | undefined): Location {
    const item = index === headerAddress ? fields[cell ?? 0] : items[index];
    if (!item) return {};
    const member = cell === undefined ? undefined : membersOf(item).findLast(({ name }) => name === names[cell]);
    const { offset, length } = member?.value ?? item;
    const { excerpt, ...where } = locationIn(text, 1, offset, offset + length);
    return hasSecrets ? where : { ...where, excerpt };
  }
  return {
    file,
    label: (index) => (index === headerAddress ? file : `${file}:${lines[index]}`),
    locate: async (positions) => positions.map(({ address, cell }) => locate(address, cell)),
  };
}

function bodyOf(
  { text, names, items }: JsonTable,
  { ignoreOmits, jsonColumns }: { ignoreOmits: boolean; jsonColumns: ReadonlySet<string> },
  origin: Origin,
  findings: Findings,
) {
  const damaged: string[] = [];

  function cellOf(node: Node, wholeArray: boolean): RawCell {
    if (node.type === "string" || node.type === "null") return node.value;
    const elements = wholeArray ? undefined : elementsOf(node);
    return elements ? { is: "items", items: elements.map((each) => cellOf(each, true)) } : sourceText(text, node);
  }

  function rowOf(item: Node, address: number): RawCell[] | undefined {
    const values = new Map(membersOf(item).map(({ name, value }) => [name, value]));
    const unknown = [...values.keys()].find((name) => !names.includes(name));
    const absent = names.filter((name) => !values.has(name));
    const place = { origin, address };
    if (item.type !== "object") {
      const help = "write each item as an object, with a value for each field";
      findings.add({ code: "malformed-csv", message: "this item is no object", help }, place);
    } else if (unknown !== undefined) {
      const { help } = didYouMean(unknown, names, 'add it to "fields", or remove it here');
      findings.add({ code: "unknown-column", message: `${quoted(unknown)} is not among the fields`, help }, place);
    } else if (absent.length > 0 && !ignoreOmits) {
      const [message, help] = [`this item lacks ${listed(absent.map(quoted))}`, 'add it, or set "ignoreOmits": true'];
      findings.add({ code: "missing-value", message, help }, place);
    } else {
      return names.map((name) => {
        const node = values.get(name);
        const cell = node ? cellOf(node, jsonColumns.has(name)) : null;
        return cell === null && ignoreOmits ? omitted : cell;
      });
    }
    noteDamaged(damaged, sourceText(text, item));
    return undefined;
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for (const [index, item] of items.entries()) {
      const row = rowOf(item, index);
      if (row) output.add(row, index);
      if (output.isFull) yield output.take();
    }
    yield output.take();
  }
  return { blocks: blocks(), damaged };
}
