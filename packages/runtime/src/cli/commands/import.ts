import { own } from "../../collections/records.ts";
import { messageOf, setupError } from "../../diagnostics/diagnostic.ts";
import { counted, listed, printable, quoted } from "../../diagnostics/wording.ts";
import { fromJdbc, withLogin } from "../../formats/csv2db/jdbc.ts";
import { operationModes } from "../../formats/csv2db/modes.ts";
import { inputsAt } from "../../formats/import-inputs.ts";
import { type ImportOptions, plainSources } from "../../formats/plain-import.ts";
import { defaultUrl } from "../../project/default-url.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { load } from "../../run/commands.ts";
import type { Observer } from "../../run/options.ts";
import { reporting } from "../../run/outcome.ts";
import type { Report } from "../../run/report.ts";
import type { Work } from "../../run/work.ts";
import { defineCommand } from "../command.ts";
import { databaseFlags, type FlagValues, formatFlag, projectFlags } from "../flags.ts";
import { printRun } from "../print.ts";
import { targetsOf } from "../targets.ts";
import type { Terminal } from "../terminal.ts";

/** Those with a short form are csv2db's, and keep its spelling. */
const importFlags = {
  input: { short: "i", value: "PATH", help: "a CSV file, or a folder or ZIP of them" },
  config: { short: "c", value: "FILE", help: "a csv2db job; without it, files are read as seed files are" },
  mode: { short: "m", value: "MERGE|INSERT|INSERTONLY", help: "upsert, always insert, or insert missing rows" },
  include: { short: "n", value: "REGEXP", help: "only the files of a folder or ZIP whose names match" },
  skip: { short: "s", value: "REGEXP", help: "not the files whose names match" },
  limit: { short: "o", value: "N", help: "only the first rows of each file" },
  batchSize: { short: "b", value: "N", help: "the most rows in one statement" },
  connectionUrl: { short: "l", value: "JDBC_URL", help: "the database, in place of the job's" },
  username: { short: "u", value: "NAME", help: "the database user" },
  password: { short: "p", value: "PASSWORD", help: "that user's password" },
  progress: { short: "g", help: "show progress on standard error, even in a short run" },
  ...databaseFlags,
  verbose: { ...databaseFlags.verbose, short: "v" },
  verbose2: { short: "V", help: "the same as --verbose" },
  driverClass: { short: "d", value: "CLASS", help: "accepted and unused" },
  numberOfThreads: { short: "t", value: "N", help: "accepted and unused" },
  "prisma-config": projectFlags.config,
  schema: projectFlags.schema,
  dir: projectFlags.dir,
  ...formatFlag,
} as const;

type Flags = FlagValues<typeof importFlags>;

function overridesIn(flags: Flags): ImportOptions {
  const [limit, batchSize] = (["limit", "batchSize"] as const).map((name) => {
    const text = flags[name];
    if (text === undefined || /^\d+$/.test(text)) return text === undefined ? text : Number(text);
    throw setupError(`--${name} cannot be ${quoted(text)}`, "give a whole number");
  });
  const mode = flags.mode === undefined ? undefined : own(operationModes, flags.mode.toUpperCase());
  if (flags.mode !== undefined && !mode)
    throw setupError(`there is no mode ${quoted(flags.mode)}`, `use ${listed(Object.keys(operationModes), "or")}`);
  return { mode, limit, batchSize: batchSize === 0 ? 1 : batchSize };
}

function patternIn(flags: Flags, name: "include" | "skip"): RegExp | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  try {
    // Java's way to ignore case.
    return text.startsWith("(?i)") ? new RegExp(text.slice(4), "i") : new RegExp(text);
  } catch (error) {
    const message = `--${name} ${quoted(text)} is no regular expression: ${messageOf(error).split(": ").at(-1)}`;
    throw setupError(message, String.raw`write one such as "\.csv$"`);
  }
}

async function runImport(flags: Flags, terminal: Terminal, work: Work): Promise<Report> {
  const { findings } = work;
  if (flags.input === undefined)
    throw setupError("there is nothing to import", "name a file, a folder or a ZIP with -i");
  if (flags.config !== undefined && /\.[cm]?[jt]s$/.test(flags.config))
    throw setupError("the --config of seedbed import is a csv2db job", "name a Prisma config with --prisma-config");
  const overrides = overridesIn(flags);
  const filter = { include: patternIn(flags, "include"), skip: patternIn(flags, "skip") };
  const { prisma, ...generated } = await findGenerated(process.cwd(), {
    config: flags["prisma-config"],
    schema: flags.schema,
  });
  const project = await openProject(generated, flags.dir, findings);
  const job =
    flags.config === undefined
      ? undefined
      : (await import("../../formats/csv2db/job.ts")).openJob(flags.config, overrides, project, findings);

  const jobUrl = () => (job ? job.url(flags.connectionUrl) : flags.connectionUrl && fromJdbc(flags.connectionUrl, {}));
  const hasLogin = (flags.username ?? flags.password) !== undefined;
  const urls = flags.url ?? [jobUrl() || (hasLogin && defaultUrl(project, prisma)) || []].flat();
  const targets = targetsOf(
    project,
    prisma,
    terminal,
    findings,
    urls.map((url) => withLogin(url, flags, true)),
  );

  const inputs = await inputsAt(flags.input, filter);
  const sources = job ? inputs.map(job.sourceOf) : await plainSources(inputs, overrides, project, findings);
  if (sources.length === 0 && !findings.failed) {
    const message = `no file in ${quoted(flags.input)} is left to import`;
    findings.add({ code: "ignored-file", message, help: "check the path, --include and --skip" });
  }
  return load("apply", project, targets, work, sources);
}

/** Adds a line as each task gets under way. Progress alone waits for a run to turn out long. */
function announcing(progress: Observer["progress"], terminal: Terminal): Observer["progress"] {
  let last: string | undefined;
  return (task, rows, share) => {
    if (task !== last) terminal.note(`${printable(task)}: ${counted(rows, "row")}`);
    last = task;
    progress?.(task, rows, share);
  };
}

export const importCommand = defineCommand({
  flags: importFlags,
  example: "seedbed import -c job.json -i companies.zip",
  async run(flags, _, terminal) {
    const observer = terminal.observe(flags.verbose || flags.verbose2);
    const progress = flags.progress ? announcing(observer.progress, terminal) : observer.progress;
    const report = await reporting({ ...observer, progress }, (work) => runImport(flags, terminal, work));
    return printRun(terminal, "apply", report);
  },
});
