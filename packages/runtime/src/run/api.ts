import path from "node:path";
import { aBoolean, aFunction, anObject, arrayOf, aText, type Expectation, objectOf } from "../config/expectations.ts";
import { type Client, isClient } from "../database/connection/client.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { externalTables } from "../project/external-tables.ts";
import type { Manifest } from "../project/manifest.ts";
import { originOfModule } from "../project/module-origin.ts";
import { openProject, refuseStale } from "../project/project.ts";
import { checkProject, load } from "./commands.ts";
import type { Action, ResetOptions, RunOptions } from "./options.ts";
import { orThrow, reporting } from "./outcome.ts";
import type { Report } from "./report.ts";
import type { Work } from "./work.ts";

/** A generated module: its manifest, and the folder that it runs from, if that could be told. */
export interface GeneratedModule {
  readonly manifest: Manifest;
  readonly runsFrom: string | undefined;
}

export const names: Expectation = (value, at) => arrayOf(aText())([value].flat(), at);

const shared = {
  dir: aText(),
  set: names,
  acceptDataLoss: aBoolean,
  restore: names,
  overwriteEdits: aBoolean,
  changes: aBoolean,
  signal: anObject,
  log: aFunction,
};
const runOptions = objectOf("option", { ...shared, only: names } satisfies Record<keyof RunOptions, Expectation>);
const resetOptions = objectOf("option", { ...shared, keep: names } satisfies Record<keyof ResetOptions, Expectation>);

export function projectOf(
  { manifest, runsFrom }: GeneratedModule,
  { options, findings }: Pick<Work, "options" | "findings">,
  expected = runOptions,
) {
  const [complaint] = expected(options, ["options"]);
  if (complaint) throw new Failure({ code: "invalid-config", message: complaint.message, help: complaint.help });
  const output = originOfModule(manifest, runsFrom);
  refuseStale(manifest, path.resolve(output, manifest.paths.schema));
  return openProject({ manifest, output }, options.dir, findings);
}

export function requireClient(caller: string, prisma: unknown): Client {
  if (isClient(prisma)) return prisma;
  throw new TypeError(`${caller}() takes a Prisma client, or a transaction's, as its first argument`);
}

export function check(generated: GeneratedModule, options: RunOptions): Promise<Report> {
  return reporting(options, async (work) => (await checkProject(await projectOf(generated, work), work)).report);
}

export async function run(
  action: Action,
  generated: GeneratedModule,
  prisma: object,
  options: RunOptions | ResetOptions,
): Promise<Report> {
  const given = requireClient(action === "apply" ? "seed" : action, prisma);
  const target = { url: "", use: <T>(work: (client: Client) => Promise<T>) => work(given) };
  const expected = action === "reset" ? resetOptions : runOptions;
  return orThrow(
    await reporting(options, async (work) => {
      const project = await projectOf(generated, work, expected);
      const external = action === "reset" ? await externalTables(project) : undefined;
      return load(action, project, [target], { ...work, keepsRows: true, externalTables: external });
    }),
  );
}
