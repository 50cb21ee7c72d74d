// Reads pool.prisma by itself, so that a fault in the generator cannot mislead the model too.
import { readFileSync } from "node:fs";

const text = readFileSync(new URL("pool.prisma", import.meta.url), "utf8");

const namesIn = (list) => list?.split(", ") ?? [];

/**
 * A table's `slots` are what a row says: its plain fields, and its relations in place of their foreign keys.
 * `uniques` are lists of slots, in the order in which a file's key is chosen.
 */
function tableOf(name, body) {
  const lines = [...body.matchAll(/^ {2}(\w+) +(\w+)(\?|\[\])?(.*)$/gm)];
  const fields = {};
  const relations = {};
  const lists = [];
  for (const [, field, type, mark, rest] of lines) {
    const optional = mark === "?";
    const [, from, to, onDelete] = /fields: \[(.*?)\], references: \[(.*?)\], onDelete: (\w+)/.exec(rest) ?? [];
    if (["Int", "String", "DateTime"].includes(type)) {
      const [, generated] = /@default\((\w+)\(\)\)/.exec(rest) ?? [];
      const [, constant] = /@default\(("\w+"|\d+)\)/.exec(rest) ?? [];
      const updatedAt = rest.includes("@updatedAt");
      fields[field] = { type, optional, generated, updatedAt, default: constant && JSON.parse(constant) };
    } else if (from) {
      const cycle = rest.includes("// cycle");
      relations[field] = { target: type, optional, fields: namesIn(from), references: namesIn(to), onDelete, cycle };
    } else if (mark === "[]") lists.push({ name: field, target: type });
  }
  const marked = (attribute) => [
    ...lines.filter((line) => line[4].includes(` @${attribute}`)).map(([, field]) => [field]),
    ...[...body.matchAll(new RegExp(`@@${attribute}\\(\\[(.*)\\]`, "g"))].map(([, list]) => namesIn(list)),
  ];
  const [id] = marked("id");
  const outside = name.startsWith("Outside");
  return withSlots({ name, outside, fields, relations, lists, id, constraints: [id, ...marked("unique")] });
}

function withSlots(table) {
  const slotOf = (field) =>
    Object.keys(table.relations).find((name) => table.relations[name].fields.includes(field)) ?? field;
  const slotsOf = (fields) => [...new Set(fields.map(slotOf))];
  return {
    ...table,
    slotOf,
    slots: slotsOf(Object.keys(table.fields)),
    uniques: table.constraints.map(slotsOf),
    links: {},
  };
}

/** The table of an implicit many-to-many relation. Each of its ends learns of it. */
function linkTable(first, second) {
  const name = `_${first.name}To${second.name}`;
  const fields = {};
  const relations = {};
  for (const [own, far, end, other] of [
    ["a", "b", first, second],
    ["b", "a", second, first],
  ]) {
    const column = own.toUpperCase();
    fields[column] = { type: end.fields[end.id[0]].type };
    relations[own] = { target: end.name, fields: [column], references: end.id, onDelete: "Cascade" };
    // Within one model, the pool has the field of side A first.
    const { name: slot } = end.lists.find((list) => list.target === other.name && !end.links[list.name]);
    end.links[slot] = {
      table: name,
      target: other.name,
      own,
      far,
    };
  }
  return withSlots({ name, isLink: true, fields, relations, id: ["A", "B"], constraints: [["A", "B"]] });
}

function familyOf(name, source) {
  const declared = [...source.matchAll(/^model (\w+) \{$(.*?)^\}/gms)].map(([, model, body]) => tableOf(model, body));
  const lists = (one, other) => one.lists.some(({ target }) => target === other.name);
  const holdsKey = (one, other) => Object.values<any>(one.relations).some(({ target }) => target === other.name);
  const links = declared.flatMap((one) =>
    declared
      .filter((other) => one.name <= other.name && lists(one, other) && lists(other, one) && !holdsKey(one, other))
      .map((other) => linkTable(one, other)),
  );
  const tables = [...declared, ...links];
  return {
    name,
    source: source.trim(),
    tables,
    models: declared.filter(({ outside }) => !outside),
    table: Object.fromEntries(tables.map((table) => [table.name, table])),
  };
}

export const families = Object.fromEntries(
  text
    .split(/^(?=\/\/ family )/m)
    .slice(1)
    .map((source) => familyOf(/\w+(?=:)/.exec(source)[0], source))
    .map((family) => [family.name, family]),
);

/** The pool as Prisma is told of it. */
export function schemaOf(provider, relationMode) {
  const models = text.replace(/^model Outside.*?^\}/gms, "");
  const emulated = models
    .replace(/onDelete: \w+\) \/\/ cycle/g, "onDelete: Restrict, onUpdate: Restrict)")
    .replace(/NoAction|SetDefault/g, "Restrict");
  const datasource = `datasource db {\n  provider = "${provider}"\n  relationMode = "${relationMode}"\n}\n`;
  return `${datasource}\n${relationMode === "prisma" ? emulated : models}`;
}

/** Whether a row of a new file must say something for this slot. */
export function isRequired(table, slot) {
  const fields = (table.relations[slot]?.fields ?? [slot]).map((name) => table.fields[name]);
  return fields.some((field) => !field.optional && !field.generated && !field.updatedAt && field.default === undefined);
}

export const isOptional = (table, slot) => (table.relations[slot] ?? table.fields[slot]).optional;

/** What a bare relation header means: a one-field `key`, else the first `@unique`, else the id. */
export function naturalKey(table, config) {
  const [id, ...others] = table.constraints;
  const candidates = [config[table.name]?.key ?? [], ...others, id];
  return candidates.find((fields) => fields.length === 1)?.[0];
}
