import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { csv, numbered, onEachDatabase, places, sandbox } from "../support/sandbox.ts";

const file = "plans/next.json";
const saves = (t, ...flags) => expect(t.json("plan", "--out", file, ...flags).diagnostics).toEqual([]);
const applied = (t, ...flags) => t.json("apply", "--plan", file, ...flags);
const stale = (text) => ({ status: 1, diagnostics: [{ code: "stale-plan", message: expect.stringContaining(text) }] });

onEachDatabase((it, { provider }) => {
  it("applies a saved plan with its sets and deletes, though the files' rows have moved", async (t) => {
    await t.db.country.createMany({ data: ["AA", "BB", "CC"].map((code) => ({ code, name: `Old ${code}` })) });
    t.write({
      "Country.csv": csv("code,name", "BB,Old AA", "AA,Old BB"),
      "Label.csv": csv("name", "left out"),
      "dev/City.csv": csv("name,country.code", "One,AA", "Two,BB"),
    });
    t.config('{ models: { Country: { mode: "sync", key: ["name"] } } }');
    saves(t, "--set", "dev", "--only", "Country,City");
    t.write({ "dev/City.csv": csv("country.code,name", "BB,Two", "AA,One") });
    expect(applied(t).status).toBe(0);
    expect(await t.rows("country", "code name cities.name")).toEqual([
      ["AA", "Old BB", ["One"]],
      ["BB", "Old AA", ["Two"]],
    ]);
    expect(await t.rows("label", "name")).toEqual([]);
  });

  it("says what differs from a saved plan, and writes nothing", async (t) => {
    const others = numbered(1200, (i) => `n${i},`);
    const old = await t.db.notice.create({ data: { message: "last", topic: "old" } });
    t.write({ "Notice.csv": csv("message,topic", others, "last,new") });
    t.config('{ models: { Notice: { mode: "sync", key: ["message"] } } }');
    saves(t);

    await t.db.notice.update({ where: { id: old.id }, data: { topic: "edited" } });
    expect(applied(t)).toMatchObject(stale('topic "edited" -> "new", but the plan has topic "old" -> "new"'));
    await t.db.notice.update({ where: { id: old.id }, data: { topic: "new" } });
    expect(applied(t)).toMatchObject(
      stale('the plan would update Notice message "last", which apply would no longer do'),
    );
    await t.db.notice.update({ where: { id: old.id }, data: { topic: "old" } });
    await t.db.notice.create({ data: { message: "the app's" } });
    expect(applied(t, "--accept-data-loss")).toMatchObject(stale(`apply would delete Notice message "the app's"`));
    expect(await t.db.notice.count()).toBe(2);
  });

  it("ties a plan to its database, also under the config's own client", async (t) => {
    const other = await t.database();
    t.write({ "Label.csv": csv("name", "new") });
    saves(t);
    expect(applied(t, "--url", other.url)).toMatchObject(stale("the plan is for"));

    const [adapter, from, options] = {
      sqlite: ["PrismaLibSql", "libsql", "{ url: process.env.OWN_URL }"],
      postgresql: ["PrismaPg", "pg", "{ connectionString: process.env.OWN_URL }"],
      mysql: ["PrismaMariaDb", "mariadb", 'process.env.OWN_URL.replace("mysql:", "mariadb:")'],
    }[provider];
    t.write({
      "seed.config.ts": `import { ${adapter} } from "@prisma/adapter-${from}";
        import { PrismaClient } from "../../generated/client/client";
        export default { client: () => new PrismaClient({ adapter: new ${adapter}(${options}) }) };`,
    });
    const on = (url, ...args) => t.run("seedbed", args, { OWN_URL: url });
    expect(on(t.url, "plan", "--out", file).status).toBe(0);
    expect(on(other.url, "apply", "--plan", file).stdout).toContain("stale-plan: the plan is for");
    expect(on(t.url, "apply", "--plan", file).status).toBe(0);
    expect([await t.rows("label", "name"), await other.rows("label", "name")]).toEqual([[["new"]], []]);
  });

  it("finds a stale plan before the first write when there is no transaction", async (t) => {
    t.write({ "Country.csv": csv("code,name", "DE,Germany"), "Label.csv": csv("name", "one") });
    t.config("{ transaction: false }");
    saves(t);
    t.write({ "Label.csv": csv("name", "two") });
    expect(applied(t)).toMatchObject(stale('apply would insert Label name "two"'));
    expect(await t.db.country.count()).toBe(0);
    t.write({ "Label.csv": csv("name", "one") });
    expect(applied(t).status).toBe(0);
  });

  it(
    "tells schemas apart, and not the spellings of one URL",
    async (t) => {
      t.write({ "Label.csv": csv("name", "new") });
      saves(t);
      expect(applied(t, "--url", `${t.url}?schema=tenant`)).toMatchObject(stale("schema tenant"));
      expect(applied(t, "--url", `${t.url.replace("postgresql:", "postgres:")}?schema=public`).status).toBe(0);
    },
    "postgresql",
  );
});

test("counts secret, generated and clock values by their field alone", async () => {
  const t = await sandbox();
  const club = await t.db.club.create({ data: { name: "owls" } });
  await t.db.reader.create({ data: { email: "ann", password: "stored-sesame", clubId: club.id } });
  await t.db.notice.create({ data: { message: "token", topic: "earlier-sesame" } });
  const write = (password, at) =>
    t.write({
      "Reader.csv": csv("email,club,password", `ann,owls,${password}`),
      "Specimen.csv": csv("id,at,text", `1,${at},${"long ".repeat(500)}text`),
      "seed.config.ts": `import { env } from "../../generated/seeds";
        export default { models: {
          Notice: { key: ["message"], rows: [{ message: "token", topic: env("TOKEN") }] },
          Specimen: { insertValues: { float: () => Math.random(), json: { pin: env("PIN") } } },
        } };`,
    });
  write("file-sesame", "now+1d");
  expect(t.run("seedbed", ["plan", "--out", file], { TOKEN: "env-sesame", PIN: "zq" }).status).toBe(0);
  expect(t.read(file)).not.toMatch(/sesame|zq/);
  expect(t.read(file)).not.toContain(createHash("sha256").update("file-sesame").digest("hex"));
  expect(t.read(file).length).toBeLessThan(1500);

  write("another", "now+2d");
  expect(t.run("seedbed", ["apply", "--plan", file], { TOKEN: "next-token", PIN: "xy" }).status).toBe(0);
  expect(await t.rows("notice", "topic")).toEqual([["next-token"]]);
});

test("is stale once a key from env() names another stored row", async () => {
  const t = await sandbox();
  await t.db.notice.createMany({ data: ["ann", "bob"].map((message) => ({ message, topic: "old" })) });
  t.write({
    "seed.config.ts": `import { env } from "../../generated/seeds";
      export default { models: { Notice: { key: ["message"], rows: [{ message: env("WHO"), topic: "new" }] } } };`,
  });
  expect(t.run("seedbed", ["plan", "--out", file], { WHO: "ann" }).status).toBe(0);
  expect(t.run("seedbed", ["apply", "--plan", file], { WHO: "bob" }).text).toContain("stale-plan");
  expect(t.run("seedbed", ["apply", "--plan", file], { WHO: "ann" }).status).toBe(0);
  expect(await t.rows("notice", "message topic")).toEqual([
    ["ann", "new"],
    ["bob", "old"],
  ]);
});

test("lists a delete with a secret key by its id, and a long new value whole on request", async () => {
  const t = await sandbox();
  await t.db.notice.create({ data: { id: 7, message: "sesame" } });
  const topic = "😀".repeat(50);
  t.write({
    "seed.config.ts": `import { env } from "../../generated/seeds";
      const rows = [{ message: env("WHO"), topic: "${topic}" }];
      export default { models: { Notice: { mode: "sync", key: ["message"], rows } } };`,
  });
  const listed = (...flags) => t.run("seedbed", ["plan", ...flags], { WHO: "ann" }).stdout;
  expect(listed()).toMatch(/topic "(😀){38}…".*- delete Notice message "\(hidden\)", id "7"/s);
  expect(listed("--verbose")).toContain(`topic "${topic}"`);
});

test("is stale once a long text, an insertValues or the selection differs", async () => {
  const t = await sandbox();
  const write = (ending, int) => {
    t.write({ "Specimen.csv": csv("id,text", `1,${"long ".repeat(500)}${ending}`), "dev/Label.csv": csv("name", "a") });
    t.config(`{ models: { Specimen: { insertValues: { int: ${int} } } } }`);
  };
  write("one", 1);
  saves(t);
  expect(applied(t, "--set", "dev")).toMatchObject(stale("the plan was made without --set"));
  write("two", 1);
  expect(applied(t)).toMatchObject(stale("but the plan has a text that only starts alike"));
  write("one", 2);
  expect(applied(t)).toMatchObject(stale('with int "2", but the plan has int "1"'));
});

test("saves no plan that fails, and refuses a file that is no plan", async () => {
  const t = await sandbox();
  t.write({ "City.csv": csv("name,country", "Nowhere,XX") });
  expect(t.json("plan", "--out", file).status).toBe(1);
  expect(existsSync(`${t.root}/${file}`)).toBe(false);

  t.write({ "City.csv": csv("name,country") });
  expect(places(t.json("plan", "--out", "prisma"))).toEqual(["setup-error"]);
  expect(applied(t).diagnostics[0].message).toContain("cannot be read");
  for (const [text, message] of [
    ["{", "is not a saved plan"],
    ['{"format":1,"set":[],"only":[],"targets":[{"database":"x","changes":[{}]}]}', "is not a saved plan"],
    ['{"format":2}', "from a later release"],
  ]) {
    t.writeProject({ [file]: text });
    expect(applied(t).diagnostics).toMatchObject([{ code: "setup-error", message: expect.stringContaining(message) }]);
  }
});
