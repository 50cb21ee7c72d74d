// What `init` does on Prisma 8, which has no generator block and no seed command: npm scripts take their place.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import { setupError } from "../diagnostics/diagnostic.ts";
import type { ContractProject } from "../project/contract.ts";
import { isFile, isFolder } from "../project/modules.ts";
import { blocksOf } from "../project/schema-text.ts";
import { ledgerBlock, usualLedger } from "../schema/ledger-block.ts";
import { displayPath } from "../source/input.ts";
import { withProperty } from "./json-edit.ts";
import { writing } from "./writing.ts";

const emit = /\bprisma contract emit\b[^&|;]*?(?=\s*([&|;]|$))/;

/** Makes the scripts that emit the contract generate too, and adds one that seeds. `flags` go on Seedbed's commands. */
export function addScripts(root: string, flags: string): string[] {
  const file = path.join(root, "package.json");
  let text = isFile(file) ? readFileSync(file, "utf8") : "{}\n";
  const scripts = Object.entries<unknown>(parse(text)?.scripts ?? {}).map(([name, line]) => ({
    name,
    line: `${line}`,
  }));
  const notes: string[] = [];
  const set = (name: string, line: string) => {
    text = withProperty(text, ["scripts", name], line);
    notes.push(`Set the script ${name} in ${displayPath(file)} to "${line}".`);
  };
  const add = (name: string, line: string) => {
    if (!scripts.some((script) => script.name === name)) return set(name, line);
    notes.push(`Kept the script ${name} in ${displayPath(file)}. Run "${line}" from it, or from another.`);
  };
  const runs = (command: string) => scripts.some(({ line }) => line.includes(`seedbed ${command}`));

  if (!runs("generate")) {
    const emitting = scripts.filter(({ line }) => emit.test(line));
    for (const { name, line } of emitting) {
      const withGenerate = (command: string) =>
        `${command} && seedbed generate${/ --config[= ]\S+/.exec(command)?.[0] ?? flags}`;
      set(name, line.replace(emit, withGenerate));
    }
    if (emitting.length === 0) add("contract:emit", `prisma contract emit${flags} && seedbed generate${flags}`);
  }
  if (!runs("apply")) add("db:seed", `seedbed apply${flags}`);
  if (notes.some((note) => note.startsWith("Set"))) writing(file, () => writeFileSync(file, text));
  return notes;
}

/** A project with no seed folder yet has no file that `discover` could start to load unasked. */
export function addDiscover({ seeds, options, optionsFile }: ContractProject): string[] {
  if (isFolder(seeds) || "discover" in options || !optionsFile.endsWith(".json") || !isFile(optionsFile)) return [];
  const text = withProperty(readFileSync(optionsFile, "utf8"), ["seedbed", "discover"], "all");
  writing(optionsFile, () => writeFileSync(optionsFile, text));
  return [`Set seedbed.discover to "all" in ${displayPath(optionsFile)}.`];
}

/** Adds the ledger's model to the contract's source, unless it is there. */
export function addLedgerModel({ sources, options }: ContractProject): string[] {
  const name = typeof options.ledger === "string" ? options.ledger : usualLedger;
  const blocks = blocksOf(sources);
  if (blocks.some((block) => block.kind === "model" && block.name === name)) return [];
  const datasource = blocks.find(({ kind }) => kind === "datasource");
  const file = sources.find((each) => each.path === datasource?.file) ?? sources[0];
  if (!file) {
    const help = `add a model ${name} yourself, with the texts model and key as its id, and entry as jsonb`;
    throw setupError("Seedbed cannot add the ledger to a contract that is written in TypeScript", help);
  }
  // Only a Prisma 7 schema has a datasource block.
  const [, schema] = /\bschemas\s*=\s*\[\s*("[^"]*")/.exec(datasource?.body ?? "") ?? [];
  const lines = ledgerBlock(name, "  ", schema ? [`@@schema(${schema})`] : [], !datasource);
  const text = [file.text.trimEnd(), "", ...lines, ""].join(/\r?\n/.exec(file.text)?.[0] ?? "\n");
  writing(file.path, () => writeFileSync(file.path, text));
  return [
    `Added the model ${name} to ${displayPath(file.path)}.`,
    "Next: emit the contract, migrate, and run seedbed generate. The first run after that takes the stored rows over.",
  ];
}
