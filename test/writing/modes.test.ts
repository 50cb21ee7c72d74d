import { expect } from "vitest";
import { csv, places, withEachWriter } from "../support/sandbox.ts";

const countries = csv("code,name", "DE,Germany", "FR,France");
const consent = { acceptDataLoss: true };

withEachWriter((it) => {
  it("inserts only what is missing in insert mode, links included", async (t) => {
    await t.db.book.create({ data: { isbn: "1", title: "Mine", price: 1 } });
    t.write({
      "Label.csv": csv("name", "new"),
      "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new", "2,Kim,1,new"),
    });
    t.config({ models: { Book: { mode: "insert" } } });
    await t.applies({ Book: { inserted: 1, updated: 0, skipped: 1 } });
    expect(await t.rows("book", "title labels.name")).toEqual([
      ["Kim", ["new"]],
      ["Mine", []],
    ]);
  });

  it("loads an if-empty table once, and then finds references to it in the database", async (t) => {
    t.write({
      "Country.csv": countries,
      "City.csv": csv("name,country", "Bonn,DE"),
      "Notice.csv": csv("message", "a", "a"),
    });
    t.config({ models: { Country: { mode: "if-empty" }, Notice: { mode: "if-empty" } } });
    await t.applies({ Country: { inserted: 2 }, Notice: { inserted: 2 } });
    await t.applies({ Country: { skipped: 2 }, Notice: { skipped: 2 }, City: { unchanged: 1 } });
    await t.db.country.delete({ where: { code: "DE" } });
    expect(places(await t.seed())).toEqual(["unknown-reference City.csv:2:6"]);
  });

  it("always inserts in append mode, and neither checks nor writes in ignore mode", async (t) => {
    t.write({ "Notice.csv": csv("message", "hi"), "Fee.csv": csv("kind,cents", "late,lots") });
    t.config({ models: { Notice: { mode: "append" }, Fee: { mode: "ignore" } } });
    await t.applies();
    await t.applies({ Notice: { inserted: 1 }, Fee: { skipped: 1 } });
    expect([await t.db.notice.count(), await t.db.fee.count()]).toEqual([2, 0]);
  });

  it("deletes in sync mode only with consent", async (t) => {
    await t.db.country.create({ data: { code: "IT", name: "Italy" } });
    t.write({ "Country.csv": countries });
    t.config({ models: { Country: { mode: "sync" } } });
    const report = await t.seed();
    expect([places(report), report.diagnostics[0].message]).toEqual([
      ["data-loss Country.csv"],
      expect.stringContaining('code "IT"'),
    ]);
    expect(await t.rows("country", "code")).toEqual([["IT"]]);
    await t.applies({ Country: { inserted: 2, deleted: 1 } }, consent);
    expect(await t.rows("country", "code")).toEqual([["DE"], ["FR"]]);
  });

  it("never cascades, whether the foreign key is the schema's or another table's", async (t) => {
    const { id } = await t.db.country.create({
      data: { code: "IT", name: "Italy", cities: { create: { name: "Rome" } } },
    });
    t.write({ "Country.csv": countries });
    t.config({ models: { Country: { mode: "sync" } } });
    expect(places(await t.plan())).toEqual(["row-in-use Country.csv:1:1"]);
    expect(places(await t.seed(consent))).toEqual(["row-in-use Country.csv:1:1"]);
    expect((await t.db.city.deleteMany()).count).toBe(1);

    await t.alter(
      'CREATE TABLE "visits" ("place" integer, FOREIGN KEY ("place") REFERENCES "countries" ("id") ON DELETE CASCADE)',
    );
    await t.sql(`INSERT INTO "visits" VALUES (${id})`);
    expect((await t.seed(consent)).diagnostics[0].message).toContain("visits.place");
    expect(await t.sql('SELECT 1 FROM "visits"')).toHaveLength(1);
  });

  it("deletes a row together with its own links, but not one that other rows link to", async (t) => {
    t.write({
      "Label.csv": csv("name", "new", "old"),
      "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,old", "2,Kim,1,new"),
    });
    t.config({ models: { Book: { mode: "sync" }, Label: { mode: "sync" } } });
    await t.applies();
    t.write({ "Label.csv": csv("name", "new") });
    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,1", "2,Kim,1") });
    expect(places(await t.seed(consent))).toEqual(["row-in-use Label.csv:1:1"]);
    t.write({ "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new") });
    const { models } = await t.plan();
    expect((await t.applies({ Book: { deleted: 1, updated: 1 }, Label: { deleted: 1 } }, consent)).models).toEqual(
      models,
    );
  });

  it("deletes rows that refer only to each other, after moving the rest away from them", async (t) => {
    t.config({ models: { Genre: { mode: "sync" }, Club: { mode: "sync" }, Reader: { mode: "sync" } } });
    const write = (genres, clubs, readers) =>
      t.write({
        "Genre.csv": csv("slug,parent", ...genres),
        "Club.csv": csv("name,host", ...clubs),
        "Reader.csv": csv("email,club", ...readers),
      });
    write(["a,", "b,a", "c,b"], ["owls,ann"], ["ann,owls"]);
    await t.applies();
    write(["c,"], [], []);
    const { models } = await t.plan();
    expect(
      (await t.applies({ Genre: { deleted: 2, updated: 1 }, Club: { deleted: 1 }, Reader: { deleted: 1 } }, consent))
        .models,
    ).toEqual(models);
  });

  it("matches, updates and deletes only within where", async (t) => {
    const data = [
      ["hi", "theirs"],
      ["bye", "theirs"],
      ["old", "ours"],
    ].map(([message, topic]) => ({ message, topic }));
    await t.db.notice.createMany({ data });
    t.write({ "Notice.csv": csv("message", "hi") });
    t.config({
      models: { Notice: { mode: "sync", key: ["message"], where: { topic: "ours" }, insertValues: { topic: "ours" } } },
    });
    await t.applies({ Notice: { inserted: 1, deleted: 1 } }, consent);
    expect(await t.rows("notice", "message topic")).toEqual([
      ["bye", "theirs"],
      ["hi", "ours"],
      ["hi", "theirs"],
    ]);
    await t.settles();
  });

  it("does not insert a row again that is itself outside where", async (t) => {
    t.write({ "Notice.csv": csv("message,topic", "hi,off") });
    t.config({ models: { Notice: { key: ["message"], where: { topic: { not: "off" } } } } });
    await t.applies({ Notice: { inserted: 1 } });
    await t.settles();
  });

  it("writes insertOnly columns once", async (t) => {
    t.config({ models: { Book: { insertOnly: ["note", "genre", "labels"] } } });
    t.write({ "Genre.csv": csv("slug", "a", "b"), "Label.csv": csv("name", "x", "y") });
    for (const row of ["1,Emma,1,first,a,x", "1,Kim,1,second,b,y"]) {
      t.write({ "Book.csv": csv("isbn,title,price,note,genre,labels", row) });
      await t.applies();
    }
    expect(await t.rows("book", "title note genre.slug labels.name")).toEqual([["Kim", "first", "a", ["x"]]]);
    await t.settles();
  });

  it("adds insertValues to new rows, and updateValues only to rows that differ", async (t) => {
    const insertValues = { price: 5, format: "EBOOK", note: (row) => `about ${row.title}` };
    t.config({ models: { Book: { insertValues, updateValues: { note: "edited", price: { sql: "price + 1" } } } } });
    t.write({ "Book.csv": csv("isbn,title", "1,Emma", "2,Kim") });
    await t.applies();
    t.write({ "Book.csv": csv("isbn,title", "1,Emma", "2,She") });
    await t.applies({ Book: { updated: 1, unchanged: 1 } });
    expect(await t.rows("book", "title price format note")).toEqual([
      ["Emma", "5", "EBOOK", "about Emma"],
      ["She", "6", "EBOOK", "edited"],
    ]);
  });

  it("updates rows that do not differ with forceUpdate", async (t) => {
    await t.db.book.create({ data: { isbn: "1", title: "Emma", price: 1, updatedAt: new Date(0) } });
    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,1") });
    t.config({ models: { Book: { forceUpdate: true } } });
    await t.applies({ Book: { updated: 1 } });
    expect((await t.db.book.findFirst()).updatedAt.getTime()).toBeGreaterThan(0);
  });

  it("writes only the models named by only, and finds the rest in the database", async (t) => {
    t.write({ "Country.csv": countries, "City.csv": csv("name,country", "Bonn,DE") });
    expect(places(await t.seed({ only: "City" }))).toEqual(["unknown-reference City.csv:2:6"]);
    expect((await t.applies({}, { only: "countries" })).models.map(({ model }) => model)).toEqual(["Country"]);
    await t.applies({ City: { inserted: 1 } }, { only: ["City"] });
  });

  it("adds a set to the base, whose rows it overrides column by column", async (t) => {
    t.write({
      "Genre.csv": csv("id,slug", "1,a", "2,b"),
      "Book.csv": csv("isbn,title,price,genre", "1,Emma,1,a", "2,Kim,2,a", "3,She,3,a"),
      "dev/Book.csv": csv("isbn,price,genreId", "3,30,2", "1,10,"),
      "dev/Label.csv": csv("name", "test"),
      "zoo/Book.csv": csv("isbn,title", "3,Zoo"),
    });
    await t.applies();
    expect(await t.db.label.count()).toBe(0);
    const set = ["zoo", "dev"];
    expect(
      (await t.applies({ Book: { updated: 2, unchanged: 1 }, Label: { inserted: 1 } }, { set })).diagnostics,
    ).toEqual([]);
    expect(await t.rows("book", "title price genre.slug")).toEqual([
      ["Emma", "10", null],
      ["Kim", "2", "a"],
      ["Zoo", "30", "b"],
    ]);
    await t.settles({ set });
    expect(places(await t.seed({ set: "deb" }))).toEqual(["missing-folder"]);
  });
});
