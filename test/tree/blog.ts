import { readFileSync } from "node:fs";

export const blog = readFileSync(new URL("../schemas/blog.prisma", import.meta.url), "utf8");

/** A config with these users, and these options of other models. */
export const users = (rows, models: { User?: object; [model: string]: object } = {}) => ({
  models: { ...models, User: { ...models.User, rows } },
});

/** Each error as `code label`, for rows in the config. */
export const faults = ({ diagnostics }) =>
  diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ code, message }) => `${code} ${message.split(":")[0]}`);
