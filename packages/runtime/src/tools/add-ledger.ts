import { writeFileSync } from "node:fs";
import { setupError } from "../diagnostics/diagnostic.ts";
import { findContract } from "../project/contract.ts";
import { loadPrismaConfig, type PrismaFlags } from "../project/prisma-config.ts";
import { findSchema, readSchemaFiles } from "../project/schema-files.ts";
import { blocksOf, isSeedbedBlock, settingOf } from "../project/schema-text.ts";
import { ledgerBlock, usualLedger } from "../schema/ledger-block.ts";
import { displayPath } from "../source/input.ts";
import { addLedgerModel } from "./init-contract.ts";
import { writing } from "./writing.ts";

/** Adds whichever of the ledger's model and the generator's `ledger` the schema lacks. Gives a sentence for each step. */
export async function addLedger(from: string, flags: PrismaFlags): Promise<string[]> {
  const prisma = await loadPrismaConfig(from, flags.config);
  const contract = findContract(prisma, flags.schema);
  if (contract) return addLedgerModel(contract);
  const files = readSchemaFiles(findSchema(prisma, flags.schema));
  const blocks = blocksOf(files);
  const generator = blocks.find(isSeedbedBlock);
  const file = files.find(({ path }) => path === generator?.file);
  if (!generator || !file) throw setupError("the schema has no generator block for Seedbed", "run seedbed init first");
  const datasource = blocks.find(({ kind }) => kind === "datasource");
  const provider = datasource && settingOf(datasource, "provider");
  if (provider === "sqlserver" || provider === "mongodb") {
    throw setupError(`there can be no ledger on ${provider}`, "protect edited fields with insertOnly instead");
  }

  const named = settingOf(generator, "ledger");
  const name = named ?? usualLedger;
  const lineEnd = /\r?\n/.exec(file.text)?.[0] ?? "\n";
  const [, indent = "  ", padding = " "] = /^([ \t]*)provider([ \t]*)=/m.exec(generator.body) ?? [];
  const notes: string[] = [];
  let { text } = file;
  if (named === undefined) {
    const end = text.slice(0, generator.close).trimEnd().length;
    const setting = `${indent}${"ledger".padEnd("provider".length + padding.length)}= "${name}"`;
    text = text.slice(0, end) + lineEnd + setting + text.slice(end);
    notes.push(`Set ledger = "${name}" in ${displayPath(file.path)}.`);
  }
  if (!blocks.some((block) => block.kind === "model" && block.name === name)) {
    // With several database schemas, each model must name one.
    const [, schema] = /\bschemas\s*=\s*\[\s*("[^"]*")/.exec(datasource?.body ?? "") ?? [];
    const lines = ledgerBlock(name, indent, schema ? [`@@schema(${schema})`] : []);
    text = [text.trimEnd(), "", ...lines, ""].join(lineEnd);
    notes.push(`Added the model ${name} to ${displayPath(file.path)}.`);
  }
  if (notes.length === 0) return [];
  writing(file.path, () => writeFileSync(file.path, text));
  return [
    ...notes,
    "Next: run prisma migrate dev and prisma generate. The first run after that takes the stored rows over.",
  ];
}
