import { createRequire } from "node:module";
import path from "node:path";
import type { GeneratorConfig, GeneratorOptions } from "@prisma/generator-helper";
import { aText, objectOf, oneOf } from "@seedbed/runtime/config/expectations.ts";
import type { Manifest } from "@seedbed/runtime/project/manifest.ts";
import { findRoot } from "@seedbed/runtime/project/prisma-config.ts";

export interface Settings {
  readonly output: string;
  readonly check: "error" | "warn" | "off";
  readonly paths: Manifest["paths"];
  /** The module that has Prisma Client's types, as the generated module imports it. */
  readonly clientTypes: string | undefined;
}

/** One sentence, if this Prisma is one that Seedbed does not work with. */
export function unsupportedPrisma(from: string): string | undefined {
  let version: string;
  try {
    version = createRequire(path.join(from, "index.js"))("prisma/package.json").version;
  } catch {
    return undefined;
  }
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const supported = major === 7 || (major === 6 && minor >= 19) || major === 0;
  return supported ? undefined : `prisma-seedbed works with Prisma 6.19 and 7, but this project has Prisma ${version}.`;
}

export function settingsOf({ generator, otherGenerators, schemaPath }: GeneratorOptions): Settings {
  const expected = objectOf("option", { dir: aText("a folder's path"), check: oneOf(["error", "warn", "off"]) });
  const complaints = expected(generator.config, [`generator ${generator.name}`]);
  if (complaints.length > 0) throw new Error(complaints.map(({ message, help }) => `${message}: ${help}`).join("\n"));

  const { dir = "./seeds", check = "error" } = generator.config as { dir?: string; check?: Settings["check"] };
  const output = generator.output!.value!;
  const shared = otherGenerators.find((other) => other.output?.value === output);
  if (shared)
    throw new Error(
      `generator ${generator.name} has the same output as generator ${shared.name}: give it a folder of its own`,
    );

  const between = (from: string, to: string) => path.relative(from, to).split(path.sep).join("/") || ".";
  const client = ["prisma-client", "prisma-client-js"]
    .map((name) => otherGenerators.find(({ provider }) => provider.value === name))
    .find(Boolean);
  const entry = client && entryOf(client);
  const relative = entry && between(output, entry);
  const paths = {
    seeds: between(output, path.resolve(path.dirname(generator.sourceFilePath), dir)),
    schema: between(output, schemaPath),
    client: relative,
    output: between(findRoot(path.dirname(generator.sourceFilePath)), output),
  };
  // With `.js` for `.ts`, the import resolves under every moduleResolution.
  const extension = String(client?.config.generatedFileExtension ?? "ts").replace("ts", "js");
  const clientTypes = relative
    ? `${relative.startsWith(".") ? "" : "./"}${relative}.${extension}`
    : client && "@prisma/client";
  return { output, check, paths, clientTypes };
}

/** The module that exports PrismaClient, without its extension; nothing if that is `@prisma/client`. */
function entryOf({ provider, output, isCustomOutput }: GeneratorConfig): string | undefined {
  if (provider.value === "prisma-client") return path.join(output!.value!, "client");
  const inPackages =
    output?.value?.split(path.sep).includes("node_modules") && /[.@]prisma[\\/]client$/.test(output.value);
  return isCustomOutput && output?.value && !inPackages ? path.join(output.value, "index") : undefined;
}
