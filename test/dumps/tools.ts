// The real programs whose files the presets read and write.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { serverUrls } from "../support/servers.ts";

const h2Jar = process.env.H2_JAR ?? "/usr/share/java/h2.jar";
const runs = (program, ...args) => spawnSync(program, args).status === 0;
const mysqlClient = ["mariadb", "mysql"].find((program) => runs(program, "--version"));

const needs = {
  psql: [serverUrls.postgresql && runs("psql", "--version"), "POSTGRES_URL and psql"],
  mysql: [serverUrls.mysql && mysqlClient, "MYSQL_URL and the mariadb or mysql client"],
  h2: [existsSync(h2Jar) && runs("java", "-version"), "java and H2_JAR, or Debian's libh2-java"],
};

/** Why the tests of a tool are skipped, if they are. */
export function lacking(tool) {
  const [present, what] = needs[tool];
  if (!present && process.env.REQUIRE_EVERY_DATABASE) throw new Error(`the tests of ${tool} need ${what}`);
  return present ? "" : ` (skipped: needs ${what})`;
}

function output(program, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}${stdout}`);
  return stdout;
}

export const psql = (url, command) =>
  output("psql", [url, "-X", "-q", "-v", "ON_ERROR_STOP=1", "-c", command], { PGCLIENTENCODING: "UTF8" });

export function mysql(url, sql, ...flags) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const connection = ["-h", hostname, "-P", port || "3306", "-u", decodeURIComponent(username), pathname.slice(1)];
  const args = ["--no-defaults", "--default-character-set=utf8mb4", "--local-infile", ...flags, ...connection];
  return output(mysqlClient, [...args, "-e", sql], { MYSQL_PWD: decodeURIComponent(password) });
}

export function h2(folder, statements) {
  const script = path.join(folder, "script.sql");
  writeFileSync(script, statements.join(";\n"));
  output("java", [
    "-Dfile.encoding=UTF-8",
    "-cp",
    h2Jar,
    "org.h2.tools.RunScript",
    "-url",
    "jdbc:h2:mem:",
    "-script",
    script,
  ]);
}

const whole = [
  "",
  " ",
  "NULL",
  "null",
  "\\N",
  "\\.",
  "nil",
  "'-5",
  '="7"',
  "---",
  "(2 rows)",
  "#",
  "\\",
  '"',
  "'",
  "table: x",
];
const pieces = [...whole, ...",;|\t\n\r\b\f\v\x1a\x01$é東😀\ufeff", "\r\n", "\\n", "\\x41", "<<<<<<< "];

/** Rows of an id and two texts: each text that has a meaning to some tool, and then random ones. */
export function randomRows(seed, count = 300, extra: string[] = []) {
  const piece = fc.oneof(fc.constantFrom(...pieces, ...extra), fc.string({ unit: "grapheme", maxLength: 2 }));
  const text = fc.array(piece, { maxLength: 5 }).map((parts) => parts.join(""));
  const random = fc.sample(fc.tuple(text, fc.option(text)), { seed, numRuns: count });
  return [...whole.map((each) => [each, each]), ...random].map((texts, i) => [i + 1, ...texts]);
}

export const textModels = `model Note {
  id    Int     @id
  body  String  @db.Text
  extra String? @db.Text
}

model Word {
  text String? @db.Text
  id   Int     @id @default(autoincrement())
}
`;

export const storeNotes = (t, rows) =>
  t.db.note.createMany({ data: rows.map(([id, body, extra]) => ({ id, body, extra })) });

export const notesIn = async (t) =>
  (await t.db.note.findMany({ orderBy: { id: "asc" } })).map(({ id, body, extra }) => [id, body, extra]);

/** Loads a file into the emptied table. Gives the diagnostics, and the rows. */
export async function loaded(t, content, csv) {
  await t.db.note.deleteMany();
  t.write({ "Note.csv": content });
  t.config({ csv });
  const { diagnostics } = await t.seed();
  return [diagnostics, await notesIn(t)];
}
