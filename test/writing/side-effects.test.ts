// What the database's own rules do to rows that the run has not written, or to values that no file has.
import { expect } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

/** Runs a statement after each insert into Label. */
async function afterLabelInsert(t, statement) {
  const trigger = 'CREATE TRIGGER meddle AFTER INSERT ON "Label" FOR EACH ROW';
  if (t.provider !== "postgresql") return t.alter(`${trigger} BEGIN ${statement}; END`);
  await t.alter(
    `CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${statement}; RETURN NULL; END$$`,
  );
  await t.alter(`${trigger} EXECUTE FUNCTION meddle()`);
}

onEachDatabase((it) => {
  const genres = {
    "Genre.csv": csv("slug,parent", "fiction,", "novel,fiction"),
    "Country.csv": csv("code,name", "FR,France"),
  };

  it("fails when a trigger on one table changes a reference in an unchanged row of another", async (t) => {
    t.write(genres);
    await t.applies();
    await afterLabelInsert(t, 'UPDATE "Genre" SET "parentId" = NULL');
    t.write({ "Label.csv": csv("name", "a") });
    expect(places(await t.seed())).toEqual(["database-error Genre.csv:3:7"]);
    expect(await t.db.genre.count({ where: { parentId: null } })).toBe(1);
  });

  it("warns when it changes a compared column there", async (t) => {
    await afterLabelInsert(t, "UPDATE countries SET name = 'Gaul'");
    t.write({ ...genres, "Label.csv": csv("name", "a") });
    expect(places(await t.applies(), "warning")).toEqual(["suspicious-value Country.csv:2:4"]);
  });

  it(
    "says that it was a temporary value which a constraint has refused",
    async (t) => {
      await t.alter(`ALTER TABLE "Label" ADD CHECK (name IN ('a', 'b'))`);
      t.write({ "Label.csv": csv("id,name", "1,a", "2,b") });
      await t.applies();
      t.write({ "Label.csv": csv("id,name", "1,b", "2,a") });
      expect((await t.seed()).diagnostics).toMatchObject([
        { message: expect.stringContaining("a temporary one"), help: expect.stringContaining("free the value") },
      ]);
    },
    ["postgresql", "mysql"],
  );
});
