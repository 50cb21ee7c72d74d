import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Model } from "../../schema/model.ts";

/** The first of these models' fields that has this native type, as `Model.field`. */
export function fieldOfType(models: Iterable<Model>, type: string): string | undefined {
  for (const { name, fields } of models) {
    for (const field of fields.values()) if (field.native?.[0] === type) return `${name}.${field.name}`;
  }
  return undefined;
}

/** Prisma's adapters send and read times without their offset, which is right only in UTC. */
export function shiftedTime(field: string, zone: string, help: string): Problem {
  const message = `${field} holds true instants, but Prisma Client will show them shifted, because the database's time zone is ${zone}`;
  return { code: "shifted-time", message, help };
}
