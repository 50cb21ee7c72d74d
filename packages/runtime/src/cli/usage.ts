import { databaseFlags, type Flag, type FlagValues, formatFlag, projectFlags, selectionFlags } from "./flags.ts";

interface Usage {
  readonly summary: string;
  readonly arguments?: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly example: string;
}

/** Every command's flags and help. docs/commands.md is tested against it. */
export const usages = {
  check: {
    summary: "Type-check the seed files against the schema. Needs no database.",
    flags: { ...projectFlags, ...selectionFlags, ...formatFlag },
    example: "seedbed check",
  },
  plan: {
    summary: "Show what apply would change, field by field. Only reads.",
    flags: {
      ...projectFlags,
      ...selectionFlags,
      ...databaseFlags,
      "exit-code": { help: "exit with 2 if there is anything to change" },
      "accept-data-loss": { help: "has no effect here, so that plan takes apply's flags" },
      ...formatFlag,
    },
    example: "seedbed plan --exit-code",
  },
  apply: {
    summary: "Check the seed files, then write what differs, in one transaction.",
    flags: {
      ...projectFlags,
      ...selectionFlags,
      ...databaseFlags,
      "accept-data-loss": { help: "let sync delete rows that no file has" },
      ...formatFlag,
    },
    example: "seedbed apply --set dev",
  },
} as const satisfies Record<string, Usage>;

export type CommandName = keyof typeof usages;

export type FlagsOf<Name extends CommandName> = FlagValues<(typeof usages)[Name]["flags"]>;

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function generalHelp(): string {
  const commands = columns(Object.entries(usages).map(([name, { summary }]) => [name, summary]));
  return `Usage: seedbed <command> [flags]\n\n${commands}\n\nseedbed <command> --help shows a command's flags; seedbed --version, the version.\n\nExample:\n  ${usages.apply.example}`;
}

export function commandHelp(name: CommandName): string {
  const { summary, arguments: args, flags, example }: Usage = usages[name];
  const spelled = Object.entries(flags).map(([flag, { value, short, help }]) => {
    return [`${short ? `-${short}, ` : ""}--${flag}${value ? ` ${value}` : ""}`, help] as const;
  });
  return `Usage: seedbed ${name}${args ? ` ${args}` : ""} [flags]\n\n${summary}\n\n${columns(spelled)}\n\nExample:\n  ${example}`;
}
