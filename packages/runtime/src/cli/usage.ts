import type { Command } from "./command.ts";

interface Entry {
  readonly summary: string;
  /** A command loads only what it uses. */
  load(): Promise<Command>;
}

export const commands: Readonly<Record<string, Entry>> = {
  check: {
    summary: "Type-check the seed files against the schema. Needs no database.",
    load: async () => (await import("./commands/check.ts")).check,
  },
  plan: {
    summary: "Show what apply would change, field by field. Only reads.",
    load: async () => (await import("./commands/load.ts")).plan,
  },
  apply: {
    summary: "Check the seed files, then write what differs, in one transaction.",
    load: async () => (await import("./commands/load.ts")).apply,
  },
  reset: {
    summary: "Empty the project's own tables and apply, in one transaction. For development.",
    load: async () => (await import("./commands/reset.ts")).reset,
  },
  export: {
    summary: "Write the database's rows as seed files.",
    load: async () => (await import("./commands/export.ts")).exportCommand,
  },
  import: {
    summary: "Load a file, a folder or a ZIP into one table, or run a csv2db job.",
    load: async () => (await import("./commands/import.ts")).importCommand,
  },
  init: {
    summary: "Set a Prisma project up for Seedbed, or start seed files for some models.",
    load: async () => (await import("./commands/init.ts")).init,
  },
  generate: {
    summary: "On Prisma 8, write the typed module from the contract, and check the seed files.",
    load: async () => (await import("./commands/generate.ts")).generate,
  },
  find: {
    summary: "Search the seed rows by words.",
    load: async () => (await import("./commands/find.ts")).find,
  },
  graph: {
    summary: "Print the seeded models, their references and the load order as Mermaid.",
    load: async () => (await import("./commands/graph.ts")).graph,
  },
  lsp: {
    summary: "Run the language server.",
    load: async () => (await import("./commands/lsp.ts")).lsp,
  },
};

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function generalHelp(): string {
  return [
    "Usage: seedbed <command> [flags]",
    columns(Object.entries(commands).map(([name, { summary }]) => [name, summary])),
    "seedbed <command> --help shows a command's flags; seedbed --version, the version.",
    "Example:\n  seedbed apply --set dev",
  ].join("\n\n");
}

export function commandHelp(name: string, summary: string, { arguments: args, flags, example }: Command): string {
  const spelled = Object.entries(flags).map(
    ([flag, { value, short, help }]) =>
      [`${short ? `-${short}, ` : ""}--${flag}${value ? ` ${value}` : ""}`, help] as const,
  );
  const usage = `Usage: seedbed ${name}${args ? ` ${args}` : ""} [flags]`;
  return [usage, summary, columns(spelled), `Example:\n  ${example}`].join("\n\n");
}
