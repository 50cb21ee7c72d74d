// On Prisma 8 a model may have variants, which its discriminator field tells apart. A variant shares its base's table,
// where its fields are optional columns, or has a table of its own that refers to the base.
import { quoted } from "../diagnostics/wording.ts";
import type { VariantRows } from "./data.ts";

/** Whether a row with this value of the discriminator is among the rows. */
export function isAmong(rows: VariantRows, discriminator: unknown): boolean {
  return rows.values.includes(String(discriminator));
}

/** `type is "bug"` */
export function describeRows({ discriminator, values }: VariantRows): string {
  return `${discriminator} is ${values.map(quoted).join(" or ")}`;
}
