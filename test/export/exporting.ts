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
export async function tryExport(t, { out = newOut(t), db = t.db, options = {}, ...request }: any = {}) {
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

/** The export must change nothing where it came from, and load into `copy`, which must then export the same bytes. */
export async function roundTrip(t, request = {}, copy = undefined) {
  const first = await exported(t, request);
  const { db } = copy ?? (await t.database());
  const plan = await t.plan({ dir: first.dir });
  expect([plan.diagnostics, plan.changes]).toEqual([[], []]);
  expect((await t.seed({ dir: first.dir }, db)).diagnostics).toEqual([]);
  expect((await exported(t, { ...request, db })).texts("latin1")).toEqual(first.texts("latin1"));
  return first.texts();
}

export const headerOf = (text) => text.split("\n")[0];
