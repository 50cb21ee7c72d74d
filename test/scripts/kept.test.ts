// A process that has run once may keep the checked rows. Whatever changes, the next run must go by what is there now.
import { renameSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

async function labelsAfterReset(t, options = {}) {
  expect(places(await t.reset(options))).toEqual([]);
  return (await t.rows("label", "name")).flat();
}

/** Replaces a file with one of the same size and time stamp. */
function editUnseen(t, name, text) {
  const file = path.join(t.dir, name);
  const { size, atime, mtime } = statSync(file);
  t.write({ [name]: text });
  utimesSync(file, atime, mtime);
  expect(statSync(file).size).toBe(size);
}

function setVariable(value) {
  process.env.KEPT_LABEL = value;
  onTestFinished(() => void delete process.env.KEPT_LABEL);
}

onEachDatabase(
  (it) => {
    const edits = {
      "a file": [{ "Label.csv": csv("name", "one") }, "Label.csv"],
      "a file outside the folder": [
        {
          "../labels.txt": csv("name", "one"),
          "seed.config.ts": 'export default { models: { Label: { file: "../labels.txt" } } }',
        },
        "../labels.txt",
      ],
      "a file that a cell names": [
        {
          "Label.csv": csv("name", "@@word.txt"),
          "word.txt": "one",
          "seed.config.ts": "export default { models: { Label: { externalFiles: true } } }",
        },
        "word.txt",
      ],
      "the config": [
        { "seed.config.ts": 'export default { models: { Label: { rows: [{ name: "one" }] } } }' },
        "seed.config.ts",
      ],
      "a module that the config imports": [
        {
          "../rows.ts": 'export default [{ name: "one" }];',
          "seed.config.ts": 'import rows from "../rows.ts"; export default { models: { Label: { rows } } }',
        },
        "../rows.ts",
      ],
    };
    for (const [what, [files, edited]] of Object.entries<any>(edits)) {
      it(`notices an edit to ${what} that keeps its size and its time`, async (t) => {
        t.write(files);
        for (const _ of [1, 2]) expect(await labelsAfterReset(t)).toEqual(["one"]);
        editUnseen(t, edited, files[edited].replace("one", "two"));
        expect(await labelsAfterReset(t)).toEqual(["two"]);
      });
    }

    it("notices a file that is added, renamed, removed, or linked to another", async (t) => {
      const at = (name) => path.join(t.dir, name);
      t.write({ "Label.csv": csv("name", "a"), "../c.csv": csv("name", "c"), "../d.csv": csv("name", "d") });
      expect(await labelsAfterReset(t)).toEqual(["a"]);
      t.write({ "Label.more.csv": csv("name", "b") });
      expect(await labelsAfterReset(t)).toEqual(["a", "b"]);
      renameSync(at("Label.csv"), at("Label.csv.bak"));
      expect(await labelsAfterReset(t)).toEqual(["b"]);
      for (const name of ["c", "d"]) {
        rmSync(at("Label.more.csv"));
        symlinkSync(`../${name}.csv`, at("Label.more.csv"));
        expect(await labelsAfterReset(t)).toEqual([name]);
      }
    });

    it("keeps each choice of sets apart", async (t) => {
      t.write({ "Label.csv": csv("name", "base"), "dev/Label.csv": csv("name", "dev") });
      for (const _ of [1, 2]) {
        expect(await labelsAfterReset(t, { set: "dev" })).toEqual(["base", "dev"]);
        expect(await labelsAfterReset(t)).toEqual(["base"]);
      }
    });

    const readers = {
      "env()":
        'import { env } from "prisma-seedbed/generated"; export default { models: { Label: { rows: [{ name: env("KEPT_LABEL") }] } } }',
      "the config itself": "export default { models: { Label: { rows: [{ name: process.env.KEPT_LABEL }] } } }",
      "a function": "export default { models: { Label: { rows: () => [{ name: process.env.KEPT_LABEL }] } } }",
    };
    for (const [reader, config] of Object.entries(readers)) {
      it(`reads a variable anew that ${reader} reads`, async (t) => {
        t.write({ "seed.config.ts": config });
        for (const value of ["one", "two"]) {
          setVariable(value);
          expect(await labelsAfterReset(t)).toEqual([value]);
        }
      });
    }

    it("gives the check's warnings on every run, and a mistake as soon as it is made", async (t) => {
      t.write({ "Label.csv": csv("name", "null") });
      for (const _ of [1, 2]) expect(places(await t.reset(), "warning")).toEqual(["suspicious-value Label.csv:2:1"]);
      editUnseen(t, "Label.csv", csv("name", "a,bc"));
      expect(places(await t.reset())).toEqual(["malformed-csv Label.csv:2:3"]);
    });

    it("makes new ids and times for kept rows", async (t) => {
      t.write({ "Book.csv": csv("isbn,title,price", "1,One,1") });
      const bookAfterReset = () => t.reset().then(() => t.rows("book", "id createdAt"));
      const [[first], [second]] = [await bookAfterReset(), await bookAfterReset()];
      expect([first[0] === second[0], first[1] < second[1]]).toEqual([false, true]);
    });
  },
  { only: "sqlite" },
);
