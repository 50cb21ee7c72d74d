/** The lines of the ledger's model in Prisma's schema language. `more` are further attributes of the block. */
export function ledgerBlock(name: string, indent = "  ", more: readonly string[] = []): string[] {
  const lines = ["model String", "key   String", "entry Json", "", "@@id([model, key])", ...more];
  return [`model ${name} {`, ...lines.map((line) => line && indent + line), "}"];
}
