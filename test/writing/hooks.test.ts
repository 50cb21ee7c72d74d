import { expect, test } from "vitest";
import { csv, places, sandbox, withEachWriter } from "../support/sandbox.ts";

const books = csv("isbn,title,price,note", "1,Emma,1.50,secret", "2,Kim,2,secret");

withEachWriter((it) => {
  it("calls each hook in turn, with typed rows, inside the transaction", async (t) => {
    const calls = [];
    const hooks = {
      onStart: async ({ prisma }) => calls.push(["start", await prisma.book.count()]),
      onInsert: async (row) => {
        calls.push(["insert", row.price, row.createdAt instanceof Date]);
        row.note = `hashed ${row.note}`;
      },
      onUpdate: (row, { existing }) => {
        calls.push(["update", existing.title, row.title]);
        row.format = "AUDIO";
      },
      onAfterInsert: (saved) => calls.push(["saved", saved.note, saved.id.length]),
      onEnd: async ({ prisma, counts }) => calls.push(["end", await prisma.book.count(), counts.inserted]),
    };
    t.config({ models: { Book: { ...hooks, insertOnly: ["note"] } } });
    t.write({ "Book.csv": books });
    await t.plan();
    await t.applies();
    const saved = ["saved", "hashed secret", 25];
    expect(calls.splice(0)).toEqual([
      ["start", 0],
      ["insert", "1.5", true],
      ["insert", "2", true],
      saved,
      saved,
      ["end", 2, 2],
    ]);

    t.write({ "Book.csv": books.replace("Kim", "She") });
    await t.applies({ Book: { updated: 1, unchanged: 1 } });
    expect(calls).toEqual([
      ["start", 2],
      ["update", "Kim", "She"],
      ["end", 2, 0],
    ]);
    expect(await t.rows("book", "title format note")).toEqual([
      ["Emma", "PRINT", "hashed secret"],
      ["She", "AUDIO", "hashed secret"],
    ]);
  });

  it("shows onAfterInsert the ids that the database made, with a key or without", async (t) => {
    const seen = [];
    const onAfterInsert = ({ id, name, message }) => seen.push([id, name ?? message]);
    t.config({ models: { Label: { onAfterInsert }, Notice: { mode: "append", onAfterInsert } } });
    t.write({ "Label.csv": csv("name", "a", "b"), "Notice.csv": csv("message", "same", "same") });
    await t.applies();
    expect(seen).toEqual([...(await t.rows("label", "id name")), ...(await t.rows("notice", "id message"))]);
  });

  it("leaves a row unchanged when onUpdate takes the difference back", async (t) => {
    await t.db.book.create({ data: { isbn: "1", title: "EMMA", price: 1.5, note: "secret" } });
    t.config({ models: { Book: { onUpdate: (row) => Object.assign(row, { title: row.title.toUpperCase() }) } } });
    t.write({ "Book.csv": books });
    await t.applies({ Book: { inserted: 1, updated: 0, unchanged: 1 } });
  });

  it("undoes the run, and names the row, when a hook throws or gives a bad value", async (t) => {
    t.write({ "Book.csv": books, "Genre.csv": csv("slug", "a") });
    const outcomes = [];
    for (const spoil of [
      () => Promise.reject(new Error("no")),
      (row) => Object.assign(row, { price: "dear" }),
      (row) => Object.assign(row, { titel: "x" }),
    ]) {
      t.config({ models: { Book: { onInsert: (row) => row.isbn === "2" && spoil(row) } } });
      outcomes.push(...places(await t.seed()));
    }
    expect(outcomes).toEqual(["hook-error Book.csv:3:1", "invalid-value Book.csv:3:1", "hook-error Book.csv:3:1"]);
    expect([await t.db.book.count(), await t.db.genre.count()]).toEqual([0, 0]);
  });

  it(
    "does not report success after a hook has swallowed an error that aborted the transaction",
    async (t) => {
      t.write({ "Label.csv": csv("name", "a") });
      t.config({
        models: { Label: { onEnd: ({ prisma }) => prisma.label.create({ data: { name: "a" } }).catch(() => {}) } },
      });
      expect((await t.seed()).ok).toBe(false);
    },
    "postgresql",
  );
});

test("a hook whose promise can never settle is reported, and writes nothing", async () => {
  const t = await sandbox();
  t.write({ "Label.csv": csv("name", "new") });
  t.config("{ models: { Label: { onEnd: () => new Promise(() => {}) } } }");
  expect(t.seedbed("apply")).toMatchObject({ status: 1, stderr: expect.stringContaining("can never settle") });
  expect(await t.db.label.count()).toBe(0);
});

test.each([(row) => ({ ...row, note: "hash" }), async () => ({ note: "hash" })])(
  "a hook that returns its changes is refused, and the file's text is not stored (%#)",
  async (onInsert) => {
    const t = await sandbox();
    t.write({ "Book.csv": books });
    t.config({ models: { Book: { onInsert } } });
    expect(places(await t.seed())).toEqual(["hook-error Book.csv:2:1"]);
    expect(await t.db.book.count()).toBe(0);
  },
);

test.each([
  ["note", [], ["suspicious-value Book.csv"]],
  ["note", ["note"], []],
  ["isbn", ["isbn"], ["suspicious-value Book.csv"]],
])(
  "onInsert changes %s, with insertOnly %j: warns if the next run would undo it",
  async (field, insertOnly, expected) => {
    const t = await sandbox();
    t.write({ "Book.csv": books });
    t.config({
      models: { Book: { insertOnly, onInsert: (row) => Object.assign(row, { [field]: `${row[field]}!` }) } },
    });
    expect(places(await t.applies(), "warning")).toEqual(expected);
  },
);
