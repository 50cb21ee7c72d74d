import { readFileSync } from "node:fs";
import path from "node:path";
import { generators, testFolder } from "../support/projects.ts";

export const billing = readFileSync(path.join(testFolder, "schemas/billing.prisma"), "utf8");

export const ledgerModel = `model SeedLedger {
  model String
  key   String
  entry Json

  @@id([model, key])
}
`;

/** The models with a ledger, and the generator block that names it. */
export const withLedger = (models) =>
  `${generators.replace('"../generated/seeds"', '$&\n  ledger   = "SeedLedger"')}\n${ledgerModel}\n${models}`;

export const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
