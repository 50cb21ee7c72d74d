// Clients that show something other than what is stored, or that are strict about their arguments.
import { expect } from "vitest";
import { generators } from "../support/projects.ts";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

const masking = (t, model, field) =>
  t.db.$extends({ result: { [model]: { [field]: { needs: { [field]: true }, compute: () => "masked" } } } });

onEachDatabase((it) => {
  it("compares and refers to stored values, not those that a result extension shows", async (t) => {
    t.write({ "Country.csv": csv("code,name", "DE,Germany"), "City.csv": csv("name,country", "Ulm,DE") });
    for (const field of ["name", "code", "id"]) {
      await t.empty();
      const client = masking(t, "country", field);
      expect(places(await t.seed({}, client))).toEqual([]);
      expect((await t.plan({}, client)).changes).toEqual([]);
      expect(await t.rows("city", "name country.code")).toEqual([["Ulm", "DE"]]);
    }
  });

  it("fails if a query extension drops a row of a batch", async (t) => {
    const createMany = ({ args, query }) => query({ data: args.data.filter(({ name }) => name !== "b") });
    t.write({ "Label.csv": csv("name", "a", "b", "c") });
    const report = await t.seed({}, t.db.$extends({ query: { label: { createMany } } }));
    // With no savepoint to go back to, MySQL's batch is blamed as a whole.
    const [line, words] = t.provider === "mysql" ? [2, /one of 3 rows.*a client extension/] : [3, /a client extension/];
    expect([places(report), await t.db.label.count()]).toEqual([[`database-error Label.csv:${line}:1`], 0]);
    expect(report.diagnostics[0].message).toMatch(words);
  });

  const passOn = ({ args, query }) => query(args);
  const extensions = {
    "results, new methods and another model's queries": [
      { result: { label: { loud: { needs: { name: true }, compute: ({ name }) => name.toUpperCase() } } } },
      { model: { label: { greet: () => "hello" } }, client: { $greet: () => "hello" } },
      { query: { notice: { $allOperations: passOn } } },
    ],
    "the reads of a model": [{ query: { label: { findMany: passOn } } }],
    "one write of a model": [{ query: { label: { updateMany: passOn } } }],
    "every model's queries": [{ query: { $allModels: { createMany: passOn } } }],
    "every query": [{ query: { $allOperations: passOn } }],
  };
  const covered = [[], [], ["Label"], ["Country", "Label"], ["Country", "Label"]];
  for (const [i, [what, list]] of Object.entries(extensions).entries()) {
    it(`takes the client writer only for the models that need it, under an extension of ${what}`, async (t) => {
      t.write({ "Country.csv": csv("code,name", "DE,Germany"), "Label.csv": csv("name", "a", "b") });
      const client = (list as object[]).reduce((each: any, extension) => each.$extends(extension), t.db);
      const lines: string[] = [];
      expect(places(await t.seed({ log: (line) => lines.push(line) }, client))).toEqual([]);
      expect(lines.flatMap((line) => /^(\w+) goes through the client writer/.exec(line)?.[1] ?? [])).toEqual(
        covered[i],
      );
      expect([...lines.join().matchAll(/INSERT INTO/g)]).toHaveLength(2 - covered[i].length);
      expect(await t.rows("label", "name")).toEqual([["a"], ["b"]]);
    });
  }

  it("calls a method that a model extension puts in the place of Prisma's", async (t) => {
    function createMany(this: any, { data }) {
      return this.$parent.label.createMany({ data: data.map((row) => ({ ...row, id: row.name.charCodeAt(0) })) });
    }
    t.write({ "Label.csv": csv("name", "a", "b") });
    expect(places(await t.seed({}, t.db.$extends({ model: { label: { createMany } } })))).toEqual([]);
    expect((await t.rows("label", "id")).flat()).toEqual([97, 98]);
  });

  it("matches only the rows that an extension of reads shows, though SQL writes them", async (t) => {
    await t.db.notice.create({ data: { message: "Closed", topic: "gone" } });
    const findMany = ({ args, query }) => query({ ...args, where: { AND: [args.where ?? {}, { topic: "open" }] } });
    t.config({ models: { Notice: { key: ["message"] } } });
    t.write({ "Notice.csv": csv("message,topic", "Closed,open") });
    expect(places(await t.seed({}, t.db.$extends({ query: { notice: { findMany } } })))).toEqual([]);
    expect((await t.rows("notice", "topic")).flat()).toEqual(["gone", "open"]);
  });

  it("lets an extension of either end see the links", async (t) => {
    let seen = 0;
    const update = ({ args, query }) => query(args).finally(() => seen++);
    t.write({ "Label.csv": csv("name", "a"), "Book.csv": csv("isbn,title,price,labels", "1,One,1,a") });
    expect(places(await t.seed({}, t.db.$extends({ query: { book: { update } } })))).toEqual([]);
    expect([seen, await t.rows("book", "labels.name")]).toEqual([1, [[["a"]]]]);
  });
});

const strictModels = `${generators.replace('"prisma-client"', '$&\n  previewFeatures = ["strictUndefinedChecks"]')}
model Author {
  id    Int     @id @default(autoincrement())
  email String  @unique
  name  String?
  tags  Tag[]
  posts Post[]
}

model Post {
  id       Int     @id @default(autoincrement())
  title    String
  authorId Int?
  author   Author? @relation(fields: [authorId], references: [id])
}

model Tag {
  name    String   @id
  authors Author[]
}`;

withEachWriter(
  (it) => {
    it("inserts, updates, links and deletes under strictUndefinedChecks", async (t) => {
      const models = { Author: { mode: "sync", where: { id: { lt: 100 } } }, Post: { mode: "append" } };
      t.config({ models });
      t.write({
        "Tag.csv": csv("name", "a", "b"),
        "Author.csv": csv("email,name,tags", "x@example.com,,a", "y@example.com,Y,"),
        "Post.csv": csv("title,author", "One,x@example.com", "Two,"),
      });
      await t.applies({ Author: { inserted: 2 }, Post: { inserted: 2 } });
      t.write({ "Author.csv": csv("email,name,tags", "x@example.com,X,b") });
      await t.applies({ Author: { updated: 1, deleted: 1 } }, { acceptDataLoss: true });
      expect(await t.rows("author", "name tags.name")).toEqual([["X", ["b"]]]);
    });
  },
  { models: strictModels },
);
