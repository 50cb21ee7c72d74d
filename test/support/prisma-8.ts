import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

/** Prisma 8's client for a project's contract, from that project's own packages. */
export function prisma8Client(root, url, options = {}, contractFile = "prisma/contract.json") {
  const load = createRequire(path.join(root, "index.js"));
  const json = JSON.parse(readFileSync(path.join(root, contractFile), "utf8"));
  const contract = load("@prisma/orm-postgres/static").contractFromJson(json);
  return load("@prisma/orm-postgres/runtime").default({ contract, url, ...options });
}

/** Runs a statement on Prisma 8's client, or a transaction of it. */
export const executeOn8 = (client, sql) => client.execute(client.raw.sql([sql]).affectedCount().build());
