// Each test makes a mistake, and then does what the help says.
import { rmSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { csv, project, sandbox, withEachWriter } from "../support/sandbox.ts";

const helpsOf = ({ diagnostics }) => diagnostics.map(({ help }) => help);

test.for<[string, string, string, object]>([
  ["id,at\n1,null", 'nullString to "null"', "at", { nullString: "null" }],
  ['id,int\n1,"N/A"', 'nullString to "N/A", with quotedNulls', "int", { nullString: "N/A", quotedNulls: true }],
  ["id,at\n1,0000-00-00 00:00:00", "nullString", "at", { nullString: "0000-00-00 00:00:00" }],
  ["id,flag\n1,None", 'nullString to "None"', "flag", { nullString: "None" }],
])("the cell of %j is offered the null string", async ([content, help, field, options]) => {
  const t = await sandbox();
  t.write({ "Specimen.csv": content });
  expect(helpsOf(await t.check())).toEqual([expect.stringContaining(help)]);
  t.config({ csv: options });
  await t.applies();
  expect(await t.rows("specimen", field)).toEqual([[null]]);
});

test.for<[string, string, RegExp, object?]>([
  ["Specimen.csv", "id,int\n1,many", /^write digits, such as 1234 or -12$/],
  ["Specimen.csv", "id\nnull", /^give a value, or make id optional/],
  ["Specimen.csv", 'id,json\n1,"{""a"": 1"', /^mend the JSON/],
  ["Specimen.csv", 'id,json\n1,"[1,]"', /^take out the comma/],
  ["Specimen.csv", "id,json\n1,{a: 1}", /double those in a quoted cell/],
  ["Label.csv", "name,Name\na,b", /^remove one of them, or rename it$/],
  ["City.csv", "name\nBonn", /give countryId a default or insertValues$/],
  ["Label.tsv", "id\tname\n1\ta\\\tb", /preset to "mysql" or "copy"$/],
  ["Label.tsv", 'id\tname\n1\t"a" b', /quote to ""$/],
  ["Label.tsv", "id\tname\n1\ta\tb", /^put \\ before "\\t"/, { preset: "copy" }],
  ["Label.tsv", "id\tname\n1\ta\tb", /^keep "\\t" out of the cells/, { quote: "" }],
  ["Label.tsv", "1\ta", /set the csv option header/, { preset: "mysql" }],
])("%s with %j gets the help %s", async ([file, content, help, options = {}]) => {
  const t = await project();
  t.write({ [file]: content });
  t.config({ csv: options });
  expect(helpsOf(await t.check())).toContainEqual(expect.stringMatching(help));
});

const keyless = `
model Author {
  id    Int    @id @default(autoincrement())
  name  String @unique
  posts Post[]
}

model Post {
  id       Int     @id @default(autoincrement())
  views    Int     @default(0)
  note     String?
  title    String
  password String?
  authorId Int?
  author   Author? @relation(fields: [authorId], references: [id])
}
`;

test.for<[string[], string[] | undefined, string?]>([
  [["views,note,title", "1,x,a", "2,y,b"], ["title"], "title"],
  [["title,author", "a,ann", "a,bob", "b,bob"], ["title", "author"], "title, authorId"],
  [["title,views,note", "a,1,x", "a,2,x"], undefined, undefined],
  [["title,password", "a,x", "a,y"], undefined],
])("a file of %j without a key is offered %j", async ([lines, key, unique]) => {
  const t = await sandbox({ models: keyless });
  t.write({ "Author.csv": csv("name", "ann", "bob"), "Post.csv": csv(...lines) });
  const [help] = helpsOf(await t.check());
  const offered = /key: (\[.*?\]) for Post.*@@unique\(\[(.*?)\]\)/.exec(help);
  expect([offered ? JSON.parse(offered[1]) : undefined, offered?.[2]]).toEqual([key, unique]);
  t.config({ models: { Post: key ? { key } : { mode: "if-empty" } } });
  await t.applies({ Post: { inserted: lines.length - 1 } });
  await t.settles();
});

test("a model with @@ignore, and a field with @ignore, are named as such", async () => {
  const t = await project({
    models: `model Logs {\n  line String\n\n  @@map("old_logs")\n  @@ignore\n}\n\nmodel Log {\n  id Int @id\n  old String? @map("old_text") @ignore\n}\n`,
  });
  t.write({ "Logs.csv": csv("id", "1"), "old_logs.csv": csv("line", "a"), "Log.csv": csv("id,old_text", "1,a") });
  const messages = async (options?) => (await t.check(options)).diagnostics.map(({ message }) => message.split(",")[0]);
  expect(await messages()).toEqual(["Log.old has @ignore", "Logs has @@ignore", "Logs has @@ignore"]);
  for (const file of ["Logs.csv", "old_logs.csv"]) rmSync(path.join(t.dir, file));
  t.config({ models: { Log: { columns: { old_text: false } } } });
  expect([await messages(), await messages({ only: ["Logs"] })]).toEqual([[], ["Logs has @@ignore"]]);
  t.config({ models: { Logs: {} } });
  expect(await messages()).toEqual(["Logs has @@ignore"]);
});

test("a schema without models offers no empty list of them", async () => {
  const t = await project({ models: "" });
  const named = helpsOf(await t.check({ only: ["User"] }));
  t.config({ models: { User: {} } });
  expect([...named, ...helpsOf(await t.check())]).toEqual([
    expect.stringMatching(/^add the model/),
    expect.stringMatching(/add the model/),
  ]);
});

withEachWriter(
  (it) => {
    it("a column that the database computes is to be left out", async (t) => {
      await t.alter('ALTER TABLE "Square" DROP COLUMN "area"');
      const kind = t.provider === "sqlite" ? "VIRTUAL" : "STORED";
      await t.alter(`ALTER TABLE "Square" ADD COLUMN "area" integer GENERATED ALWAYS AS ("side" * "side") ${kind}`);
      for (const side of [3, 4]) {
        t.write({ "Square.csv": csv("id,side,area", `1,${side},${side * side}`) });
        t.config({});
        expect(helpsOf(await t.seed())).toEqual([expect.stringMatching(/^the database computes this column/)]);
        t.config({ models: { Square: { columns: { area: false } } } });
        await t.applies();
        expect(await t.rows("square", "area")).toEqual([[side * side]]);
      }
    });

    it("two keys that only the collation equates are both named", async (t) => {
      if (t.provider === "postgresql") await t.alter('CREATE UNIQUE INDEX folded ON "Hue" (lower("name"))');
      if (t.provider === "sqlite") await t.alter('CREATE UNIQUE INDEX folded ON "Hue" ("name" COLLATE NOCASE)');
      for (const _ of ["into an empty table", "with the first one stored"]) {
        t.write({ "Hue.csv": csv("name", "red", "blue", "Red") });
        expect(helpsOf(await t.seed())).toEqual([
          expect.stringMatching(/takes name "red" at \S*Hue.csv:2 for the same/),
        ]);
        t.write({ "Hue.csv": csv("name", "red", "blue") });
        await t.applies();
      }
    });
  },
  { models: "model Square {\n  id Int @id\n  side Int\n  area Int?\n}\n\nmodel Hue {\n  name String @id\n}\n" },
);
