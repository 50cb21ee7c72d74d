import path from "node:path";
import { aBoolean, aFunction, anObject, arrayOf, aText, type Expectation, objectOf } from "../config/expectations.ts";
import type { Prisma } from "../database/prisma.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Manifest } from "../project/manifest.ts";
import { originOfModule } from "../project/module-origin.ts";
import { openProject, type Project, refuseStale } from "../project/project.ts";
import { checkProject, load } from "./commands.ts";
import type { RunOptions } from "./options.ts";
import { orThrow, reporting } from "./outcome.ts";
import type { Work } from "./prepare.ts";
import type { Report } from "./report.ts";

/** A generated module: its manifest, and the folder that it runs from, if that could be told. */
export interface GeneratedModule {
  readonly manifest: Manifest;
  readonly runsFrom: string | undefined;
}

const names: Expectation = (value, at) => arrayOf(aText())([value].flat(), at);

const runOptions = objectOf("option", {
  dir: aText(),
  set: names,
  only: names,
  acceptDataLoss: aBoolean,
  signal: anObject,
  log: aFunction,
} satisfies Record<keyof RunOptions, Expectation>);

function projectOf({ manifest, runsFrom }: GeneratedModule, { options, findings }: Work): Promise<Project> {
  const [complaint] = runOptions(options, ["options"]);
  if (complaint) throw new Failure({ code: "invalid-config", message: complaint.message, help: complaint.help });
  const output = originOfModule(manifest, runsFrom);
  refuseStale(manifest, path.resolve(output, manifest.paths.schema));
  return openProject({ manifest, output }, options.dir, findings);
}

export function check(generated: GeneratedModule, options: RunOptions): Promise<Report> {
  return reporting(options, async (work) => (await checkProject(await projectOf(generated, work), work)).report);
}

export async function run(
  action: "plan" | "apply",
  generated: GeneratedModule,
  prisma: object,
  options: RunOptions,
): Promise<Report> {
  if (typeof prisma !== "object" || prisma === null || !("_clientVersion" in prisma || "$queryRaw" in prisma)) {
    throw new TypeError(
      `${action === "plan" ? "plan" : "seed"}() takes a Prisma client, or a transaction's, as its first argument`,
    );
  }
  const target = { url: "", use: <T>(work: (client: Prisma) => Promise<T>) => work(prisma as unknown as Prisma) };
  return orThrow(
    await reporting(options, async (work) => load(action, await projectOf(generated, work), [target], work)),
  );
}
