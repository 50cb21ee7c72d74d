import { expect } from "vitest";
import { csv, numbered, places, withEachWriter } from "../support/sandbox.ts";

const countries = csv("code,name", "DE,Germany", "FR,France", "US,United States");
const cities = csv("name,country,population", "Berlin,DE,3755000", "Paris,FR,2102000", "Paris,US,");

withEachWriter((it) => {
  it("loads models in dependency order, by every form of reference", async (t) => {
    t.write({
      "01_branches.csv": csv("slug,city.name,city.country", "texas,Paris,US", "seine,Paris,FR"),
      "City.csv": cities,
      "City.more.csv": csv("name,country.name", "Lyon,France"),
      "countries.csv": countries,
      "Copy.csv": csv("barcode,room,number", "c1,attic,2"),
      "Copy.named.csv": csv("barcode,shelf.note", "c2,dusty"),
      "Shelf.csv": csv("room,number,note", "attic,1,dusty", "attic,2,"),
    });
    await t.applies({ Country: { inserted: 3 }, City: { inserted: 4 } });
    expect(await t.rows("city", "name country.code")).toEqual([
      ["Berlin", "DE"],
      ["Lyon", "FR"],
      ["Paris", "FR"],
      ["Paris", "US"],
    ]);
    expect(await t.rows("branch", "slug city.population")).toEqual([
      ["seine", 2102000],
      ["texas", null],
    ]);
    expect(await t.rows("copy", "barcode room number")).toEqual([
      ["c1", "attic", 2],
      ["c2", "attic", 1],
    ]);
    await t.settles();
  });

  it("writes only what differs, and leaves other rows and columns alone", async (t) => {
    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,10.50", "2,Kim,20") });
    await t.applies({ Book: { inserted: 2 } });
    const old = { note: "mine", updatedAt: new Date(0) };
    const emma = await t.db.book.update({ where: { isbn: "1" }, data: old });
    const kim = await t.db.book.update({ where: { isbn: "2" }, data: old });
    await t.db.book.create({ data: { isbn: "9", title: "Own", price: 1 } });

    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,10.5", "2,Kim,21", "3,She,3") });
    await t.applies({ Book: { inserted: 1, updated: 1, unchanged: 1 } });
    expect(await t.rows("book", "isbn price note")).toEqual([
      ["1", "10.5", "mine"],
      ["2", "21", "mine"],
      ["3", "3", null],
      ["9", "1", null],
    ]);
    expect(await t.db.book.findUnique({ where: { isbn: "1" } })).toEqual(emma);
    const after = await t.db.book.findUnique({ where: { isbn: "2" } });
    expect([after.id, after.createdAt, after.updatedAt > kim.updatedAt]).toEqual([kim.id, kim.createdAt, true]);
  });

  it("sends no write, and uses up no id, when nothing differs", async (t) => {
    t.write({ "Country.csv": countries, "City.csv": cities });
    await t.applies();
    const log = [];
    await t.settles({ log: (line) => log.push(line) });
    expect(log.filter((line) => /INSERT|UPDATE|createMany|updateMany|setval/.test(line))).toEqual([]);
    expect((await t.db.country.create({ data: { code: "IT", name: "Italy" } })).id).toBe(4);
  });

  it("gives a blank the same meaning on insert and on update", async (t) => {
    const createdAt = new Date("2001-01-01Z");
    await t.db.book.create({ data: { isbn: "1", title: "Emma", price: 1, format: "AUDIO", note: "old", createdAt } });
    t.write({ "Book.csv": csv("isbn,title,price,format,note,createdAt", "1,Emma,1,,,", "2,Kim,1,,,") });
    await t.applies({ Book: { inserted: 1, updated: 1 } });
    expect(await t.rows("book", "isbn format note")).toEqual([
      ["1", "PRINT", null],
      ["2", "PRINT", null],
    ]);
    expect((await t.db.book.findUnique({ where: { isbn: "1" } })).createdAt).toEqual(createdAt);
    await t.settles();
  });

  it("keeps an @updatedAt that the file gives, also when another column changes", async (t) => {
    for (const title of ["Emma", "Kim"]) {
      t.write({ "Book.csv": csv("isbn,title,price,updatedAt", `1,${title},1,2020-02-02`) });
      await t.applies();
      expect(await t.rows("book", "title updatedAt")).toEqual([[title, "2020-02-02T00:00:00.000Z"]]);
    }
  });

  it("makes the defaults that Prisma Client would, in the same form", async (t) => {
    t.write({ "Token.csv": csv("name", "a", "b") });
    await t.applies();
    await t.db.token.create({ data: { name: "by prisma" } });
    const rows = await t.rows("token", "cuid1 cuid2 uuid4 uuid7 ulid nanoid");
    const uuid = (version) =>
      new RegExp(`^[\\da-f]{8}-[\\da-f]{4}-${version}[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$`);
    const forms = [/^c[\da-z]{24}$/, /^[a-z][\da-z]{23}$/, uuid(4), uuid(7), /^[\dA-HJKMNP-TV-Z]{26}$/, /^[\w-]{12}$/];
    expect(rows).toEqual(Array(3).fill(forms.map((form) => expect.stringMatching(form))));
    expect(new Set(rows.flat()).size).toBe(18);
  });

  it("resolves a reference into an unseeded table in the database, before any write", async (t) => {
    await t.db.country.create({ data: { code: "DE", name: "Germany", cities: { create: { name: "Bonn" } } } });
    t.write({
      "Label.csv": csv("name", "new"),
      "Branch.csv": csv("slug,city.name,city.country", "a,Bonn,DE", "b,Bonn,FR", "c,Rome,DE"),
    });
    expect(places(await t.seed())).toEqual(["unknown-reference Branch.csv:3:3", "unknown-reference Branch.csv:4:3"]);
    expect(await t.db.label.count()).toBe(0);
    t.write({ "Branch.csv": csv("slug,city.name,city.country", "a,Bonn,DE") });
    await t.applies({ Branch: { inserted: 1 } });
  });

  it("looks in the database for what the files of an external model lack", async (t) => {
    await t.db.country.create({ data: { code: "IT", name: "Italy" } });
    t.write({ "Country.csv": countries, "City.csv": csv("name,country", "Rome,IT", "Bonn,DE", "Turin,ITA") });
    t.config({ models: { Country: { external: true } } });
    const report = await t.seed();
    expect([places(report), report.diagnostics[0].help]).toEqual([
      ["unknown-reference City.csv:4:7"],
      'did you mean "IT"?',
    ]);
    t.write({ "City.csv": csv("name,country", "Rome,IT", "Bonn,DE") });
    await t.applies();
    expect(await t.rows("city", "name country.code")).toEqual([
      ["Bonn", "DE"],
      ["Rome", "IT"],
    ]);
  });

  it("refuses a reference that several stored rows answer", async (t) => {
    await t.db.country.createMany({ data: ["CD", "CG"].map((code) => ({ code, name: "Congo" })) });
    t.write({ "City.csv": csv("name,country.name", "Goma,Congo") });
    expect(places(await t.seed())).toEqual(["ambiguous-reference City.csv:2:6"]);
  });

  it("sets each row's whole set of links, and counts a change of links as an update", async (t) => {
    const books = (labels) => csv("isbn,title,price,labels", `1,Emma,1,${labels}`, "2,Kim,1,");
    t.write({ "Label.csv": csv("name", "new", "sale", "rare"), "Book.csv": books("new|sale") });
    await t.applies();
    await t.db.book.create({ data: { isbn: "9", title: "Own", price: 1, labels: { connect: { name: "sale" } } } });
    const stamps = await t.rows("book", "isbn updatedAt");
    t.write({ "Book.csv": books("rare|new|rare") });
    await t.applies({ Book: { updated: 1, unchanged: 1 } });
    expect(await t.rows("book", "isbn labels.name")).toEqual([
      ["1", ["new", "rare"]],
      ["2", []],
      ["9", ["sale"]],
    ]);
    expect(await t.rows("book", "isbn updatedAt")).toEqual(stamps);
    await t.settles();
  });

  it("takes the same links from both sides of a relation", async (t) => {
    const write = (label) =>
      t.write({
        "Label.csv": csv("name,books", `new,${label === "new" ? 1 : ""}`, `old,${label === "old" ? 1 : ""}`),
        "Book.csv": csv("isbn,title,price,labels", `1,Emma,1,${label}`),
      });
    write("new");
    await t.applies();
    write("old");
    const { models } = await t.plan();
    expect((await t.applies({ Label: { updated: 2 }, Book: { updated: 1 } })).models).toEqual(models);
    expect(await t.rows("book", "labels.name")).toEqual([[["old"]]]);
  });

  it("matches NULL in a key with NULL", async (t) => {
    t.write({ "Fee.csv": csv("kind,region,cents", "late,,10", "late,eu,12") });
    await t.applies();
    t.write({ "Fee.csv": csv("kind,region,cents", "late,,11", "late,eu,12") });
    await t.applies({ Fee: { inserted: 0, updated: 1, unchanged: 1 } });
    expect(await t.rows("fee", "cents region")).toEqual([
      [11, null],
      [12, "eu"],
    ]);
  });

  it("refuses a key that matches two stored rows", async (t) => {
    await t.db.notice.createMany({ data: [{ message: "hi" }, { message: "hi" }] });
    t.write({ "Notice.csv": csv("message,topic", "other,a", "hi,b") });
    t.config({ models: { Notice: { key: ["message"] } } });
    expect(places(await t.seed())).toEqual(["ambiguous-key Notice.csv:3:1"]);
  });

  it("reads and writes more compound keys than one statement has parameters for", async (t) => {
    t.write({
      "Shelf.csv": csv(
        "room,number",
        numbered(2500, (i) => `r${i % 7},${i}`),
      ),
    });
    await t.applies({ Shelf: { inserted: 2500 } });
    await t.applies({ Shelf: { unchanged: 2500 } });
    t.write({ "Shelf.csv": csv("room,number", "r0,0") });
    t.config({ models: { Shelf: { mode: "sync" } } });
    await t.applies({ Shelf: { deleted: 2499 } }, { acceptDataLoss: true });
    expect(await t.db.shelf.count()).toBe(1);
  });

  it("lets the app insert after rows with ids of their own", async (t) => {
    t.write({ "Label.csv": csv("id,name", "7,new", "0,zero") });
    await t.applies();
    expect(await t.rows("label", "id name")).toEqual([
      [0, "zero"],
      [7, "new"],
    ]);
    expect((await t.db.label.create({ data: { name: "next" } })).id).toBe(8);
    await t.settles();
  });

  it("never generates an id that another seed row names", async (t) => {
    t.write({ "Label.csv": csv("id,name", ",a", ",b", "2,c"), "Label.later.csv": csv("id,name", "1,d", "4,e") });
    await t.applies();
    expect(await t.rows("label", "name id")).toEqual([
      ["a", 5],
      ["b", 6],
      ["c", 2],
      ["d", 1],
      ["e", 4],
    ]);
    await t.settles();
  });

  it(
    "never moves a sequence back",
    async (t) => {
      await t.sql(`SELECT setval('"Label_id_seq"', 500)`);
      t.write({ "Label.csv": csv("id,name", "7,new") });
      await t.applies();
      expect((await t.db.label.create({ data: { name: "next" } })).id).toBe(501);
    },
    "postgresql",
  );

  it(
    "never merges keys that only the collation takes for the same",
    async (t) => {
      t.write({ "Label.csv": csv("name", "resume", "Résumé") });
      expect(places(await t.seed())).toEqual(["database-error Label.csv:3:1"]);
      await t.db.label.create({ data: { name: "resume" } });
      expect(places(await t.seed())).toEqual(["ambiguous-key Label.csv:3:1"]);
      t.write({ "Label.csv": csv("name", "other", "RESUME") });
      expect(places(await t.seed())).toEqual(["ambiguous-key Label.csv:3:1"]);
      expect(await t.rows("label", "name")).toEqual([["resume"]]);

      t.write({ "Label.csv": csv("name"), "Notice.csv": csv("message", "hello", "x", "y", "HELLO") });
      t.config({ models: { Notice: { key: ["message"] } } });
      expect(places(await t.seed())).toEqual([expect.stringMatching(/^ambiguous-key Notice.csv:[25]/)]);
      expect(await t.db.notice.count()).toBe(0);
    },
    "mysql",
  );
});
