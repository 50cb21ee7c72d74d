import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { exportProject } from "@seedbed/runtime/export/export.ts";
import { openProject } from "@seedbed/runtime/project/project.ts";
import { reporting } from "@seedbed/runtime/run/outcome.ts";
import { expect } from "vitest";

/** All that a folder holds, hidden files included. `latin1` keeps every byte. */
export function filesIn(folder, encoding: BufferEncoding = "utf8") {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name), encoding)]));
}

let folders = 0;

export const newOut = (t) => path.join(t.root, `export-${folders++}`);

/** Exports in this process. Gives the report, the folder as `dir`, and `texts()` for what is in it. */
export async function tryExport(t, { out = newOut(t), db = t.seeder ?? t.db, options = {}, ...request }: any = {}) {
  const generated = { manifest: JSON.parse(t.read("generated/seeds/seedbed.json")), output: t.root };
  const target = { url: "", use: (work) => work(db) };
  const report: any = await reporting(options, async (work) =>
    exportProject(await openProject(generated, t.dir, work.findings), target, { ...request, out }, work),
  );
  return { ...report, dir: out, texts: (encoding?) => filesIn(out, encoding) };
}

export async function exported(t, request = {}) {
  const result = await tryExport(t, request);
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return result;
}

/** A text whose lines look like whole rows has the same bytes as two stray quotes do, so no export can avoid that warning. */
const avoidable = ({ diagnostics }) =>
  diagnostics.filter(({ message }) => !message.startsWith("this quoted cell takes in"));

/** The export must change nothing where it came from, and load into `copy`, which must then export the same bytes. */
export async function roundTrip(t, request = {}, copy = undefined) {
  const first = await exported(t, request);
  const { seeder: db } = copy ?? (await t.database());
  const plan = await t.plan({ dir: first.dir });
  expect([avoidable(plan), plan.changes]).toEqual([[], []]);
  expect(avoidable(await t.seed({ dir: first.dir }, db))).toEqual([]);
  expect((await exported(t, { ...request, db })).texts("latin1")).toEqual(first.texts("latin1"));
  return first.texts();
}

/** Exports into the seed folder, or one of its sets, in place of the files that are there. */
export const replace = (t, models, { set = "", ...request } = {}) =>
  exported(t, { models, out: path.join(t.dir, set), force: true, ...request });

/** The same, which must fail and change no file. Gives the report. */
export async function refused(t, models, { set = "", ...request } = {}) {
  const tree = () =>
    readdirSync(t.dir, { recursive: true, withFileTypes: true }).map((entry) => {
      const file = path.join(entry.parentPath, entry.name);
      return [file, entry.isFile() && readFileSync(file, "latin1")];
    });
  const before = tree();
  const report = await tryExport(t, { models, out: path.join(t.dir, set), force: true, ...request });
  expect([report.ok, tree()]).toEqual([false, before]);
  return report;
}

/** An empty database, seeded from the seed folder. */
export async function seededAnew(t, options = {}) {
  const copy = await t.database();
  expect((await t.seed(options, copy.seeder)).diagnostics).toEqual([]);
  return copy;
}

export const seedFile = (t, name) => t.read(`prisma/seeds/${name}`);

export const headerOf = (text) => text.split("\n")[0];
