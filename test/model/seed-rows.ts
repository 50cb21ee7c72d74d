// What the files of a run say, by docs/seed-files.md. A file is a list of lines, and no cell needs quotes.
import { isOptional, isRequired, naturalKey } from "./pool.ts";

/** A cell that names a row of `table` by some of its slots, which may be references in turn. */
export class Reference {
  constructor(table, by, { direct = false, byDefault = false } = {}) {
    Object.assign(this, { table, by, direct, byDefault });
  }

  toString() {
    return `${this.table.name}(${Object.entries(this.by).sort()})`;
  }
}

const typed = (table, field, text) => (table.fields[field].type === "Int" ? Number(text) : text);

/** The reference that a foreign key's default makes, if it has one. */
export function defaultReference(family, table, slot) {
  const { target, fields, references } = table.relations[slot];
  const value = table.fields[fields[0]].default;
  if (value === undefined) return undefined;
  return new Reference(family.table[target], { [references[0]]: value }, { direct: true, byDefault: true });
}

/** `paths` are pairs of a header's steps after the relation, and the cell. */
function referenceTo(family, config, table, paths, direct = false) {
  if (paths.every(([, text]) => text === "")) return null;
  const full = paths.map(([steps, text]) => [steps.length > 0 ? steps : [naturalKey(table, config)], text]);
  const by = {};
  for (const [[step], text] of full) {
    const slot = table.slotOf(step);
    const relation = table.relations[slot];
    const rest = (steps) => (step === slot ? steps.slice(1) : relation.references);
    const inner = full.filter(([[first]]) => first === step).map(([steps, cell]) => [rest(steps), cell]);
    if (relation) by[slot] = referenceTo(family, config, family.table[relation.target], inner);
    else by[slot] = text === "" ? null : typed(table, slot, text);
  }
  return new Reference(table, by, { direct });
}

/** A cell's meaning; nothing for one that says nothing, as a blank id does. */
function cellOf(family, config, table, slot, columns) {
  const relation = table.relations[slot];
  if (relation) {
    const direct = relation.fields.includes(columns[0][0]);
    const stepsOf = (header) =>
      direct ? [relation.references[relation.fields.indexOf(header)]] : header.split(".").slice(1);
    const paths = columns.map(([header, text]) => [stepsOf(header), text]);
    const reference = referenceTo(family, config, family.table[relation.target], paths, direct);
    return reference ?? (relation.optional ? null : defaultReference(family, table, slot));
  }
  const [[, text]] = columns;
  if (text !== "") return typed(table, slot, text);
  return isOptional(table, slot) ? null : table.fields[slot].default;
}

/** The config's key, or the first unique constraint that the file fully has. One with blanks comes last. */
function keyOf(table, rules, slots, rows) {
  const given = (rules.key ? [rules.key] : table.uniques).filter((key) => key.every((slot) => slots.includes(slot)));
  const whole = given.filter((key) => rows.every((cells) => key.every((slot) => slot in cells)));
  return whole.find((key) => key.length > 1 || rows.every((cells) => cells[key[0]] !== null)) ?? whole[0] ?? given[0];
}

export const slotOfHeader = (table, header) => table.slotOf(header.split(".")[0]);

/** One file: its slots, its key, its rows' cells, and the codes of what is wrong with it alone. */
function readFile(family, config, name, [header, ...lines]) {
  const table = family.table[/(\w+)\./.exec(name)[1]];
  const rules = config[table.name] ?? {};
  const headers = header.split(",");
  const slots = [...new Set(headers.map((each) => slotOfHeader(table, each)))];
  const mistakes = [];
  // A row of blanks is no row.
  const rows = lines
    .filter((line) => /[^,]/.test(line))
    .map((line) => {
      const texts = line.split(",");
      const cells = {};
      for (const slot of slots) {
        const columns = headers.flatMap((each, i) => (slotOfHeader(table, each) === slot ? [[each, texts[i]]] : []));
        const link = table.links[slot];
        const itemOf = (text) =>
          referenceTo(family, config, family.table[link.target], [[columns[0][0].split(".").slice(1), text]]);
        const cell = link
          ? columns[0][1].split("|").filter(Boolean).map(itemOf)
          : cellOf(family, config, table, slot, columns);
        if (cell !== undefined) cells[slot] = cell;
        else if (isRequired(table, slot)) mistakes.push("missing-value");
      }
      return cells;
    });

  const key = keyOf(table, rules, slots, rows);
  if (!["append", "if-empty"].includes(rules.mode)) {
    if (!key) mistakes.push("no-key", "missing-column");
    else if (rows.some((cells) => key.some((slot) => !(slot in cells)))) mistakes.push("missing-value");
  }
  return { table, slots, key, rows, mistakes };
}

/** The base files, and then those of the set, each by name. */
export function readFiles(family, { files, models = {}, options = {} }) {
  const names = Object.keys(files).sort();
  const base = names.filter((name) => !name.includes("/"));
  const ofSet = names.filter((name) => name.startsWith(`${options.set}/`));
  return [...base, ...ofSet].map((name) => readFile(family, models, name, files[name]));
}
