// Batches of many rows are sent and read back in ways of their own.
import { afterAll, beforeAll, expect, vi } from "vitest";
import { csv, numbered, onEachDatabase, places } from "../support/sandbox.ts";

const count = 6000;

// So many rows are several batches, however many bytes a batch may have.
beforeAll(() => void vi.stubEnv("SEEDBED_FAST_PATHS", "batchRows=1500"));
afterAll(() => void vi.unstubAllEnvs());

const filler = "x".repeat(80);
const label = (i) => `label-${i}-${filler}`;
const labels = (order) => ({ "Label.csv": csv("name", ...order.map(label)) });
const inOrder = Array.from({ length: count }, (_, i) => i);

async function rangesRead(t, counts) {
  const lines: string[] = [];
  await t.applies(counts, { log: (line) => lines.push(line) });
  return lines.filter((line) => line.includes("BETWEEN")).length;
}

const inQuotes = (text) => `"${text.replaceAll('"', '""')}"`;

onEachDatabase((it) => {
  it("finds rows by their ids' order while that pays, and by key whatever the order", async (t) => {
    t.write(labels(inOrder));
    await t.applies();
    const guesses = await rangesRead(t, { Label: { unchanged: count } });
    expect(guesses).toBeGreaterThan(2);

    await t.db.label.deleteMany({ where: { name: { in: [3000, 4000, 4001].map(label) } } });
    await t.db.label.update({ where: { name: label(5000) }, data: { name: "the app's" } });
    t.write(labels([...inOrder.slice(0, 2500), count, 10, ...inOrder.slice(2500)].toSpliced(10, 1)));
    await t.applies({ Label: { inserted: 5, unchanged: count - 4 } });

    t.write(labels(inOrder.map((i) => (i * 2503) % count)));
    expect(await rangesRead(t, { Label: { inserted: 0, unchanged: count } })).toBeLessThan(guesses);
    expect(await t.db.label.count()).toBe(count + 2);
  });

  it("finds the one cell that differs among rows that are in order, in a plan too", async (t) => {
    const line = (id) => `${id},${id} ${filler},${id}.5,${id % 2 === 0},2024-01-01,${id % 7 || ""},${id}`;
    t.write({ "Specimen.csv": csv("id,text,decimal,flag,at,int,float", ...inOrder.map(line)) });
    await t.applies();
    const at = new Date("2024-01-01T00:00:00.001Z");
    const text = `4200 ${filler.toUpperCase()}`;
    for (const data of [{ text }, { decimal: 4200.51 }, { flag: false }, { at }, { int: 0 }, { float: null }]) {
      await t.db.specimen.update({ where: { id: 4200 }, data });
      expect((await t.plan()).changes).toHaveLength(1);
      await t.applies({ Specimen: { updated: 1, unchanged: count - 1 } });
    }
    expect(await rangesRead(t, { Specimen: { unchanged: count } })).toBeGreaterThan(2);
  });

  it("still sees two rows with one key, where the database lacks the schema's unique index", async (t) => {
    const id = { sqlite: "integer", postgresql: "serial", mysql: "int AUTO_INCREMENT" }[t.provider];
    for (const table of ["_BookToLabel", "Label"]) await t.alter(`DROP TABLE "${table}"`);
    await t.alter(`CREATE TABLE "Label" (id ${id} PRIMARY KEY, name varchar(191) NOT NULL)`);
    await t.alter('CREATE INDEX by_name ON "Label" (name)');
    t.write(labels(inOrder));
    await t.applies();
    await t.db.label.create({ data: { name: label(5000) } });
    expect(places(await t.seed())).toEqual(["ambiguous-key Label.csv:5002:1"]);
  });

  it(
    "still refuses a key that differs from a stored one only in case",
    async (t) => {
      t.write(labels(inOrder));
      await t.applies();
      t.write({ "Label.csv": csv("name", ...inOrder.map((i) => (i === 5000 ? label(i).toUpperCase() : label(i)))) });
      expect(places(await t.seed())).toEqual(["ambiguous-key Label.csv:5002:1"]);
    },
    "mysql",
  );

  it("blames the very row in a late batch", async (t) => {
    await t.db.label.create({ data: { id: count + 1, name: label(5000) } });
    t.write({ "Label.csv": csv("id,name", ...inOrder.map((i) => `${i + 1},${label(i)}`)) });
    expect([places(await t.seed()), await t.db.label.count()]).toEqual([["database-error Label.csv:5002:1"], 1]);
  });

  const odd = ["", " ", "trailing ", "ÿþ", "😀 ß 語", "?", "a\x1fb", "'\"\\", "NULL", "{a,b}", "two\nlines"];
  const spreads = {
    alike: () => "",
    uneven: (i) => "é".repeat(i % 37 === 0 ? 900 : 0),
    long: (i) => "é".repeat(i === 7 ? 5000 : 0),
  };
  for (const [spread, tail] of Object.entries(spreads)) {
    it(`stores odd values among many rows, with texts that are ${spread}`, async (t) => {
      const moments = ["2024-02-29T00:00:00.000Z", "1999-12-31T23:59:59.000Z", "2024-01-01T00:00:00.120Z"];
      const rows = Array.from({ length: 700 }, (_, i) => {
        const cells = [
          odd[i % odd.length] + tail(i),
          `${BigInt(i - 300) ** 7n}`,
          (i - 300) / 7,
          `${i}.25`,
          i % 2 === 0,
        ];
        return [
          i,
          ...[...cells, moments[i % 3], "00fffe".slice(0, 2 + (i % 3) * 2)].map((cell, at) =>
            i % 13 === at ? null : cell,
          ),
        ];
      });
      const line = ([id, text, ...rest]) =>
        [id, text === null ? "" : inQuotes(text), ...rest.slice(0, -1), rest.at(-1) && `0x${rest.at(-1)}`].join();
      t.write({ "Specimen.csv": csv("id,text,big,float,decimal,flag,at,bytes", ...rows.map(line as any)) });
      await t.applies();
      // Prisma 6's engine would read only 16 digits of a float.
      const floats = (await t.sql('SELECT "float" FROM "Specimen" ORDER BY id')).flat();
      const others = await t.rows("specimen", "id text big decimal flag at bytes");
      expect(others.map((row, i) => row.toSpliced(3, 0, floats[i]))).toEqual(rows);
      await t.settles();
    });
  }

  it("compares rows whose answer is longer than a server joins into one text", async (t) => {
    const rows = numbered(60, (id) => JSON.stringify({ id, text: `${id} ${"y".repeat(40_000)}`, int: id }));
    t.write({ "Specimen.jsonl": rows });
    await t.applies();
    t.write({ "Specimen.jsonl": rows.replace('"int":59', '"int":0') });
    await t.applies({ Specimen: { inserted: 0, updated: 1, unchanged: 59 } });
  });
});
