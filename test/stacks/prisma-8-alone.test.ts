// A project that has only Prisma 8, with tables that its own CLI has made. It needs Node 22.18 or later.
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { outsideFolder, timeout } from "../install/outside.ts";
import { prisma8Client } from "../support/prisma-8.ts";
import { prisma8Packages } from "../support/prisma-8-packages.mjs";
import { prisma8Config } from "../support/projects.ts";
import { createDatabase } from "../support/servers.ts";
import { csv } from "../support/text.ts";

const app = outsideFolder();
const kept = (name) => readFileSync(new URL(`../schemas/prisma-8/${name}`, import.meta.url), "utf8");
const read = (file) => readFileSync(path.join(app.root, file), "utf8");
const write = (files) =>
  app.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/prisma/seeds/${name}`, text])));
const succeeds = (command) => app.succeeds(command, { DATABASE_URL: database.url });
const fail = () => Promise.reject(new Error("undo"));

let database;
let db;
let seeds;
let emitted;

const files = {
  "User.csv": csv(
    "email,role,roles,priority,mood,address,addresses",
    'ann@example.com,ADMIN,ADMIN|MEMBER,High,sad,"{""street"":""Elm""}",[]',
    "bob@example.com,,,,,,[]",
  ),
  "Profile.csv": csv("user", "ann@example.com"),
  "Team.csv": csv("name", "core"),
  "Membership.csv": csv("user,team", "ann@example.com,core"),
  "Task.csv": csv("title,type,severity,owner", "crash,bug,high,ann@example.com", "search,feature,,"),
  "Feature.csv": csv("task,votes", "search,3"),
  "Tag.csv": csv("name", "a", "b"),
  "Note.csv": csv("$label,text,tags", "first,Hello,a|b"),
  "billing_Tag.csv": csv("code", "vat"),
  "Invoice.csv": csv("id,user", "7,bob@example.com"),
  "Specimen.csv": csv(
    "id,safe,huge,single,exact,code,plain,local,zoned,lasts,host,numbers,search",
    `1,9007199254740991,${"9".repeat(40)},0.1,0.1234567890123456789012345678901234,ab,"{""b"":1}",2024-02-29T10:00:00Z,09:30Z,P1DT2H,10.0.0.1,1|2,cat`,
  ),
};

beforeAll(async () => {
  const dependencies = {
    ...prisma8Packages.dependencies,
    "prisma-seedbed": `file:${app.tarball}`,
    typescript: "5.9.3",
    "@types/node": "20.19.43",
  };
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, target: "es2022", module: "nodenext" };
  database = await createDatabase("postgresql", { statements: [], names: [] });
  // Each connection starts in another zone than UTC. Prisma 8 does not create an external table.
  await database.query(`ALTER DATABASE ${database.name} SET timezone = 'Asia/Tokyo'`);
  await database.query('CREATE TABLE "AuditLog" (id int4 PRIMARY KEY); INSERT INTO "AuditLog" VALUES (1)');
  app.write({
    "package.json": JSON.stringify({ type: "module", ...prisma8Packages, dependencies }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "prisma.config.ts": prisma8Config('"src/prisma/contract.prisma"'),
    "src/prisma/contract.prisma": kept("contract.prisma"),
  });
  await app.succeeds("npm install --ignore-scripts && seedbed init");
  await succeeds("npm run contract:emit");
  emitted = read("src/prisma/contract.json");
  await succeeds("seedbed init --ledger && npm run contract:emit && prisma db init");
  db = prisma8Client(app.root, database.url, {}, "src/prisma/contract.json");
  seeds = app.require("./src/generated/seeds/index.ts");
}, timeout);

beforeEach(async () => {
  write({ ...files, "seed.config.ts": "export default {};" });
  await seeds.reset(db);
});

afterAll(async () => {
  await db?.close();
  await database?.drop();
});

test("Prisma 8 emits the contract that the other tests read, and no Prisma 7 is installed", () => {
  expect(JSON.parse(emitted)).toEqual(JSON.parse(kept("contract.json")));
  expect(() => app.require("@prisma/client/package.json")).toThrow();
});

test("Prisma 8's client reads what the files say, and a second run writes nothing", { timeout }, async () => {
  const { User, Team, Task, Specimen } = db.orm.public;
  const { BigNumber } = app.require("bignumber.js");
  expect(await User.where({ email: "ann@example.com" }).include("teams").include("profile").first()).toMatchObject({
    id: expect.stringMatching(/^.{14}7/),
    role: "admin",
    roles: ["admin", "member"],
    priority: 10,
    mood: "so sad",
    address: { street: "Elm" },
    teams: [{ name: "core" }],
    profile: { id: expect.stringMatching(/^[0-9A-Z]{26}$/) },
  });
  expect(await User.where({ email: "bob@example.com" }).first()).toMatchObject({
    role: "member",
    roles: [],
    priority: 1,
  });
  expect((await Team.first()).ticket).toMatch(/^3[0-9A-Za-z]{26}$/);
  expect(await Task.orderBy((task) => task.title.asc()).all()).toMatchObject([{ severity: "high" }, { votes: 3 }]);
  expect(await Specimen.first()).toMatchObject({
    safe: Number.MAX_SAFE_INTEGER,
    big: 9007199254740993n,
    huge: BigInt("9".repeat(40)),
    exact: new BigNumber("0.1234567890123456789012345678901234"),
    price: new BigNumber("1.5"),
    bytes: new Uint8Array([0, 255]),
    plain: { b: 1 },
    json: { a: [1] },
    local: new Date("2024-02-29T10:00:00Z"),
    precise: "2024-01-02T03:04:05.123456Z",
    day: "2024-02-29",
    time: "09:30:00",
    lasts: "P1DT2H",
    tags: ["a", "b"],
    numbers: [1, 2],
    search: "'cat'",
  });
  expect((await db.orm.billing.Invoice.create({ userId: (await User.first()).id })).id).toBe(8);
  const others =
    'SELECT (SELECT count(*) FROM "_NoteToTag"), (SELECT code FROM billing."Tag"), count(*) FROM "AuditLog"';
  expect(await database.query(others)).toEqual([["2", "vat", "1"]]);
  await succeeds("seedbed plan --exit-code");
});

test("the ledger keeps an edit, a saved plan is applied, and an export loads as it is", { timeout }, async () => {
  await db.orm.public.Note.where({ text: "Hello" }).updateFirst({ text: "Edited" });
  write({ "Tag.csv": csv("name,$was", "a,", "c,b"), "Note.csv": csv("$label,text,tags", "first,Hello,a|c") });
  await succeeds("seedbed plan --out plan.json && npm run db:seed -- --plan plan.json");
  expect(
    await database.query('SELECT text, name, "B" FROM "Note", "Tag" JOIN "_NoteToTag" ON "B" = id ORDER BY 2'),
  ).toEqual([
    ["Edited", "a", 1],
    ["Edited", "c", 2],
  ]);
  await succeeds(`seedbed export User --where '{"tasks":{"some":{"type":"bug"}}}' --out some`);
  expect(read("some/User.csv").match(/\w+(?=@example)/g)).toEqual(["ann"]);
  await succeeds(
    "seedbed export --out all && seedbed reset --dir all --accept-data-loss && seedbed export --out again",
  );
  expect((await seeds.reset(db)).diagnostics).toMatchObject([
    { code: "kept-table", message: "reset does not empty AuditLog, which is external or observed in the contract" },
  ]);
  await succeeds("diff -r all again && grep -q Edited all/Note.csv");
});

test("a config is typed, its hooks get the transaction, and its where narrows sync", { timeout }, async () => {
  await database.query(`INSERT INTO "Tag" (name) VALUES ('old'), ('app-own')`);
  write({
    "seed.config.ts": `import { defineSeeds } from "../../generated/seeds/index.js";
      export default defineSeeds({
        models: {
          Tag: {
            mode: "sync",
            where: { name: { not: { startsWith: "app-" } } },
            async onEnd({ prisma }) {
              await prisma.orm.billing.Tag.create({ code: \`\${(await prisma.orm.public.Tag.all()).length} tags\` });
            },
          },
        },
      });`,
  });
  await succeeds("tsc && seedbed apply --accept-data-loss");
  expect((await database.query('SELECT name FROM "Tag" ORDER BY 1')).flat()).toEqual(["a", "app-own", "b"]);
  expect((await db.orm.billing.Tag.all()).map(({ code }) => code)).toEqual(["vat", expect.stringMatching(/^\d tags$/)]);
});

test("a run in the caller's transaction undoes only its own work when the database refuses a row", async () => {
  write({ "Tag.csv": csv("name", "a", "b", "new"), "User.csv": `${files["User.csv"]}cy@example.com,,,,,{},[]\n` });
  await db.transaction(async (tx) => {
    await tx.orm.public.Tag.create({ name: "mine" });
    const { report } = await seeds.seed(tx).catch((error) => error);
    expect(report.diagnostics).toMatchObject([
      { code: "database-error", line: 4, message: expect.stringContaining("users_address_shape") },
    ]);
  });
  expect((await database.query('SELECT name FROM "Tag" ORDER BY 1')).flat()).toEqual(["a", "b", "mine"]);
});

test("a missing table is reported with Prisma 8's commands, by a run and by fixtures", async () => {
  const empty = await createDatabase("postgresql", { statements: [], names: [] });
  const other = prisma8Client(app.root, empty.url, {}, "src/prisma/contract.json");
  try {
    await expect(seeds.seed(other)).rejects.toThrow("with prisma db migrate");
    await expect(seeds.fixtures(other).Tag.get("a")).rejects.toThrow("with prisma db migrate");
  } finally {
    await other.close();
    await empty.drop();
  }
});

test("fixtures get, create and clean up, also at once in a transaction", async () => {
  const fx = seeds.fixtures(db);
  const ann = await fx.User.get("ann@example.com");
  expect(ann).toMatchObject({ role: "ADMIN", createdAt: expect.any(Date) });
  const [task, invoice] = await Promise.all([fx.Task.create({ owner: ann }), fx.Invoice.create()]);
  expect([task.ownerId, invoice.id, (await db.orm.public.User.all()).length]).toEqual([ann.id, 8, 3]);
  expect([task.type, task.severity]).toEqual(["bug", expect.any(String)]);
  const features = [fx.Task.create({ type: "feature" }), fx.Feature.create(), fx.Task.create({ feature: {} })];
  for (const { id } of await Promise.all(features))
    expect(await db.orm.public.Task.where({ id }).first()).toMatchObject({ type: "feature", votes: 1 });
  await expect(fx.Feature.create({ task })).rejects.toThrow('a Feature needs a Task whose type is "feature"');
  await fx.cleanup();
  const counts = 'SELECT (SELECT count(*) FROM users), count(*) FROM "Task"';
  expect(await database.query(counts)).toEqual([["2", "2"]]);

  await db.transaction((tx) => Promise.all([1, 2, 3].map(() => seeds.fixtures(tx).Task.create())));
  expect(await database.query(counts)).toEqual([["2", "5"]]);
});

test("fixtures take the values that Prisma 8's client gives", async () => {
  const { id: _, ...row } = await db.orm.public.Specimen.first();
  const { id } = await seeds.fixtures(db).Specimen.create(row);
  expect(await db.orm.public.Specimen.where({ id }).first()).toEqual({ ...row, id });
});

test("the command line follows the search path in the unbound namespace, and warns of no signature", async () => {
  const other = await createDatabase("postgresql", { statements: [], names: [] });
  const capabilities = /^capabilities \{[^}]*\}/m.exec(kept("contract.prisma"))[0];
  const models = "namespace unbound {\n model Setting {\n name String @id\n }\n}";
  app.write({
    "tenant/package.json": '{ "type": "module" }',
    "tenant/prisma.config.ts": prisma8Config('"prisma/contract.prisma"'),
    "tenant/prisma/contract.prisma": `// use prisma-8\n${capabilities}\n${models}\n`,
    "tenant/prisma/seeds/Setting.csv": csv("name", "theme"),
  });
  try {
    await other.query('CREATE SCHEMA acme; CREATE TABLE acme."Setting" (name text PRIMARY KEY)');
    await other.query(`ALTER DATABASE ${other.name} SET search_path = acme`);
    const command = "cd tenant && prisma contract emit >/dev/null 2>&1 && seedbed generate && seedbed apply";
    const { status, text } = await app.shell(command, { DATABASE_URL: other.url });
    expect(status, text).toBe(0);
    expect(text).not.toMatch(/signature/i);
    expect(await other.query('SELECT name FROM acme."Setting"')).toEqual([["theme"]]);
  } finally {
    await other.drop();
  }
});

test("isolate undoes a test, in which the app's transactions and caught errors undo only themselves", async () => {
  const { begin, rollback } = seeds.isolate(db);
  const make = (client, name) => client.orm.public.Tag.create({ name });
  const names = async () => (await db.orm.public.Tag.orderBy((tag) => tag.name.asc()).all()).map(({ name }) => name);
  await begin();
  try {
    await expect(make(db, "a")).rejects.toMatchObject({ sqlState: "23505" });
    await db.transaction(async (tx) => {
      await make(tx, "c");
      await tx.transaction((inner) => make(inner, "x").then(fail)).catch(() => {});
      await tx.transaction((inner) => make(inner, "d").then(() => make(db, "e")));
      await make(db, "f");
    });
    const slowly = db.transaction((tx) => make(tx, "y").then(() => sleep(20).then(fail)));
    await Promise.allSettled([slowly, sleep(5).then(() => make(db, "g"))]);
    await db.orm.public.Note.create({ text: "nested", tags: (tags) => tags.create([{ name: "h" }]) });
    await seeds.fixtures(db).Tag.create({ name: "i" });
    write({ "Tag.csv": csv("name", "a", "b", "j") });
    await seeds.seed(db);
    expect((await names()).join("")).toBe("abcdefghij");
    expect(await database.query('SELECT count(*) FROM "Tag"')).toEqual([["2"]]);
  } finally {
    await rollback();
  }
  await make(db, "after");
  expect(await names()).toEqual(["a", "after", "b"]);
});
