import { beforeAll, expect, test } from "vitest";
import { csv, places } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";
import { everything, pulled } from "./older.ts";

const server = process.env.POSTGRES_EXTENSIONS_URL ?? process.env.POSTGRES_URL;
let available = [];

beforeAll(async () => {
  const connection = server && (await drivers.postgresql(server));
  available = (await connection?.query("SELECT name FROM pg_available_extensions"))?.flat() ?? [];
  await connection?.end();
});

const cases = [
  {
    extension: "vector",
    type: "vector(3)",
    unsupported: "vector",
    stored: ["[0.1,-2.5e-30,3.4028235e38]", "[1,2,3]"],
    respelled: "[ 1.0, 2.00, 3e0 ]",
    wrong: "[1,2]",
  },
  {
    extension: "postgis",
    type: "geometry(Geometry, 4326)",
    unsupported: "geometry",
    stored: ["SRID=4326;POLYGON((0 0,0.30000000000000004 0,1 1,0 0))", "SRID=4326;POINT(1 2)"],
    respelled: "SRID=4326;POINT (1.0 2)",
    wrong: "SRID=3857;POINT(1 2)",
  },
  {
    extension: "postgis",
    type: "geography",
    unsupported: "geography",
    stored: ["LINESTRING(-122.33 47.606,0 51.5)", "POINT(1 2)"],
    respelled: "POINT(1.00 2)",
    wrong: "POINT(1)",
  },
];

test.for(cases)("$type is exported, loaded, and compared by value", async (each, { skip }) => {
  const { extension, type, unsupported, stored, respelled, wrong } = each;
  const isAbsent = !available.includes(extension) && !process.env.POSTGRES_EXTENSIONS_URL;
  if (isAbsent) console.log(`Skipped ${type}: no PostgreSQL server has the extension ${extension}.`);
  skip(isAbsent);

  const t = await pulled({
    provider: "postgresql",
    server,
    models: `model item {\n  id Int @id\n  value Unsupported("${unsupported}")\n}`,
    script: `CREATE EXTENSION ${extension}; CREATE TABLE item (id int PRIMARY KEY, value ${type} NOT NULL);
      -- Rows
      INSERT INTO item VALUES ${stored.map((value, id) => `(${id}, '${value}')`)}`,
  });
  expect(t.json("export", "--out", "prisma/seeds").diagnostics).toEqual([]);
  expect(t.json("apply", "--url", t.copy.url).diagnostics).toEqual([]);
  expect((await everything("postgresql", t.copy)).item).toEqual((await everything("postgresql", t.source)).item);

  t.write({ "item.csv": csv("id,value", `0,"${respelled}"`, `1,"${respelled}"`) });
  expect(t.json("apply").models).toMatchObject([{ updated: 1, unchanged: 1 }]);
  expect(await t.source.query("SELECT count(DISTINCT value::text)::int FROM item")).toEqual([[1]]);

  t.write({ "item.csv": csv("id,value", `0,"${respelled}"`, `2,"${wrong}"`) });
  expect(places(t.json("plan"))).toEqual(["invalid-value item.csv:3:3"]);
});
