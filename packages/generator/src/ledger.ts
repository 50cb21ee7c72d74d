import { type ColumnData, ledgerBlock, type SeedSchema } from "@seedbed/runtime/for-generator.ts";

const types: Record<string, ColumnData["type"]> = { model: "String", key: "String", entry: "Json" };

/** Says why the model that the options name cannot be the ledger. Undefined if it can. */
export function ledgerMistake({ models }: SeedSchema, name: string, isPrisma8: boolean): string | undefined {
  const model = Object.hasOwn(models, name) ? models[name] : undefined;
  const columns = Object.entries(model?.columns ?? {});
  const fits =
    String(model?.id) === "model,key" &&
    columns.length === 3 &&
    columns.every(([field, { type, optional, list }]) => types[field] === type && !optional && !list) &&
    Object.keys(model?.references ?? {}).length + (model?.unsettable?.length ?? 0) === 0;
  if (fits) return undefined;
  const problem = model
    ? `the model ${name} cannot be the ledger`
    : `ledger names the model ${name}, which the schema does not have`;
  const block = ledgerBlock(name, "  ", [], isPrisma8).join("\n");
  return `${problem}. It must be as follows, but for @map, @@map and @@schema:\n\n${block}`;
}
