// What a contract drops of the schema that it is emitted from. Seed files that were written for Prisma 7 depend on it.
import {
  blocksOf,
  columnOf,
  defaultsOf,
  fieldsOf,
  type SchemaBlock,
  type SchemaFile,
  uniquesOf,
} from "@seedbed/runtime/for-generator.ts";

export class Source {
  readonly #blocks: readonly SchemaBlock[];

  constructor(files: readonly SchemaFile[]) {
    this.#blocks = blocksOf(files);
  }

  /** The model's fields as they are declared. The contract sorts them by name. */
  fieldOrder(model: string): string[] {
    return this.#fieldsOf(model).map(({ name }) => name);
  }

  /** Each `@unique`, then each `@@unique`, as they are declared. The first is the one that a bare reference means. */
  uniqueOrder(model: string): string[] {
    const block = this.#block(model, "model");
    const single = this.#fieldsOf(model).filter(({ attributes }) => attributes.has("unique"));
    return [...single.map(({ name }) => name), ...(block ? uniquesOf(block) : []).map(String)];
  }

  /** A Prisma 7 schema's `Unsupported` fields, of which the contract has only the columns. */
  unsupportedFields(model: string): { name: string; column: string }[] {
    return this.#fieldsOf(model)
      .filter(({ unsupported, attributes }) => unsupported !== undefined && !attributes.has("ignore"))
      .map((field) => ({ name: field.name, column: columnOf(field) }));
  }

  /** The contract has cuid2 in place of Prisma 7's `cuid()`, but a label must go on giving the same id. */
  hasFirstCuid(model: string, field: string): boolean {
    const written = this.#fieldsOf(model).find(({ name }) => name === field);
    return written !== undefined && /^cuid\(\s*1?\s*\)$/.test(defaultsOf(written)[0] ?? "");
  }

  /** The names of a native enum's members, by their stored values. The contract has only the values. */
  memberNames(enumName: string): Map<string, string> {
    const { body = "" } = this.#block(enumName, "enum") ?? this.#block(enumName, "native_enum") ?? {};
    const members = body.matchAll(/^\s*([^\s@=]+)\s*(?:=|@map\(\s*(?:name\s*:)?)\s*"((?:[^"\\]|\\.)*)"/gm);
    return new Map([...members].map(([, name = "", stored = ""]) => [stored.replace(/\\(["\\])/g, "$1"), name]));
  }

  #fieldsOf(model: string) {
    const block = this.#block(model, "model");
    return block ? fieldsOf(block) : [];
  }

  /** Undefined too for a name that two namespaces have. */
  #block(name: string, kind: string): SchemaBlock | undefined {
    const [block, other] = this.#blocks.filter((each) => each.kind === kind && each.name === name);
    return other ? undefined : block;
  }
}
