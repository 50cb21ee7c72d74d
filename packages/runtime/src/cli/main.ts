import { parseArgs } from "node:util";
import manifest from "../../../../package.json" with { type: "json" };
import { own } from "../collections/records.ts";
import { Failure, messageOf, setupError } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { listed, quoted, withoutPasswords } from "../diagnostics/wording.ts";
import type { Command } from "./command.ts";
import { printReport } from "./print.ts";
import { formats, Terminal } from "./terminal.ts";
import { commandHelp, commands, generalHelp } from "./usage.ts";

function parse(name: string, command: Command, args: string[]) {
  const { flags } = command;
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value, short, multiple = false }]) => [
      flag,
      { type: value ? "string" : "boolean", multiple, ...(short && { short }) } as const,
    ]),
  );
  const seeHelp = `see seedbed ${name} --help`;
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option" || Object.hasOwn(flags, token.name)) continue;
    if (token.name === "dry-run" && name === "apply")
      throw setupError("seedbed apply has no flag --dry-run", "run seedbed plan");
    const known = Object.keys(flags).map((flag) => `--${flag}`);
    throw setupError(`seedbed ${name} has no flag ${token.rawName}`, didYouMean(token.rawName, known, seeHelp).help);
  }
  try {
    return parseArgs({ args, options, allowPositionals: command.arguments !== undefined });
  } catch (error) {
    throw setupError(messageOf(error).replace(/\.\s.*/s, ""), seeHelp);
  }
}

async function dispatch([name, ...args]: string[], terminal: Terminal): Promise<number> {
  const say = (text: string) => terminal.print(text).then(() => 0);
  if (name === "--version" || name === "-v" || args.includes("--version")) return say(manifest.version);
  if (name === "help" && args[0]) return dispatch([args[0], "--help"], terminal);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) return say(generalHelp());
  const entry = own(commands, name);
  if (!entry) {
    throw setupError(
      `seedbed has no command ${quoted(name)}`,
      didYouMean(name, Object.keys(commands), "see seedbed --help").help,
    );
  }
  const command = await entry.load();
  if (args.includes("--help") || args.includes("-h")) return say(commandHelp(name, entry.summary, command));

  const { values, positionals } = parse(name, command, args);
  const offered = formats.filter((each) => each !== "markdown" || command.flags.format?.value?.includes(each));
  if (values.format !== undefined && !offered.some((each) => each === values.format)) {
    const message =
      values.format === "markdown"
        ? "only plan and check print Markdown"
        : `there is no format ${quoted(String(values.format))}`;
    throw setupError(message, `use ${listed(offered, "or")}`);
  }
  return command.run(values as never, positionals, terminal);
}

async function main(args: string[]): Promise<number> {
  const { format } = parseArgs({ args, options: { format: { type: "string" } }, strict: false }).values;
  const terminal = new Terminal(formats.find((each) => each === format) ?? "pretty");
  const status = await dispatchOrReport(args, terminal);
  return terminal.outputFailed ? 1 : status;
}

async function dispatchOrReport(args: string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    if (!(error instanceof Failure))
      terminal.note(withoutPasswords(error instanceof Error ? String(error.stack) : String(error)));
    const findings = new Findings();
    findings.caught(error instanceof Failure ? error : setupError(messageOf(error), "this may be a bug in Seedbed"));
    return printReport(terminal, { ok: false, diagnostics: await findings.diagnostics(), models: [] });
  }
}

// Node would end in silence once nothing is left to wait for.
process.once("beforeExit", () => {
  process.stderr.write("A hook or a transform gave a promise that can never settle, so its run was not committed.\n");
  process.exit(1);
});
const status = await main(process.argv.slice(2));
// The user's config or hooks may have left timers and sockets behind.
process.stderr.write("", () => process.exit(status));
