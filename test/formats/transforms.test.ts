import { expect, test } from "vitest";
import { csv, numbered, onEachDatabase, places, project } from "../support/sandbox.ts";

onEachDatabase(
  (it) => {
    it("filters and splits rows by map, and then transforms their cells", async (t) => {
      t.config({
        models: {
          Book: {
            columns: { Editions: false, Name: "title" },
            async map(row, emit) {
              for (const edition of row.Editions.split(" ").filter(Boolean)) emit({ ...row, isbn: row.isbn + edition });
            },
            transform: { isbn: (text) => text.toUpperCase(), title: async (text, row) => `${text} (${row.Editions})` },
          },
        },
      });
      t.write({ "Book.csv": csv("isbn,Name,price,Editions", "1,Emma,2,a b", "2,Kim,3,") });
      await t.applies({ Book: { inserted: 2 } });
      expect(await t.rows("book", "isbn title")).toEqual([
        ["1A", "Emma (a b)"],
        ["1B", "Emma (a b)"],
      ]);
      await t.settles();
    });

    it("keeps NULL and the empty text apart in cells that the functions leave alone", async (t) => {
      t.config({ models: { Specimen: { map: (row, emit) => emit(row), transform: { text: (text) => text.trim() } } } });
      t.write({ "Specimen.csv": csv("id,text", '1,""', "2,", "3,NULL", '4,"NULL"') });
      await t.applies();
      expect(await t.rows("specimen", "text id")).toEqual([
        ["", 1],
        ["NULL", 4],
        [null, 2],
        [null, 3],
      ]);
    });

    it("takes typed values, and columns that only some emitted rows have", async (t) => {
      await t.db.specimen.create({ data: { id: 1, int: 7 } });
      const map = ({ n }, emit) => emit(n === "1" ? { id: 1 } : { id: 2, int: 5, at: new Date(0), json: { n } });
      t.config({ models: { Specimen: { map } } });
      t.write({ "Specimen.csv": csv("n", "1", "2") });
      await t.applies({ Specimen: { inserted: 1, unchanged: 1 } });
      expect(await t.rows("specimen", "id int at json")).toEqual([
        [1, 7, null, null],
        [2, 5, "1970-01-01T00:00:00.000Z", { n: "2" }],
      ]);
    });

    it("transforms references and inline rows", async (t) => {
      const upper = (text) => text.toUpperCase();
      t.config({
        models: {
          Country: { rows: [{ code: "fr", name: "France" }], transform: { code: upper } },
          City: { transform: { country: upper } },
        },
      });
      t.write({ "City.csv": csv("name,country", "Lyon,fr") });
      await t.applies();
      expect(await t.rows("city", "name country.code")).toEqual([["Lyon", "FR"]]);
    });

    it("reads @@path only where externalFiles is set, also as a list's item", async (t) => {
      t.config({ models: { Specimen: { externalFiles: true }, Book: { externalFiles: true } } });
      t.write({
        "Specimen.csv": csv("id,text,bytes,json", "1,@@files/a.txt,@@files/b.bin,@@files/c.json"),
        "Label.csv": csv("name", "@@files/a.txt", "red", "blue"),
        "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,red | @@files/d.txt"),
        "files/a.txt": " é\r\n",
        "files/b.bin": Buffer.from([255, 0]),
        "files/c.json": '{ "data": [1] }\n',
        "files/d.txt": "blue",
      });
      await t.applies();
      expect(await t.rows("specimen", "text bytes json")).toEqual([[" é\r\n", "ff00", { data: [1] }]]);
      expect(await t.rows("book", "labels.name")).toEqual([[["blue", "red"]]]);
      expect(await t.rows("label", "name")).toContainEqual(["@@files/a.txt"]);
      await t.settles();
    });
  },
  { only: "sqlite" },
);

async function checked(options, text, files = {}) {
  const t = await project();
  t.config({ models: { Specimen: options } });
  t.write({ "Specimen.csv": text, ...files });
  return t.check();
}

test("what the functions give is checked, and reported at the source line", async () => {
  const map = (row, emit) =>
    row.id !== "1" && [0, 1].map((i) => emit({ id: row.id + i, int: row.int, flag: row.note }));
  const transform = { int: (text) => text.replace("one", "1") };
  const report = await checked({ map, transform }, csv("id,int,note", '1,x,"a\nb"', "2,one,yes", "3,two,maybe"));
  expect(places(report)).toEqual(["invalid-value Specimen.csv:5:1", "invalid-value Specimen.csv:5:3"]);
});

test("a function that throws is named, for each row", async () => {
  const transform = { json: (text) => JSON.stringify(JSON.parse(text)) };
  const report = await checked({ transform }, csv("id,json", "1,{", "2,1", "3,["));
  expect(places(report)).toEqual(["hook-error Specimen.csv:2:1", "hook-error Specimen.csv:4:1"]);
  expect(report.diagnostics[0].message).toMatch(/^the transform of json threw/);
});

test.each([
  ["a promise", (row, emit) => emit({ ...row, text: Promise.resolve("") }), /did not await/],
  ["an array", (row, emit) => emit([row]), /one row/],
])("emitting %s is refused", async (_, map, wording) => {
  const { diagnostics } = await checked({ map }, csv("id", "1"));
  expect(diagnostics).toMatchObject([{ code: "hook-error", line: 2, message: expect.stringMatching(wording) }]);
});

test("a row that is emitted after map has returned is not lost in silence", async () => {
  let earlier;
  function map(row, emit) {
    earlier?.(row);
    earlier = emit;
  }
  expect(places(await checked({ map }, csv("id", "1", "2")))).toEqual(["hook-error Specimen.csv:2:1"]);
});

test("two columns of one name cannot go through map", async () => {
  const report = await checked({ map: (row, emit) => emit(row) }, csv("id,text,text", "1,a,b"));
  expect(places(report)).toEqual(["duplicate-column Specimen.csv:1:9"]);
});

test("a column may first appear many blocks into a file", async () => {
  const map = ({ id }, emit) => emit(id === "10500" ? { id, int: "x" } : { id });
  const report = await checked({ map }, csv("id", numbered(11_000, String)));
  expect(places(report)).toEqual(["invalid-value Specimen.csv:10502:1"]);
});

test("@@path must name a file of the right kind inside the seed folder", async () => {
  const rows = csv("id,text", "1,@@../schema.prisma", "2,@@none", "3,@@files", "4,@@files/a.bin");
  const report = await checked({ externalFiles: true }, rows, { "files/a.bin": Buffer.from([255]) });
  expect(places(report)).toEqual([
    ...[2, 3, 4].map((line) => `invalid-value Specimen.csv:${line}:3`),
    "invalid-encoding Specimen.csv:5:3",
  ]);
});
