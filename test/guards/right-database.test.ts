// With a client that Seedbed did not make, its SQL reaches the same tables as the model API.
import path from "node:path";
import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import { PrismaPg } from "@prisma/adapter-pg";
import mariadb from "mariadb";
import { expect, onTestFinished } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

const files = {
  "Label.csv": csv("name", "new"),
  "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new"),
  "Country.csv": csv("code,name", "DE,Germany"),
};

async function clientWith(t, adapter) {
  const { PrismaClient } = await import(path.join(t.root, "generated/client/client.ts"));
  const client = new PrismaClient({ adapter });
  onTestFinished(() => client.$disconnect());
  return client;
}

/** Resets and syncs through the client, which must see the rows, while the sandbox's own tables stay as they are. */
async function expectOnlyClientsTables(t, client) {
  await t.db.label.create({ data: { name: "real" } });
  await client.label.create({ data: { name: "old" } });
  t.write(files);
  expect(places(await t.reset({}, client))).toEqual([]);
  await client.country.create({ data: { code: "XX", name: "Extra" } });
  t.config({ models: { Country: { mode: "sync" } } });
  expect(places(await t.seed({ acceptDataLoss: true }, client))).toEqual([]);
  expect(await client.label.findMany({ select: { id: true, _count: true } })).toEqual([
    { id: 1, _count: { books: 1 } },
  ]);
  expect([await client.country.count(), await t.rows("label", "name"), await t.db.country.count()]).toEqual([
    1,
    [["real"]],
    0,
  ]);
}

const makeTenant = (t) =>
  t.alter(`CREATE SCHEMA tenant; SET search_path TO tenant; ${t.tables.statements.join(";")}; RESET search_path`);

onEachDatabase(
  (it) => {
    it(
      "obeys the adapter's database option, and not the connection's database",
      async (t) => expectOnlyClientsTables(t, t.connect(t.url, { database: (await t.database()).name })),
      "mysql",
    );

    it(
      "refuses where an adapter does not tell which of two databases it uses",
      async (t) => {
        const other = await t.database();
        await t.db.label.create({ data: { name: "real" } });
        const pool = mariadb.createPool(`${t.url.replace("mysql:", "mariadb:")}?allowPublicKeyRetrieval=true`);
        const client = await clientWith(
          t,
          new PrismaMariaDb(pool, { database: other.name, disposeExternalPool: true }),
        );
        expect([places(await t.reset({}, client)), await t.db.label.count()]).toEqual([["setup-error"], 1]);
      },
      "mysql",
    );

    it(
      "asks the database for the schema of an adapter that does not tell it",
      async (t) => {
        await makeTenant(t);
        const inner = new PrismaPg({ connectionString: t.url }, { schema: "tenant" });
        const adapter = { provider: "postgres", adapterName: "our-own-adapter", connect: () => inner.connect() };
        await expectOnlyClientsTables(t, await clientWith(t, adapter));
      },
      "postgresql",
    );

    it(
      "uses the tables that the model API uses, whatever the search path",
      async (t) => {
        await makeTenant(t);
        const client = t.connect(`${t.url}?options=-c%20search_path%3Dtenant`);
        t.write(files);
        expect(places(await t.seed({}, client))).toEqual([]);
        expect(await client.book.count({ where: { labels: { some: { name: "new" } } } })).toBe(1);
      },
      "postgresql",
    );
  },
  { only: ["postgresql", "mysql"] },
);
