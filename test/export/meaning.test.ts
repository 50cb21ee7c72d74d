import { rmSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { csv, onEachDatabase } from "../support/sandbox.ts";
import { tryExport } from "./exporting.ts";

const some = (count) => fc.uniqueArray(fc.integer({ min: 1, max: count }), { minLength: 1 });
const pick = fc.nat(11);

/** One folder's files: which rows they have, and in which ways they name rows. */
const folder = fc.record({
  countries: some(4),
  cities: fc.uniqueArray(fc.tuple(fc.nat(2), pick), { selector: ([name]) => name }),
  labels: some(3),
  books: fc.uniqueArray(fc.tuple(fc.nat(2), pick), { selector: ([isbn]) => isbn }),
  byId: fc.boolean(),
  hasOptional: fc.boolean(),
});

function filesOf(name, own, base, ids) {
  const [countries, labels] = ["countries", "labels"].map((kind) => [...new Set([...base[kind], ...own[kind]])]);
  const withId = (id, line) => (ids ? `${id},${line}` : line);
  const optional = (cell) => (own.hasOptional ? `,${cell}` : "");
  const byId = ids && own.byId;
  const named = (prefix, all, n) => `${byId ? "" : prefix}${all[n % all.length]}`;
  const files = {
    "Country.csv": csv(withId("id", "code,name"), ...own.countries.map((n) => withId(n, `C${n},${name}${n}`))),
    "City.csv": csv(
      `name,${byId ? "countryId" : "country"}${optional("population")}`,
      ...own.cities.map(([city, n]) => `c${city},${named("C", countries, n)}${optional(n + name.length)}`),
    ),
    "Label.csv": csv(withId("id", "name"), ...own.labels.map((n) => withId(n, `l${n}`))),
    "Book.csv": csv(
      `isbn,title,price${optional(byId ? "labels.id" : "labels")}`,
      ...own.books.map(([isbn, n]) => `${isbn},${name},${n}${optional(named("l", labels, n))}`),
    ),
  };
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [path.join(name, file), text]));
}

const scenario = fc.record({
  base: folder,
  dev: folder,
  ids: fc.boolean(),
  models: fc.subarray(["Country", "City", "Label", "Book"], { minLength: 1 }),
  into: fc.constantFrom("", "", "dev"),
  withSet: fc.boolean(),
});

onEachDatabase(
  (it) => {
    it("an export from a database that the files seeded changes nothing that they load", async (t) => {
      const copy = await t.database();
      const loaded = async () => {
        const states = [];
        for (const options of [{}, { set: "dev" }]) {
          await copy.empty();
          states.push(
            (await t.seed(options, copy.db)).diagnostics,
            await copy.rows("country", "code name"),
            await copy.rows("city", "name country.code population"),
            await copy.rows("label", "name"),
            await copy.rows("book", "isbn title price labels.name"),
          );
        }
        return states;
      };
      const property = fc.asyncProperty(scenario, async ({ base, dev, ids, models, into, withSet }) => {
        rmSync(t.dir, { recursive: true, force: true });
        await t.empty();
        t.write({ ...filesOf(".", base, base, ids), ...filesOf("dev", dev, base, ids) });
        await t.applies({}, withSet || into ? { set: "dev" } : {});
        const before = await loaded();
        const { diagnostics } = await tryExport(t, { models, out: path.join(t.dir, into), force: true });
        expect(diagnostics.filter(({ severity }) => severity !== "note")).toEqual([]);
        expect(await loaded()).toEqual(before);
      });
      await fc.assert(property, { seed: 1, numRuns: 20 });
    });
  },
  { only: "sqlite" },
);
