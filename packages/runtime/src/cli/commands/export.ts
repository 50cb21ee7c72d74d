import { isDeepStrictEqual } from "node:util";
import { setupError } from "../../diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../../diagnostics/render.ts";
import { counted, printable } from "../../diagnostics/wording.ts";
import { exportProject } from "../../export/export.ts";
import type { ExportRequest } from "../../export/request.ts";
import type { ExportedFile } from "../../export/write/output.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { reporting } from "../../run/outcome.ts";
import { defineCommand } from "../command.ts";
import { databaseFlags, type FlagValues, formatFlag, projectFlags } from "../flags.ts";
import { printReport } from "../print.ts";
import { targetsOf } from "../targets.ts";
import { paintFor } from "../terminal.ts";

const csvFlags = {
  preset: { value: "psql|copy|mysql|h2", help: "write by that tool's rules; other flags override it" },
  delimiter: { value: "TEXT", help: "what separates cells; \\t is a tab" },
  quote: { value: "CHAR", help: 'what encloses a cell; "" for nothing' },
  escape: { value: "CHAR", help: "what goes before a quote inside a cell; the quote itself by default" },
  "line-separator": { value: "TEXT", help: "what ends a row: \\n by default, or \\r\\n" },
  "null-string": { value: "TEXT", help: "what stands for NULL; a blank by default" },
  "quoted-nulls": { help: "put the null string in quotes" },
  encoding: { value: "NAME", help: "such as utf-16le or windows-1252; UTF-8 by default" },
  bytes: { value: "hex|base64|text", help: "how to spell Bytes; hex after 0x by default" },
  "no-escape-formulas": { help: "leave text that a spreadsheet would run as it is" },
  "no-header": { help: "leave out the column names" },
} as const;

export const exportCommand = defineCommand({
  arguments: "[Model…]",
  flags: {
    out: { value: "DIR", help: "the folder to write to, or - to print one model" },
    where: { value: "JSON", help: "only rows that pass this Prisma filter, and those that they refer to" },
    ids: { help: "keep generated ids, and write foreign keys as they are" },
    compact: { help: "leave out empty tables, timestamps, and columns that are all blank or default" },
    force: { help: "replace the seed files that the folder has for these models" },
    ...csvFlags,
    ...projectFlags,
    ...databaseFlags,
    url: { value: "URL", multiple: true, help: "the database, if it is not Prisma's" },
    ...formatFlag,
  },
  example: `seedbed export City --where '{"country":{"code":"FR"}}' --out prisma/seeds/france`,
  async run(flags, models, terminal) {
    const printing = flags.out === "-" && terminal.format !== "json";
    if (printing) terminal.reserveOutput();
    const report = await reporting(terminal.observe(flags.verbose), async (work) => {
      if (!flags.out) throw setupError("seedbed export needs --out", "give a folder, or - for standard output");
      if (flags.out === "-" && !printing) {
        throw setupError("the rows and the JSON report cannot both go to standard output", "give --out a folder");
      }
      if (flags.url?.[1] !== undefined) throw setupError("an export reads one database", "give --url once");
      const generated = await findGenerated(process.cwd(), flags);
      const project = await openProject(generated, flags.dir, work.findings);
      const out = printing ? (bytes: Uint8Array) => terminal.write(bytes) : flags.out;
      const request = { ...flags, models, out, header: !flags["no-header"], csv: csvOf(flags) };
      return exportProject(
        project,
        targetsOf(project, generated.prisma, terminal, work.findings, flags.url)[0],
        request,
        work,
      );
    });

    const files = "files" in report ? report.files : [];
    const removed = "files" in report ? report.removed : undefined;
    if (!printing) return printReport(terminal, report, report.ok ? summarize(files, removed) : "Nothing was written.");
    const notes = [renderDiagnostics(report.diagnostics, paintFor(process.stderr)), configFor(files)];
    for (const note of notes.filter(Boolean)) terminal.note(note);
    return report.ok ? 0 : 1;
  },
});

function csvOf(flags: FlagValues<typeof csvFlags>): ExportRequest["csv"] {
  // Control characters are hard to type in a shell.
  const spelled = (text?: string) => text?.replace(/\\[trn]/g, (each) => JSON.parse(`"${each}"`));
  const csv = {
    preset: flags.preset,
    bytes: flags.bytes,
    delimiter: spelled(flags.delimiter),
    quote: flags.quote,
    escape: flags.escape,
    lineSeparator: spelled(flags["line-separator"]),
    nullString: flags["null-string"],
    quotedNulls: flags["quoted-nulls"],
    encoding: flags.encoding,
    escapeFormulas: flags["no-escape-formulas"] ? false : undefined,
  };
  return Object.fromEntries(Object.entries(csv).filter(([, value]) => value !== undefined));
}

function summarize(files: readonly ExportedFile[], emptied: readonly string[] = []): string {
  const width = Math.max(...files.map(({ file }) => printable(file).length));
  const lines = files.flatMap(({ file, rows, removed = [] }) => [
    `${printable(file).padEnd(width)}  ${counted(rows, "row")}`,
    ...removed.map((each) => `  in place of ${printable(each)}`),
  ]);
  const rows = files.reduce((total, file) => total + file.rows, 0);
  const verdict = `Exported ${counted(rows, "row")} to ${counted(files.length, "file")}.`;
  return [
    [...lines, ...emptied.map((file) => `Removed ${printable(file)}, which would have no rows.`)].join("\n"),
    verdict,
    configFor(files),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The lines of `seed.config.ts` that read the files back, if any are needed. */
function configFor(files: readonly ExportedFile[]): string {
  const first = files.find(({ csv }) => csv);
  if (!first) return "";
  const literal = ({ csv = {} }: ExportedFile) => {
    const options = Object.entries(csv).map(([name, value]) => `${name}: ${printable(JSON.stringify(value))}`);
    return `csv: { ${options.join(", ")} }`;
  };
  const isShared = files.every(({ csv }) => !csv?.header && isDeepStrictEqual(csv, first.csv));
  const each = files.filter(({ csv }) => csv).map((file) => `  ${file.model}: { ${literal(file)} },`);
  const lines = isShared ? [`${literal(first)},`] : ["models: {", ...each, "},"];
  return ["To load this export, seed.config.ts needs:", ...lines].join("\n  ");
}
