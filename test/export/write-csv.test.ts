import { createRequire } from "node:module";
import path from "node:path";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { SeedError, writeCsv } from "prisma-seedbed";
import { expect, test } from "vitest";
import { csv, onEachDatabase, project } from "../support/sandbox.ts";
import { filesIn } from "./exporting.ts";

async function written(rows, options = {}, write = writeCsv) {
  const stream = new PassThrough();
  const bytes = buffer(stream);
  await write(rows, stream, options);
  stream.end();
  return (await bytes).toString("latin1");
}

onEachDatabase((it) => {
  it("writes a query's rows so that they load as a seed file", async (t) => {
    const some = { big: -(2n ** 62n), decimal: "1e-9", float: -1.5, at: new Date(1), bytes: Buffer.from([0, 255]) };
    await t.db.specimen.createMany({
      data: [
        { id: 1, text: "=a\n", json: { a: [1, null] }, ...some },
        { id: 2, text: "" },
        { id: 3, text: "NULL" },
      ],
    });
    expect(await writeCsv(t.db.specimen.findMany(), path.join(t.dir, "Specimen.csv"))).toBe(3);
    await t.applies({ Specimen: { unchanged: 3 } });
    expect(await written(t.db.$queryRaw`SELECT 'x' AS a, COUNT(*) AS n FROM countries`)).toBe(csv("a,n", "x,0"));
  });
});

test("takes the writing options, and escapes names as it does text", async () => {
  const rows = [{ "=sum": -1, "a.b": "é'", none: null, list: [1n] }];
  expect(await written(rows)).toBe(csv("'=sum,a.b,none,list", `-1,Ã©',,"[""1""]"`));
  const options = { delimiter: ";", quote: "'", escape: "\\", lineSeparator: "\r\n", encoding: "latin1" };
  expect(await written(rows, { ...options, header: false, nullString: "-", quotedNulls: true })).toBe(
    `-1;'é\\'';'-';["1"]\r\n`,
  );
  expect(await written(rows, { columns: ["none", "=sum"], escapeFormulas: false })).toBe(csv("none,=sum", ",-1"));
  expect([await written([]), await written([], { columns: ["a"] })]).toEqual(["", "a\n"]);
});

test("passes rows on before it has them all, with one byte-order mark", async () => {
  const stream = new PassThrough();
  const chunks = [];
  stream.on("data", (chunk) => chunks.push(chunk));
  async function* rows() {
    for (let n = 0; n < 2500; n++) yield { n };
    expect(Buffer.concat(chunks).length).toBeGreaterThan(1000);
  }
  expect(await writeCsv(rows(), stream, { encoding: "utf-16le" })).toBe(2500);
  expect(Buffer.concat(chunks).toString("utf16le")).toMatch(/^\ufeffn\n0\n[\d\n]+\n2499\n$/);
});

test("replaces a file only with force, and only with a whole one", async () => {
  const { dir, write } = await project();
  const file = path.join(dir, "a.csv");
  write({ "a.csv": "old" });
  async function* failing() {
    for (let n = 0; n < 1500; n++) yield { n };
    throw new RangeError("the query failed");
  }
  await expect(writeCsv([{ n: 1 }], file)).rejects.toThrow(SeedError);
  await expect(writeCsv(failing(), file, { force: true })).rejects.toThrow(RangeError);
  expect(filesIn(dir)).toEqual({ "a.csv": "old" });
  await writeCsv([{ n: 1 }], file, { force: true });
  expect(filesIn(dir)).toEqual({ "a.csv": "n\n1\n" });
});

test.each([
  [[{ a: 1 }, { a: 2, b: 3 }], {}, 'row 2 has "b", which the first row lacks'],
  [[1], {}, "row 1 is not an object"],
  [[{ a: "x" }, { a: "€" }], { encoding: "latin1" }, '"a" in row 2 has "€"'],
  [[{ a: "\ud800" }], {}, "half of a surrogate pair"],
  [[], { delimeter: ";" }, 'did you mean "delimiter"'],
  [[], { header: ["a"] }, "header cannot be an array"],
])("refuses %j with %j", async (rows, options, message) => {
  await expect(writeCsv(rows as object[], new PassThrough(), options)).rejects.toThrow(message);
});

test("works through require", async () => {
  const { writeCsv: required } = createRequire(import.meta.url)("prisma-seedbed");
  expect(await written([{ a: "é" }], { encoding: "latin1" }, required)).toBe("a\né\n");
});
