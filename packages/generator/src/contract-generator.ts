// The entry that `seedbed generate` loads on Prisma 8.
import {
  type ContractProject,
  contractFingerprint,
  displayPath,
  Failure,
  type Findings,
  type GenerateFromContract,
  type Manifest,
  readContract,
  sourcesFingerprint,
  usualLedger,
} from "@seedbed/runtime/for-generator.ts";
import { readContractData } from "./contract/read.ts";
import { ledgerMistake } from "./ledger.ts";
import { writeOutput } from "./output.ts";
import { between, type Options, optionMistakes } from "./settings.ts";

export const generate: GenerateFromContract = async (contract, root, findings) => {
  const { file, options, output } = contract;
  const { dir: _, check = "error", output: __, ...passedOn } = optionsOf(contract, findings);
  const json = readContract(file);
  const read = readContractData(json, contract.sources);
  const place = { origin: { file: displayPath(file) } };
  if (Array.isArray(read)) for (const problem of read) findings.add(problem, place);
  if (Array.isArray(read) || findings.failed) return undefined;

  const { data, externalTables } = read;
  // A project that moves its schema to Prisma 8 loses the generator block, and must not lose its ledger with it.
  const ledger = passedOn.ledger ?? (Object.hasOwn(data.models, usualLedger) ? usualLedger : undefined);
  const mistake = ledger === undefined ? undefined : ledgerMistake(data, ledger, true);
  if (mistake) throw new Failure({ code: "setup-error", message: mistake }, place);
  const manifest: Manifest = {
    ...data,
    ...passedOn,
    ledger,
    externalTables: externalTables.length > 0 ? externalTables : undefined,
    fingerprint: contractFingerprint(json),
    contract: { options, sources: sourcesFingerprint(contract) },
    paths: { seeds: between(output, contract.seeds), schema: between(output, file), output: between(root, output) },
  };
  // With `.js`, the import finds the emitted `.d.ts` under every moduleResolution.
  const contractTypes = manifest.paths.schema.replace(/^(?!\.\.\/)/, "./").replace(/\.json$/, ".js");
  const content = { manifest, docs: new Map(), clientTypes: undefined, contractTypes };
  const checked = await writeOutput(content, output, check);
  const ok = checked?.ok !== false || check === "warn";
  return { ok, diagnostics: checked?.diagnostics ?? [], models: [] };
};

function optionsOf({ options, optionsFile }: ContractProject, findings: Findings): Options & { output?: string } {
  const place = { origin: { file: displayPath(optionsFile) } };
  for (const { message, help } of optionMistakes(options, "seedbed"))
    findings.add({ code: "invalid-config", message, help }, place);
  return options;
}
