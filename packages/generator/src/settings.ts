import path from "node:path";
import type { GeneratorOptions } from "@prisma/generator-helper";
import {
  aText,
  defaultOutput,
  findRoot,
  type Manifest,
  objectOf,
  oneOf,
  relativePath,
  type SchemaBlock,
  settingOf,
} from "@seedbed/runtime/for-generator.ts";

export interface Settings {
  readonly output: string;
  readonly check: "error" | "warn" | "off";
  /** The name of the model that is to be the ledger. */
  readonly ledger: string | undefined;
  readonly discover: Manifest["discover"];
  readonly paths: Manifest["paths"];
  /** The module that has Prisma Client's types, as the generated module imports it. */
  readonly clientTypes: string | undefined;
}

/** What the generator block may say. On Prisma 8 it is in package.json. */
export type Options = { readonly dir?: string } & Partial<Pick<Settings, "check" | "ledger" | "discover">>;

const expected = {
  dir: aText("a folder's path"),
  check: oneOf(["error", "warn", "off"]),
  discover: oneOf(["all"]),
  ledger: aText("a model's name"),
};

/** Prisma takes `output` out of a generator block's options, so only those of Prisma 8 have it. */
export function optionMistakes(options: object, subject: string) {
  const output = "output" in options && { output: aText("a folder's path") };
  return objectOf("option", { ...expected, ...output })(options, [subject]);
}

/** A path as the manifest holds it, which is never empty. */
export function between(from: string, to: string): string {
  return relativePath(from, to) || ".";
}

/** The other generators are read from the schema's text, since `prisma generate --generator` hides them. */
export function settingsOf({ generator, schemaPath }: GeneratorOptions, blocks: readonly SchemaBlock[]): Settings {
  const complaints = optionMistakes(generator.config, `generator ${generator.name}`);
  if (complaints.length > 0) throw new Error(complaints.map(({ message, help }) => `${message}: ${help}`).join("\n"));

  const { dir = "./seeds", check = "error", ledger, discover } = generator.config as Options;
  const output = generator.output?.value ?? path.resolve(path.dirname(generator.sourceFilePath), defaultOutput);
  const others = blocks.filter(({ kind, name }) => kind === "generator" && name !== generator.name);
  const shared = others.find((other) => outputOf(other) === output);
  if (shared)
    throw new Error(
      `generator ${generator.name} has the same output as generator ${shared.name}: give it a folder of its own`,
    );

  const client = clientAmong(others);
  const entry = client && entryOf(client);
  const relative = entry && between(output, entry);
  const paths = {
    seeds: between(output, path.resolve(path.dirname(generator.sourceFilePath), dir)),
    schema: between(output, schemaPath),
    client: relative,
    output: between(findRoot(path.dirname(generator.sourceFilePath)), output),
  };
  // With `.js` for `.ts`, the import resolves under every moduleResolution.
  const extension = ((client && settingOf(client, "generatedFileExtension")) ?? "ts").replace("ts", "js");
  const clientTypes = relative
    ? `${relative.startsWith("../") ? "" : "./"}${relative}.${extension}`
    : client && "@prisma/client";
  return { output, check, ledger, discover, paths, clientTypes };
}

function outputOf(block: SchemaBlock): string | undefined {
  const output = settingOf(block, "output");
  return output && path.resolve(path.dirname(block.file), output);
}

/** A project may generate a client for each runtime that it deploys to. The command line needs Node's. */
function clientAmong(generators: readonly SchemaBlock[]): SchemaBlock | undefined {
  const clients = ["prisma-client", "prisma-client-js"].flatMap((provider) =>
    generators.filter((block) => settingOf(block, "provider") === provider),
  );
  return clients.find((block) => /^node/.test(settingOf(block, "runtime") ?? "nodejs")) ?? clients[0];
}

/** The module that exports PrismaClient, without its extension; nothing if that is `@prisma/client`. */
function entryOf(client: SchemaBlock): string | undefined {
  const output = outputOf(client);
  if (!output || /node_modules[\\/][.@]prisma[\\/]client$/.test(output)) return undefined;
  return path.join(output, settingOf(client, "provider") === "prisma-client" ? "client" : "index");
}
