import { type ColumnData, ledgerBlock, type SeedSchema } from "@seedbed/runtime/for-generator.ts";

const types: Record<string, ColumnData["type"]> = { model: "String", key: "String", entry: "Json" };

/** Fails unless the model that the generator block names can be the ledger. */
export function checkLedgerModel({ models }: SeedSchema, name: string): void {
  const model = Object.hasOwn(models, name) ? models[name] : undefined;
  const columns = Object.entries(model?.columns ?? {});
  const fits =
    String(model?.id) === "model,key" &&
    columns.length === 3 &&
    columns.every(([field, { type, optional, list }]) => types[field] === type && !optional && !list) &&
    Object.keys(model?.references ?? {}).length + (model?.unsettable?.length ?? 0) === 0;
  if (fits) return;
  const problem = model
    ? `the model ${name} cannot be the ledger`
    : `ledger names the model ${name}, which the schema does not have`;
  throw new Error(
    `${problem}. It must be as follows, but for @map, @@map and @@schema:\n\n${ledgerBlock(name).join("\n")}`,
  );
}
