// Where histories are played: one generated project, database and client for each provider and relation mode.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { importModule } from "@seedbed/runtime/project/import-module.ts";
// jiti gives a half-loaded module to the second of two imports that run at once, as an export's of YAML files do.
import "@seedbed/runtime/source/tree/yaml.ts";
import { bind } from "prisma-seedbed/generated";
import { tryExport } from "../export/exporting.ts";
import { withLedger } from "../lifecycle/billing.ts";
import { schemaFor, templateFor, writeFiles } from "../support/projects.ts";
import { clientOptions, createDatabase } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { families, schemaOf } from "./pool.ts";

const actions = { Cascade: "CASCADE", SetNull: "SET NULL", SetDefault: "SET DEFAULT", NoAction: "NO ACTION" };

/** These tables in the shape of a manifest. Under relationMode = "prisma", only those outside the schema have foreign keys. */
function manifestOf(provider, relationMode, tables) {
  const modelOf = ({ name, id, constraints, fields, relations, outside }) => ({
    table: name,
    id,
    uniques: constraints.slice(1),
    columns: Object.fromEntries(
      Object.entries<any>(fields).map(([column, field]) => [
        column,
        { ...field, column, generated: [field.generated], storedDefault: field.default },
      ]),
    ),
    references: Object.values<any>(relationMode === "prisma" && !outside ? {} : relations).map((relation) => ({
      ...relation,
      model: relation.target,
      storedOnDelete: actions[relation.onDelete] ?? "RESTRICT",
    })),
  });
  return { provider, enums: {}, models: Object.fromEntries(tables.map((table) => [table.name, modelOf(table)])) };
}

/** How programs spell a date in SQLite. */
const spellings = {
  prisma7: (day) => `'${day}T00:00:00.000+00:00'`,
  prisma6: (day) => Date.parse(day),
  sql: (day) => `'${day} 00:00:00'`,
};

/** A stored value as the model has it: a number, a text, or a date that is its day alone at midnight. */
function plain(type, value) {
  if (value === null || type === "String") return value;
  if (type === "Int") return Number(value);
  const time =
    typeof value === "string" ? value.replace(" ", "T").replace(/(:\d\d(\.\d+)?)(Z|\+00:00)?$/, "$1Z") : Number(value);
  return new Date(time).toISOString().replace("T00:00:00.000Z", "");
}

const seedFilesIn = (folder) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.(csv|jsonl?|yaml)$/.test(name))
    : [];

/** The generator's manifest with one family's models alone, since each run resolves all the models that it is given. */
function narrowedTo(family, manifest, ledger) {
  const names = [...family.models.map(({ name }) => name), ...(ledger ? [ledger] : [])];
  return { ...manifest, ledger, models: Object.fromEntries(names.map((name) => [name, manifest.models[name]])) };
}

let stages = 0;

export async function openStage(provider, relationMode) {
  const root = templateFor(schemaFor(provider, withLedger(schemaOf(provider, relationMode))));
  const manifest = JSON.parse(readFileSync(path.join(root, "generated/seeds/seedbed.json"), "utf8"));
  const { PrismaClient }: any = await importModule(path.join(root, "generated/client/client.ts"));
  const definitionsOf = (tables) => tablesOf(manifestOf(provider, relationMode, tables));
  // libSQL opens the file and parses its schema for each transaction, so SQLite has only the family in play.
  const lasting = provider === "sqlite" ? [] : Object.values<any>(families).flatMap(({ tables }) => tables);
  const { url, query, drop } = await createDatabase(provider, definitionsOf(lasting));
  const [createLedger] = tablesOf({ ...manifest, models: { SeedLedger: manifest.models.SeedLedger } }).statements;
  await query(createLedger);
  const db = new PrismaClient(clientOptions(provider, url));
  if (provider === "postgresql")
    await query(`ALTER DATABASE ${new URL(url).pathname.slice(1)} SET synchronous_commit = off`);
  if (provider === "sqlite") await query("PRAGMA journal_mode = WAL");
  const folder = mkdtempSync(path.join(tmpdir(), "seedbed_test_"));
  const [dir, fresh] = ["seeds", "export"].map((name) => path.join(folder, name));
  const configName = `seedbedModelConfig${stages++}`;
  mkdirSync(path.join(dir, "dev"), { recursive: true });
  writeFiles(dir, { "seed.config.ts": `export default globalThis.${configName};\n` });

  const counted = ({ tables }) => tables.filter(({ fields }) => fields.id?.generated === "autoincrement");
  const together = async (statements) => {
    if (provider !== "sqlite") await query(["BEGIN", ...statements, "COMMIT"].join("; "));
    else for (const statement of statements) await query(statement);
  };
  const reportOf = (promise) => promise.catch((error) => error.report ?? Promise.reject(error));

  const projects = {};
  const projectOf = (family, ledger) => {
    const narrowed = narrowedTo(family, manifest, ledger);
    projects[`${family.name} ${ledger}`] ??= { family, manifest: narrowed, generated: bind(narrowed) };
    return projects[`${family.name} ${ledger}`];
  };
  let inPlay;

  return {
    /** Starts a history of this family, on empty tables. */
    async begin(family) {
      if (family !== inPlay?.family) {
        if (provider === "sqlite") {
          const drops = (inPlay?.family.tables ?? []).map(({ name }) => `DROP TABLE "${name}"`);
          const creates = definitionsOf(family.tables).statements;
          await together(["PRAGMA foreign_keys = OFF", ...drops, ...creates, "PRAGMA foreign_keys = ON"]);
        }
      }
      inPlay = projectOf(family, undefined);
      await this.empty(family);
    },

    turnLedgerOn() {
      inPlay = projectOf(inPlay.family, "SeedLedger");
    },

    /** Removes the family's rows and the ledger's, and starts its ids at 1 again. */
    async empty(family) {
      const deletes = [...family.tables, { name: "SeedLedger" }].map(({ name }) => `DELETE FROM "${name}"`);
      const names = counted(family).map(({ name }) => name);
      const statements = {
        sqlite: () => [
          "PRAGMA foreign_keys = OFF",
          ...deletes,
          ...(names.length > 0 ? ["DELETE FROM sqlite_sequence"] : []),
          "PRAGMA foreign_keys = ON",
        ],
        postgresql: () => [
          `WITH ${deletes.map((each, i) => `d${i} AS (${each})`)} SELECT 1`,
          ...names.map((name) => `SELECT setval('"${name}_id_seq"', 1, false)`),
        ],
        mysql: () => [
          ...["SET foreign_key_checks = 0", ...deletes, "SET foreign_key_checks = 1"],
          ...names.map((name) => `ALTER TABLE "${name}" AUTO_INCREMENT = 1`),
        ],
      };
      await together(statements[provider]());
    },

    async read(family) {
      const state = {};
      for (const { name, fields, id } of family.tables) {
        const columns = Object.entries<any>(fields);
        const cast = provider === "postgresql" ? "::text" : "";
        const list = columns.map(([column, { type }]) => `"${column}"${type === "DateTime" ? cast : ""}`);
        const rows = await query(`SELECT ${list} FROM "${name}" ORDER BY ${id.map((column) => `"${column}"`)}`);
        const recordOf = (row) =>
          Object.fromEntries(columns.map(([column, { type }], i) => [column, plain(type, row[i])]));
        state[name] = rows.map(recordOf);
      }
      return state;
    },

    /** The app's writes, by raw SQL. Their values all come from the generator's few letters, digits and dates. */
    async write(family, writes, dates = "prisma7") {
      const statements = writes.flatMap(([verb, name, values, changes]) => {
        const { fields } = family.table[name];
        const literal = ([field, value]) => {
          if (typeof value !== "string") return String(value);
          return fields[field].type === "DateTime" && provider === "sqlite" ? spellings[dates](value) : `'${value}'`;
        };
        const pairs = (record) => Object.entries(record).map((entry) => `"${entry[0]}" = ${literal(entry)}`);
        const isDay = (field) => provider === "sqlite" && fields[field].type === "DateTime";
        const isMeant = (entry) =>
          isDay(entry[0])
            ? `"${entry[0]}" IN (${Object.values(spellings).map((spell) => spell(entry[1]))})`
            : `"${entry[0]}" = ${literal(entry)}`;
        const where = Object.entries(values).map(isMeant).join(" AND ");
        if (verb === "delete") return `DELETE FROM "${name}" WHERE ${where}`;
        const columns = Object.keys(values).map((field) => `"${field}"`);
        const statement =
          verb === "update"
            ? `UPDATE "${name}" SET ${pairs(changes)} WHERE ${where}`
            : `INSERT INTO "${name}" (${columns}) VALUES (${Object.entries(values).map(literal)})`;
        const { id } = changes ?? values;
        if (provider !== "postgresql" || !id || fields.id.generated !== "autoincrement") return statement;
        // A real app would have drawn the id from the sequence.
        return [statement, `SELECT setval('"${name}_id_seq"', GREATEST(${id}, last_value)) FROM "${name}_id_seq"`];
      });
      if (statements.length > 0) await together(statements);
    },

    /** Makes these the seed folder's files and config. */
    lay(files, config) {
      for (const name of seedFilesIn(dir)) rmSync(path.join(dir, name));
      for (const name in files) writeFileSync(path.join(dir, name), `${files[name].join("\n")}\n`);
      globalThis[configName] = config;
    },
    seed: (options) => reportOf(inPlay.generated.seed(db, { dir, ...options })),
    reset: (options) => reportOf(inPlay.generated.reset(db, { dir, ...options })),
    plan: (options) => reportOf(inPlay.generated.plan(db, { dir, ...options })),

    /** Exports to a new folder, or with `force` to the seed folder. Gives the report, with the folder's files. */
    async export({ where, ...request }) {
      rmSync(fresh, { recursive: true, force: true });
      const out = request.force ? dir : fresh;
      const project = { root, dir, db, read: () => JSON.stringify(inPlay.manifest) };
      const models = inPlay.family.models.map(({ name }) => name);
      const report = await tryExport(project, { models, ...request, out, where: where && JSON.stringify(where) });
      const linesOf = (name) => readFileSync(path.join(out, name), "utf8").trimEnd().split("\n");
      return { ...report, files: Object.fromEntries(seedFilesIn(out).map((name) => [name, linesOf(name)])) };
    },

    /** The tables whose sequence would hand out an id that is not past theirs. The other databases see to it. */
    async countersBehind(family) {
      const queries = counted(family).map(
        ({ name }) => `SELECT '${name}' FROM "${name}", "${name}_id_seq" WHERE id >= last_value + is_called::int`,
      );
      return provider === "postgresql" && queries.length > 0 ? (await query(queries.join(" UNION "))).flat() : [];
    },

    async close() {
      await db.$disconnect();
      await drop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
