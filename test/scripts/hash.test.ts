import { expect, test } from "vitest";
import { checked, csv, places, sandbox, withEachWriter } from "../support/sandbox.ts";

const readers = (...rows) => ({
  "Club.csv": csv("name", "a", "b"),
  "Reader.csv": csv("email,club,password", ...rows),
});

withEachWriter((it) => {
  it("hashes each distinct text once, on insert, and never compares or overwrites it", async (t) => {
    const texts = [];
    const password = async (text) => `${texts.push(text)}:${text.length}`;
    t.config({ models: { Reader: { hash: { password } } } });
    t.write(readers("x@example.com,a,same", "y@example.com,a,same", "z@example.com,a,"));
    expect((await t.plan()).ok && texts).toEqual([]);
    expect((await t.applies()).diagnostics).toEqual([]);
    t.write(readers("x@example.com,b,other", "y@example.com,a,", "z@example.com,a,late"));
    await t.applies({ Reader: { updated: 1, unchanged: 2 } });
    expect([texts, await t.rows("reader", "password")]).toEqual([["same"], [["1:4"], ["1:4"], [null]]]);
  });

  it(
    "holds the column's length against the hash, and not against the text",
    async (t) => {
      t.write({ "Country.csv": csv("code,name", `DE,${"long".repeat(60)}`) });
      t.config({ models: { Country: { hash: { name: () => "x".repeat(41) } } } });
      expect(places(await t.seed())).toEqual(["invalid-value Country.csv:2:4"]);
      t.config({ models: { Country: { hash: { name: (text) => String(text.length) } } } });
      await t.applies();
      expect(await t.rows("country", "name")).toEqual([["240"]]);
    },
    ["postgresql", "mysql"],
  );
});

test("a hashed field is shown nowhere, whatever it is called", async () => {
  const t = await sandbox();
  const throwing = (text) => Promise.reject(new Error(`cannot hash ${text}`));
  t.config({ models: { Book: { hash: { note: throwing } } } });
  t.write({ "Book.csv": csv("isbn,title,price,note", "1,One,1,made-up-text") });
  const reports = [await t.plan(), await t.seed()];
  t.write({ "Book.csv": csv("isbn,title,price,note", "1,One,much,made-up-text") });
  reports.push(await t.check());
  expect(reports.map((report) => places(report))).toEqual([
    [],
    ["hook-error Book.csv:2:9"],
    ["invalid-value Book.csv:2:7"],
  ]);
  expect(JSON.stringify(reports)).not.toContain("made-up-text");
});

test("a hash must be text", async () => {
  const t = await sandbox();
  t.write(readers("x@example.com,a,one"));
  for (const result of [undefined, null, Buffer.from("x")]) {
    t.config({ models: { Reader: { hash: { password: () => result } } } });
    expect(places(await t.seed())).toEqual(["hook-error Reader.csv:2:17"]);
  }
});

test("insertValues are hashed, and a default is not", async () => {
  const models = `model Account {
    name String @id
    pin  String @default("")
    code String
  }`;
  const t = await sandbox({ models });
  const hashed = (text) => `#${text}`;
  t.config({ models: { Account: { hash: { pin: hashed, code: hashed }, insertValues: { code: "c" } } } });
  t.write({ "Account.csv": csv("name,pin", "a,", "b,1") });
  await t.applies();
  expect((await t.rows("account", "name pin code")).map(String)).toEqual(["a,,#c", "b,#1,#c"]);
});

test("a hashed field is no key, and cannot be updated", async () => {
  const hash = { name: String };
  const labels = { "Label.csv": csv("name", "a") };
  expect(places(await checked(labels, { models: { Label: { hash } } }))).toEqual(["no-key Label.csv:1:1"]);
  for (const more of [{ key: ["name"] }, { updateValues: { name: "b" } }, { hash: { id: String } }]) {
    const { diagnostics } = await checked(labels, { models: { Label: { hash, ...more } } });
    expect(diagnostics.map(({ code }) => code)).toEqual(["invalid-config"]);
  }
});

test("an export does not put hashes where they would be hashed again", async () => {
  const t = await sandbox();
  t.config('{ models: { Reader: { hash: { password: (text) => "#" + text } } } }');
  t.write(readers("x@example.com,a,one"));
  await t.applies();
  expect(places(t.json("export", "Reader", "--out", "prisma/seeds", "--force"))).toEqual(["data-loss"]);
  expect(t.read("prisma/seeds/Reader.csv")).toContain(",one");
  expect(t.json("export", "Reader", "--out", "backup").ok && t.read("backup/Reader.csv")).toContain("#one");
});

test("a process hashes each text once, until the config or what it imports is edited", async () => {
  const t = await sandbox();
  const calls = Object.assign(globalThis, { hashCalls: [] }).hashCalls;
  const passwords = (mark) => `export const hash = (text) => "${mark}" + globalThis.hashCalls.push(text);`;
  t.write({
    ...readers("x@example.com,a,one"),
    "../passwords.js": passwords("#"),
    "seed.config.ts": `import { hash } from "../passwords.js";
      export default { models: { Reader: { hash: { password: (text) => hash(text) } } } };`,
  });
  await t.reset();
  await t.reset();
  await t.generated.fixtures(t.db, { dir: t.dir }).Reader.create({ password: "one" });
  expect([calls, await t.rows("reader", "password")]).toEqual([["one"], [["#1"], ["#1"]]]);
  t.write({ "../passwords.js": passwords("$") });
  await t.reset();
  expect(await t.rows("reader", "password")).toEqual([["$2"]]);
});
