// The same rows in other words: JSON, JSON Lines, YAML, the config's lists and functions, and nested in the rows that
// they refer to. The model reads the CSV lines alone, so a form must change nothing that it predicts.
import { env } from "prisma-seedbed/generated";
import { isOptional, naturalKey } from "./pool.ts";
import { readFiles, slotOfHeader } from "./seed-rows.ts";
import { hashOf } from "./state.ts";

export const formats = ["json", "jsonl", "yaml", "rows", "function"];

const tableOf = (family, name) => family.table[/(\w+)\./.exec(name)[1]];

/** A file's rows as objects; nothing if a blank in it stands for a default, which no null does. */
function objectsOf(table, [header, ...lines]) {
  const headers = header.split(",");
  const rows = lines.filter((line) => /[^,]/.test(line)).map((line) => line.split(","));
  const mayBeNull = (name) => table.links[slotOfHeader(table, name)] ?? isOptional(table, slotOfHeader(table, name));
  if (rows.length === 0 || rows.some((texts) => texts.some((text, i) => !text && !mayBeNull(headers[i])))) return;
  const typed = (name, text) => {
    if (table.links[slotOfHeader(table, name)]) return text.split("|").filter(Boolean);
    if (text === "") return null;
    return table.fields[name]?.type === "Int" ? Number(text) : text;
  };
  return rows.map((texts) => Object.fromEntries(headers.map((name, i) => [name, typed(name, texts[i])])));
}

/** Every other row gives its references as Prisma Client's `connect` does. */
function connecting(family, table, models, row, index) {
  const isPlain = (value) => value !== null && !(Array.isArray(value) && value.length === 0);
  const spelled = Object.entries<any>(row).map(([name, value]) => {
    const [slot, field, deeper] = name.split(".");
    const relation = table.relations[slot] ?? table.links[slot];
    const isAlone = Object.keys(row).filter((each) => slotOfHeader(table, each) === slot).length === 1;
    if (index % 2 === 1 || !relation || !isAlone || deeper || !isPlain(value)) return [name, value];
    const where = (key) => ({ [field ?? naturalKey(family.table[relation.target], models)]: key });
    return [slot, { connect: Array.isArray(value) ? value.map(where) : where(value) }];
  });
  return Object.fromEntries(spelled);
}

/** Whether each row would be matched on the file's key if it stood alone, as a nested row does. */
function isKeyed(family, step, name) {
  const [{ table, key, rows, slots, mistakes }] = readFiles(family, { ...step, files: { [name]: step.files[name] } });
  const { mode = "upsert", key: own } = step.models?.[table.name] ?? {};
  const first = own ?? table.uniques.find((each) => each.every((slot) => slots.includes(slot)));
  const isPlain = mistakes.length === 0 && ["upsert", "insert", "sync"].includes(mode) && String(key) === String(first);
  return isPlain && rows.every((cells) => key.every((slot) => cells[slot] !== null));
}

/** Moves a model's rows into those that one of its relations names, if each names one row of that file. */
function nest(family, step, documents, table, slot) {
  const target = family.table[table.relations[slot].target];
  const [own, theirs] = [table, target].map(({ name }) => `${name}.csv`);
  const isAlone = (name) =>
    documents[name] &&
    Object.keys(step.files).filter((each) => tableOf(family, each) === tableOf(family, name)).length === 1;
  const lists = target.lists.filter((list) => list.target === table.name && !target.links[list.name]);
  if (
    target === table ||
    lists.length !== 1 ||
    ![own, theirs].every((name) => isAlone(name) && isKeyed(family, step, name))
  )
    return;
  if (Object.values<any>(table.relations).filter((each) => each.target === target.name).length > 1) return;

  const { fields } = table.relations[slot];
  const headers = Object.keys(documents[own][0]).filter((name) => slotOfHeader(table, name.split(".")[0]) === slot);
  const pathOf = (name) => (name === slot ? naturalKey(target, step.models ?? {}) : name.replace(`${slot}.`, ""));
  const names = (row, parent) =>
    headers.every((name) => row[name] !== null && String(row[name]) === String(parent[pathOf(name)]));
  const isDirect = headers.some((name) => fields.includes(name));
  const parents = documents[own].map((row) => documents[theirs].filter((parent) => names(row, parent)));
  if (headers.length === 0 || isDirect || parents.some(({ length }) => length !== 1)) return;
  for (const [i, row] of documents[own].entries()) {
    const [parent] = parents[i];
    parent[lists[0].name] ??= { create: [] };
    parent[lists[0].name].create.push(row);
    for (const name of headers) delete row[name];
  }
  delete documents[own];
  return true;
}

const linesOf = {
  json: (rows) => JSON.stringify(rows, null, 1).split("\n"),
  jsonl: (rows) => rows.map((row) => JSON.stringify(row)),
  yaml: (rows) =>
    rows.flatMap((row) =>
      Object.entries(row).map(
        ([name, value], i) =>
          `${i === 0 ? "-" : " "} ${name}: ${JSON.stringify(value).replaceAll('":', ": ").replaceAll('"', "")}`,
      ),
    ),
};

/** Every third value comes from the environment, wherever it stands. */
function fromEnvironment(rows) {
  let count = 0;
  const replaced = (value) => {
    if (Array.isArray(value)) return value.map(replaced);
    if (value === null) return null;
    if (typeof value === "object")
      return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, replaced(each)]));
    if (count++ % 3 > 0) return value;
    const name = `SEEDBED_MODEL_${String(value).replaceAll("-", "_")}`;
    process.env[name] = String(value);
    return env(name);
  };
  return replaced(rows);
}

/** The model lets `@updatedAt` be anything in a row that is written, and nothing new in any other. So must a time from the clock. */
function withClock(table, [header, ...lines]) {
  if (!table.fields.changedAt) return [header, ...lines];
  return [`${header},changedAt`, ...lines.map((line) => `${line},${/[^,]/.test(line) ? "now+1d" : ""}`)];
}

/** A history has the hashed fields as a list, so that it can be printed. */
function withHashes(models) {
  const spelled = ({ hash, ...rules }) =>
    hash ? { ...rules, hash: Object.fromEntries(hash.map((slot) => [slot, async (text) => hashOf(text)])) } : rules;
  return Object.fromEntries(Object.entries<any>(models).map(([name, rules]) => [name, spelled(rules)]));
}

/** A step's files and config in its `form`. `mayUseConfig` is false where an export is to replace all rows. */
export function inForm(family, step, mayUseConfig, tally) {
  const { form } = step;
  const models = withHashes(step.models ?? {});
  if (!form) return { files: step.files, models };
  const lines = { ...step.files };
  if (form.clock && mayUseConfig) for (const name in lines) lines[name] = withClock(tableOf(family, name), lines[name]);
  if (Object.values<any>(lines).some(([header]) => header.endsWith("changedAt"))) tally("forms", "clock");
  const documents = {};
  for (const table of family.models) {
    // A JSON file gives way to a CSV file of its model, so all of a model's files change or none does.
    const own = Object.keys(step.files).filter((name) => tableOf(family, name) === table);
    const all = own.map((name) => objectsOf(table, lines[name]));
    if (all.every(Boolean)) for (const [i, name] of own.entries()) documents[name] = all[i];
  }
  const files = Object.fromEntries(Object.entries(lines).filter(([name]) => !documents[name]));
  for (const table of form.nests ? family.models.toReversed() : []) {
    if (Object.keys(table.relations).some((slot) => nest(family, step, documents, table, slot)))
      tally("forms", "nested");
  }

  const [withRows, dev] = [{ ...models }, {}];
  for (const [name, objects] of Object.entries<any>(documents)) {
    const table = tableOf(family, name);
    const rows = objects.map((row, index) => connecting(family, table, models, row, index));
    // The config's rows come after the files of their folder.
    const fitsConfig = mayUseConfig && !name.includes(".more.") && !(name.replace(".csv", ".more.csv") in step.files);
    const format = linesOf[form.format] || fitsConfig ? form.format : "json";
    tally("forms", format);
    if (linesOf[format]) {
      // Files load by name, and `.csv` comes before `.more.csv`.
      files[name.replace(/^((?:dev\/)?\w+)\.csv$/, "$1.a.csv").replace(/csv$/, format)] = linesOf[format](rows);
      continue;
    }
    const list = form.env ? fromEnvironment(rows) : rows;
    const made = async function* () {
      yield* list;
    };
    const options = name.startsWith("dev/") ? dev : withRows;
    options[table.name] = { ...options[table.name], rows: format === "function" ? made : list };
    if (form.env) tally("forms", "env");
    if (options === dev) tally("forms", "set in the config");
  }
  return { files, models: withRows, sets: { dev } };
}
