// What lies between the columns that have microseconds, and JavaScript's Date and Prisma Client, which have not.
import type { Field } from "../schema/model.ts";
import { limitsOf } from "../schema/native-types.ts";
import type { Value } from "./codec.ts";

const extraDigits = /(?<=\.\d{3})\d{3}(?=Z)/g;

export function keepsMicroseconds(field: Field): boolean {
  return field.type === "DateTime" && limitsOf(field).digits !== undefined;
}

/** The value, or each item of a list, as Prisma Client has it. */
export function inMilliseconds(field: Field, value: Value): Value {
  return field.type === "DateTime" && typeof value === "string" ? value.replace(extraDigits, "") : value;
}

export function hasMicroseconds(field: Field, value: Value): boolean {
  return inMilliseconds(field, value) !== value;
}

/** So that a Date which a hook hands back as it got it loses nothing. */
const origins = new WeakMap<Date, string>();

export function toDate(moment: string): Date {
  const coarse = moment.replace(extraDigits, "");
  const date = new Date(coarse);
  if (coarse !== moment) origins.set(date, moment);
  return date;
}

export function fromDate(date: Date): string {
  const [origin, coarse] = [origins.get(date), date.toJSON() ?? "Invalid Date"];
  return origin?.replace(extraDigits, "") === coarse ? origin : coarse;
}
