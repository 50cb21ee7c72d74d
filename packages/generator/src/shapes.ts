import {
  type Field,
  type FieldType,
  foreignKeys,
  headerNames,
  isUnsupported,
  type Model,
  needsValue,
  type Relation,
} from "@seedbed/runtime/for-generator.ts";
import type { InterfaceDeclarationStructure, OptionalKind, PropertySignatureStructure } from "ts-morph";

type Property = OptionalKind<PropertySignatureStructure>;

/** For each type: what hooks get, and what else code may give. */
const types: Record<Exclude<FieldType, "Enum">, readonly [stored: string, ...others: string[]]> = {
  String: ["string"],
  Int: ["number"],
  BigInt: ["bigint", "number", "`${bigint}`"],
  Float: ["number"],
  Decimal: ["string", "number", "{ toFixed(): string }"],
  Boolean: ["boolean"],
  DateTime: ["Date", "string"],
  Json: ["runtime.Json", "runtime.JsonInput"],
  Bytes: ["Uint8Array", "string"],
};

/** A string literal that is safe in any source file. */
export function literal(text: string): string {
  return escapeInvisible(JSON.stringify(text));
}

export function escapeInvisible(json: string): string {
  return json.replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function union(members: readonly string[]): string {
  return members.filter((member) => member !== "never").join(" | ") || "never";
}

/** A schema comment as JSDoc, which it cannot close, and in which it cannot become a compiler directive. */
export function docsOf(comment: string | undefined): string[] {
  return comment
    ? [
        comment
          .replaceAll("*/", "*\\/")
          .replace(/^\//gm, " /")
          .replace(/@(?=ts-|internal|jsx)/g, "\\@"),
      ]
    : [];
}

function itemTypesOf({ type, members = [] }: Field, use: "stored" | "input"): readonly string[] {
  if (type === "Enum") return members.map(({ name }) => literal(name));
  return use === "stored" ? types[type].slice(0, 1) : types[type];
}

export function typeOf(field: Field, use: "stored" | "input"): string {
  const item = union(itemTypesOf(field, use));
  const orNull = field.optional ? " | null" : "";
  if (use === "input") return `${field.list ? `readonly (${item} | runtime.Env)[]` : item} | runtime.Env${orNull}`;
  return field.list ? `${item.includes(" | ") ? `(${item})` : item}[]` : item + orNull;
}

/** TypeScript takes a literal that leaves out `constructor` or `valueOf` to give the one that every object has. */
function optional(name: string, type: string): Property {
  const inherited = name in Object.prototype ? ` | Object[${literal(name)}]` : "";
  return { name: literal(name), type: type + inherited, hasQuestionToken: true };
}

function scalars(model: Model, use: "stored" | "input", isOptional: (field: Field) => boolean): Property[] {
  return [...model.fields.values()].map((field) => ({
    ...(isOptional(field)
      ? optional(field.name, typeOf(field, use))
      : { name: literal(field.name), type: typeOf(field, use) }),
    docs: docsOf(field.doc),
  }));
}

/**
 * The interfaces of one model. Their names cannot clash with each other's, or with anything else. `Row` is for `SeedRow`.
 * The config's rows are `Whole` or `Partial`, which are plain interfaces so that the compiler's errors stay short.
 */
export function interfacesOf(model: Model, doc: string | undefined): OptionalKind<InterfaceDeclarationStructure>[] {
  const relations = [...model.relations.values()];
  const isForeign = (field: Field) => relations.some(({ fields }) => fields.includes(field));
  const cellOf = ({ related: { name }, list, optional }: Relation, row: string, key: string) =>
    `runtime.${list ? "Many" : "One"}<${row}$${name}, ${key}>${optional ? " | null" : ""}`;
  const cellsOf = (row: string, keyOf: (related: string) => string) =>
    relations.map((relation) => ({
      ...optional(relation.name, cellOf(relation, row, keyOf(relation.related.name))),
      docs: docsOf(relation.doc),
    }));
  const named = `runtime.Named<${union([...model.fields.values(), ...foreignKeys(model)].map(({ name }) => literal(name)))}>`;
  return [
    { name: `Stored$${model.name}`, docs: docsOf(doc), properties: scalars(model, "stored", () => false) },
    {
      name: `Row$${model.name}`,
      docs: docsOf(doc),
      extends: [named],
      properties: [
        ...scalars(model, "input", (field) => !needsValue(field) || isForeign(field)),
        // Any fields that tell a row from the rest may name it.
        ...cellsOf("Nested", (related) => `Key$${related} | Partial<Nested$${related}>`),
      ],
    },
    {
      name: `Partial$${model.name}`,
      extends: [named, ...pathTypesOf(model)],
      properties: [...scalars(model, "input", () => true), ...cellsOf("Partial", (related) => `Key$${related}`)],
    },
    {
      name: `Whole$${model.name}`,
      extends: [`Partial$${model.name}`],
      properties: scalars(model, "input", (field) => !needsValue(field) || isForeign(field)).filter(
        ({ hasQuestionToken }) => !hasQuestionToken,
      ),
    },
  ];
}

function pathsOf(relations: readonly Relation[]): string {
  return union(relations.map(({ name, related }) => `Path<${literal(name)}, ${literal(related.name)}>`));
}

/** The properties that name a related row by one of its fields, such as `"country.code"`. */
function pathTypesOf(model: Model): string[] {
  const relations = foreignKeys(model);
  const links = [...model.relations.values()].filter((relation) => relation.links);
  return [
    ...(relations.length > 0 ? [`Partial<Record<${pathsOf(relations)}, runtime.KeyValue | null>>`] : []),
    ...(links.length > 0 ? [`Partial<Record<${pathsOf(links)}, readonly runtime.KeyValue[]>>`] : []),
  ];
}

/** Each unique key as an object, and each compound one also under its name, as Prisma Client's `where` has it. */
function keyOf({ uniques, keyNames = {} }: Model): string {
  const keys = uniques.flatMap((fields) => {
    const plain = `{ ${fields.map((field) => `${literal(field.name)}: ${typeOf(field, "input")}`).join("; ")} }`;
    const names = fields.map(({ name }) => name);
    const [name = names.join("_")] = Object.entries(keyNames).find(([, each]) => `${each}` === `${names}`) ?? [];
    return fields.length > 1 ? [plain, `{ ${literal(name)}: ${plain} }`] : plain;
  });
  return union([...keys, "{ $label: string }"]);
}

/** The aliases of one model. Only the rows of related models have a use for its key. */
export function aliasesOf(model: Model, hasClient: boolean, isRelated: boolean): { name: string; type: string }[] {
  const { name } = model;
  // Prisma Client's own types are named, so that the compiler need not walk the schema to see that they fit.
  const needsSql = [...model.fields.values()].some((field) => isUnsupported(field) && !field.optional);
  const creates = hasClient && !model.view && !model.unsettable && !needsSql;
  const inputs = creates ? ["CreateInput", "UncheckedCreateInput"].map((type) => `Prisma.${name}${type}`) : [];
  return [
    // A nested row need not give its required references, since the row that encloses it may be one of them.
    { name: `Nested$${name}`, type: [`Row$${name}`, ...pathTypesOf(model)].join(" & ") },
    { name: `Input$${name}`, type: union([...inputs, `Whole$${name}`]) },
    { name: `PartialInput$${name}`, type: union([...inputs, `Partial$${name}`]) },
    ...(isRelated ? [{ name: `Key$${name}`, type: keyOf(model) }] : []),
  ];
}

/** Each required reference multiplies a row type's union by its ways of being given. Past this, the check alone insists. */
const widestUnion = 400;

/** The model's entry in the table of shapes that the config's types are made from. */
export function shapesOf(model: Model, hasClient: boolean, isRelated: boolean): string {
  const relations = foreignKeys(model);
  const links = [...model.relations.values()].filter((relation) => relation.links);
  const names = (members: readonly { name: string }[]) => union(members.map(({ name }) => literal(name)));

  let width = 1;
  const required = relations.flatMap(({ name, related, fields, optional }) => {
    const ways = headerNames(related).length + 2 + fields.length;
    if (optional || !fields.some(needsValue) || width * ways > widestUnion) return [];
    width *= ways;
    return ` & runtime.Some<${literal(name)} | ${names(fields)} | \`${name}.\${Names[${literal(related.name)}] | "$label"}\`>`;
  });
  return `{
  fields: Stored$${model.name};
  inputs: Pick<Row$${model.name}, keyof Stored$${model.name}>;
  seedRow: Nested$${model.name}${required.join("")};
  row: Input$${model.name};
  partialRow: PartialInput$${model.name};
  header: ${union([`Names[${literal(model.name)}]`, '"$label" | "$was"', pathsOf([...relations, ...links])])};
  member: ${union([`keyof Stored$${model.name}`, names(relations)])};
  link: ${names(links)};
  key: ${isRelated ? `Key$${model.name}` : "never"};
  where: ${hasClient ? `Prisma.${model.name}WhereInput` : `{ [Name in keyof Stored$${model.name} | ${union([names([...model.relations.values()]), '"AND" | "OR" | "NOT"'])}]?: unknown }`};
}`;
}
