// What every installation must be able to do: generate, refuse a mistake, seed, and compile and run an app.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { writeFiles } from "../support/projects.ts";
import { csv } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { shell, succeeds } from "./outside.ts";

export const models = `
model Country {
  id     Int    @id @default(autoincrement())
  code   String @unique
  facts  Json?
  cities City[]
}

model City {
  id        String   @id @default(cuid())
  name      String   @unique
  founded   DateTime
  countryId Int
  country   Country  @relation(fields: [countryId], references: [id])
}
`;

export interface Installation {
  readonly root: string;
  /** From the root. */
  readonly database: string;
  /** What app code imports Prisma Client from. */
  readonly client: string;
  /** Absent for Prisma 6's classic engine. */
  readonly adapter?: readonly [name: string, from: string];
  readonly compilerOptions: object;
  /** Makes out/src/app.js, if the compiler does not. */
  readonly bundle?: string;
}

const cities = (country) => csv("name,founded,country", `Paris,1900-01-31,${country}`);

/** It seeds once more through the model API, which an extension forces, and so must agree with the bulk writer. */
const app = ({ client, adapter, database }: Installation) => `
${adapter ? `import { ${adapter[0]} } from "${adapter[1]}";` : ""}
import { SeedError as PackageError } from "prisma-seedbed";
import { PrismaClient } from "${client}";
import { plan, seed, SeedError, type SeedKey } from "../generated/seeds/index.js";

const code: SeedKey<"Country"> = "FR";
// @ts-expect-error
"XX" satisfies SeedKey<"Country">;

async function main() {
  const prisma = new PrismaClient(${adapter ? `{ adapter: new ${adapter[0]}({ url: "file:${database}" }) }` : ""});
  const pending = await plan(prisma);
  const more = await seed(prisma.$extends({}), { set: "more" });
  const error = await seed(prisma, { set: "less" }).catch((thrown: unknown) => thrown);
  const { name, founded } = await prisma.city.findFirstOrThrow({ where: { country: { code } } });
  const refused = error instanceof SeedError && error instanceof PackageError;
  console.log(JSON.stringify({ pending: pending.changes, more: more.models, name, founded, refused }));
}
void main();
`;

const config = `import { defineSeeds } from "../../generated/seeds/index.js";

export default defineSeeds({
  models: { City: { where: { name: { not: "" } }, onInsert: (row) => (row.name += "") } },
});
`;

export async function mainJob(installation: Installation) {
  const { root, database, compilerOptions, bundle } = installation;
  const usual = { strict: true, skipLibCheck: true, target: "es2022", rootDir: ".", outDir: "out", types: ["node"] };
  writeFiles(root, {
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...usual, ...compilerOptions }, include: ["src", "prisma"] }),
    "src/app.ts": app(installation),
    "prisma/seeds/Country.csv": csv("code,facts", "FR,[1]"),
    "prisma/seeds/City.csv": cities("FRA"),
    "prisma/seeds/more/Country.csv": csv("code,facts", "DE,null", "IT,"),
    "prisma/seeds/seed.config.ts": config,
  });
  const refused = await shell(root, "prisma generate");
  expect(refused.text).toContain("prisma/seeds/City.csv:2:18 error unknown-reference");
  expect(refused.status).toBe(1);

  writeFiles(root, { "prisma/seeds/City.csv": cities("FR") });
  await succeeds(root, "prisma generate");
  const manifest = JSON.parse(readFileSync(path.join(root, "generated/seeds/seedbed.json"), "utf8"));
  const { query, end } = await drivers.sqlite(pathToFileURL(path.join(root, database)).href);
  try {
    for (const statement of tablesOf(manifest).statements) await query(statement);
    await succeeds(root, "prisma db seed");
    expect(await query("SELECT name, code FROM City JOIN Country ON Country.id = countryId")).toEqual([
      ["Paris", "FR"],
    ]);

    await succeeds(root, "tsc");
    if (bundle) await succeeds(root, bundle);
    expect(JSON.parse(await succeeds(root, "node out/src/app.js"))).toMatchObject({
      pending: [],
      more: [
        { model: "Country", inserted: 2, unchanged: 1 },
        { model: "City", unchanged: 1 },
      ],
      name: "Paris",
      founded: "1900-01-31T00:00:00.000Z",
      refused: true,
    });
    expect(await query("SELECT code, typeof(facts) FROM Country WHERE code <> 'FR' ORDER BY code")).toEqual([
      ["DE", "text"],
      ["IT", "null"],
    ]);
    await succeeds(root, "prisma-seedbed plan --set more --exit-code");
  } finally {
    end();
  }
}
