import path from "node:path";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { SeedError } from "prisma-seedbed";
import { expect, test } from "vitest";
import { csv, places, sandbox, withEachWriter } from "../support/sandbox.ts";

withEachWriter((it) => {
  it("joins the caller's transaction, which can roll the rows back", async (t) => {
    t.write({ "Desk.csv": csv("id,headId", "1,10"), "Librarian.csv": csv("id,deskId", "10,1") });
    const settings = {
      postgresql: "SHOW timezone",
      mysql: "SELECT @@sql_mode, @@foreign_key_checks",
      sqlite: "PRAGMA cache_size",
    }[t.provider];
    const work = async (tx) => {
      if (t.provider === "postgresql") await tx.$executeRawUnsafe("SET LOCAL timezone = 'Asia/Tokyo'");
      const before = await tx.$queryRawUnsafe(settings);
      expect([(await t.seed({}, tx)).ok, await tx.desk.count()]).toEqual([true, 1]);
      expect(await tx.$queryRawUnsafe(settings)).toEqual(before);
      throw new Error("roll back");
    };
    await expect(t.db.$transaction(work, { timeout: 60_000 })).rejects.toThrow("roll back");
    expect(await t.db.desk.count()).toBe(0);
  });

  it("undoes only its own work when it fails inside the caller's transaction", async (t) => {
    t.write({ "Genre.csv": csv("slug", "a"), "Label.csv": csv("id,name", "1,free", "2,taken") });
    const work = async (tx) => {
      await tx.label.create({ data: { id: 50, name: "taken" } });
      expect(places(await t.seed({}, tx))).toEqual(["database-error Label.csv:3:1"]);
    };
    await t.db.$transaction(work, { timeout: 60_000 });
    expect([await t.rows("label", "id"), await t.db.genre.count()]).toEqual([[[50]], 0]);
  });

  it("lets an extension see every write, and says why it does not use bulk statements", async (t) => {
    const [seen, log] = [new Set(), []];
    const $allOperations = ({ model, operation, args, query }) => seen.add(`${model}.${operation}`) && query(args);
    const extended = t.db.$extends({ query: { $allModels: { $allOperations } } });
    await t.db.book.createMany({ data: ["1", "9"].map((isbn) => ({ isbn, title: "Old", price: 1 })) });
    t.write({ "Label.csv": csv("name", "new"), "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new") });
    t.config({ models: { Book: { mode: "sync" } } });
    expect((await t.seed({ acceptDataLoss: true, log: (line) => log.push(line) }, extended)).ok).toBe(true);
    expect([...seen]).toEqual(
      expect.arrayContaining(["Label.createMany", "Book.updateMany", "Book.update", "Book.deleteMany"]),
    );
    expect(log.filter((line) => /INSERT|(?<!FOR )UPDATE/.test(line))).toEqual([]);
    expect(log.join()).toMatch(
      t.writer === "auto" ? /client writer: an extension of the client covers/ : /writer: "client"/,
    );
  });

  it("throws a SeedError that carries the report", async (t) => {
    t.write({ "Label.csv": csv("name", "a", "a") });
    const error = await t.generated.seed(t.db, { dir: t.dir }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SeedError);
    expect([error.message, places(error.report)]).toEqual([
      expect.stringContaining("Label.csv:3:1 error duplicate-key"),
      ["duplicate-key Label.csv:3:1"],
    ]);
  });

  it(
    "writes to the schema that the adapter names",
    async (t) => {
      await t.alter(
        `CREATE SCHEMA "ten ant"; SET search_path TO "ten ant"; ${t.tables.statements.join(";")}; RESET search_path`,
      );
      t.write({
        "Label.csv": csv("id,name", "7,new"),
        "Book.csv": csv("isbn,title,price,format,labels", "1,Emma,1,EBOOK,new"),
      });
      expect(t.json("apply", "--url", `${t.url}?schema=ten%20ant`)).toMatchObject({ ok: true });
      const tenant = t.connect(t.url, { schema: "ten ant" });
      expect([await t.db.book.count(), await tenant.book.count({ where: { labels: { some: { id: 7 } } } })]).toEqual([
        0, 1,
      ]);
      expect((await tenant.label.create({ data: { name: "next" } })).id).toBe(8);
    },
    "postgresql",
  );

  it(
    "stores the true instant whatever the server's zone, and warns that the app will see it shifted",
    async (t) => {
      await t.alter(`ALTER DATABASE ${t.name} SET timezone TO 'Asia/Tokyo'`);
      t.write({ "Specimen.csv": csv("id,instant", "1,2024-01-01T00:00:00Z") });
      const db = t.connect();
      expect(places(await t.seed({}, db), "warning")).toEqual(["shifted-time"]);
      expect(await t.sql('SELECT extract(epoch FROM instant)::int FROM "Specimen"')).toEqual([[1704067200]]);
      expect((await t.seed({}, db)).models[0].unchanged).toBe(1);
    },
    "postgresql",
  );

  it(
    "stores dates as the adapter's timestampFormat does",
    async (t) => {
      const db = t.connect(t.url, { timestampFormat: "unixepoch-ms" });
      t.write({ "Specimen.csv": csv("id,at", "1,2024-01-01T00:00:00.007Z") });
      await t.seed({}, db);
      expect(await t.sql('SELECT at FROM "Specimen"')).toEqual([[1704067200007n]]);
      expect((await t.seed({}, db)).models[0].unchanged).toBe(1);
    },
    "sqlite",
  );

  it(
    "stays within the packet limit, whatever the size of the rows",
    async (t) => {
      const [[packet]] = await t.sql("SELECT @@max_allowed_packet");
      const blob = (share) => Buffer.alloc(Number(packet) * share, 7).toString("base64");
      t.write({ "Specimen.csv": csv("id,bytes", `1,${blob(0.3)}`, `2,${blob(0.3)}`, `3,${blob(0.6)}`) });
      await t.applies({ Specimen: { inserted: 3 } });
      await t.settles();
    },
    "mysql",
  );
});

withEachWriter(
  (it) => {
    it("obeys @@schema, also for enums and link tables", async (t) => {
      t.write({ "Post.csv": csv("id,state,topics", "5,LIVE,a"), "Topic.csv": csv("name", "a") });
      await t.applies();
      expect(await t.rows("post", "state topics.name")).toEqual([["LIVE", ["a"]]]);
      await t.settles();
    });
  },
  {
    only: "postgresql",
    models: `
datasource db {
  provider = "postgres"
  schemas  = ["public", "blog", "words"]
}

enum State {
  LIVE

  @@schema("public")
}

model Post {
  id     Int     @id @default(autoincrement())
  state  State
  topics Topic[]

  @@schema("blog")
}

model Topic {
  name  String @id
  posts Post[]

  @@schema("words")
}`,
  },
);

test("integers beyond 2^53 settle through a libSQL client that cannot read them, and through the command line's", async () => {
  const t = await sandbox();
  const { PrismaClient } = await import(path.join(t.root, "generated/client/client.ts"));
  const prisma = new PrismaClient({ adapter: new PrismaLibSql({ url: t.url }) });
  t.write({ "Specimen.csv": csv("id,big", "1,9007199254740993") });
  await t.seed({}, prisma);
  expect((await t.seed({}, prisma)).models).toMatchObject([{ unchanged: 1 }]);
  await prisma.$disconnect();
  t.config('{ writer: "client" }');
  expect(t.json("apply").models).toMatchObject([{ unchanged: 1 }]);
});
