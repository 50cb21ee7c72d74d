export const usualLedger = "SeedLedger";

/** The lines of the ledger's model in Prisma's schema language. `more` are further attributes of the block. */
export function ledgerBlock(name: string, indent = "  ", more: readonly string[] = [], isPrisma8 = false): string[] {
  // To Prisma 8 a plain Json is a json column, which cannot be compared.
  const entry = isPrisma8 ? "entry Json(storage: jsonb)" : "entry Json";
  const lines = ["model String", "key   String", entry, "", "@@id([model, key])", ...more];
  return [`model ${name} {`, ...lines.map((line) => line && indent + line), "}"];
}
