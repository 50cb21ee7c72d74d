// Prisma 8's contract, as far as that needs no Prisma 8. stacks/prisma-8.test.ts sees that it still emits this one.
import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { readContractData } from "../../packages/generator/src/contract/read.ts";
import { newFolder, run, writeFiles } from "../support/projects.ts";
import { csv } from "../support/text.ts";

const textOf = (name) => readFileSync(new URL(`../schemas/prisma-8/${name}`, import.meta.url), "utf8");
const source = textOf("contract.prisma");

function read(edit = (_) => {}, text = source): any {
  const contract = JSON.parse(textOf("contract.json"));
  edit(contract);
  return JSON.parse(JSON.stringify(readContractData(contract, text ? [{ path: "contract.prisma", text }] : [])));
}

const tablesIn = (contract) => contract.storage.namespaces.public.entries.table;

test("each type becomes the one that Prisma 7 has for its column, with its default", () => {
  const { Specimen, User, Team } = read().data.models;
  const brief = ({ columns }) =>
    Object.fromEntries(
      Object.entries<any>(columns).map(([name, { type, native, unsupported, list, ...rest }]) => [
        name,
        [type + (list ? "[]" : rest.optional ? "?" : ""), native, unsupported, rest.default, rest.generated]
          .filter(Boolean)
          .join(" "),
      ]),
    );
  expect(brief(Specimen)).toEqual({
    id: "BigInt autoincrement",
    small: "Int SmallInt 3",
    safe: "BigInt? Int8Number",
    big: "BigInt 9007199254740993",
    huge: "Decimal? Decimal,1000,0",
    single: "Float? Real",
    double: "Float 1.5",
    price: "Decimal Decimal,10,2 1.50",
    exact: "Decimal? Decimal",
    short: "String VarChar,5 a'b",
    code: "String? Char,3",
    flag: "Boolean true",
    bytes: "Bytes AP8=",
    plain: "Json? Json",
    json: 'Json {"a":[1]}',
    at: "DateTime Timestamptz,3 now",
    local: "DateTime?",
    precise: "DateTime Timestamptz 2024-01-02T03:04:05.123456Z",
    day: "DateTime Date 2024-02-29",
    time: "DateTime Time 09:30:00",
    zoned: "DateTime? Timetz",
    lasts: "String interval dbgenerated",
    host: "String? Inet",
    tags: "String[] a,b",
    numbers: "Int[]",
    maybe: "String[]",
    uuid: "String Uuid dbgenerated,gen_random_uuid()",
    search: "String? tsvector",
  });
  expect(brief(User)).toMatchObject({
    id: "String Uuid uuid,7",
    role: "Enum MEMBER",
    roles: "Enum[]",
    priority: "Enum Low",
    addresses: "Json []",
    createdAt: "DateTime Timestamptz,3 now",
  });
  expect(User.columns).toMatchObject({ email: { column: "email_address" }, updatedAt: { updatedAt: true } });
  expect(brief(Team)).toMatchObject({
    id: "String Char,24 cuid,2",
    token: "String nanoid,12",
    ticket: "String Char,27 ksuid",
  });
});

test("relations, links, variants and namespaces become seed models", () => {
  const { data, externalTables } = read();
  const { User, Note, Tag, Task, Feature, Team, Invoice, billing_Tag } = data.models;
  expect(Object.keys(data.models).filter((name) => ["NoteToTag", "Bug", "Membership"].includes(name))).toEqual([
    "Membership",
  ]);
  expect([Note.references.tags.links, Tag.references.notes.links]).toEqual([
    { table: "_NoteToTag", column: "A" },
    { table: "_NoteToTag", column: "B" },
  ]);
  expect(Object.keys(User.references)).toEqual(["profile", "tasks", "invoices"]);
  expect(User.references.profile).toEqual({ model: "Profile", fields: [], references: [], optional: true });
  expect(Task.columns).toMatchObject({ severity: { optional: true }, type: { enum: "Task.type" } });
  expect(Task.columns.severity.requiredFor).toEqual({ discriminator: "type", values: ["bug"] });
  expect(Feature).toMatchObject({ id: ["id"], references: { task: { model: "Task", fields: ["id"] } } });
  expect([Invoice.schema, Invoice.references.user.model, billing_Tag.table]).toEqual(["billing", "User", "Tag"]);
  expect([Team.uniques, externalTables]).toEqual([[["name"]], ["public.AuditLog"]]);
});

test("the source gives back what the contract drops: order, a native enum's names, and Prisma 7's cuid()", () => {
  const [withSource, without] = [read().data, read(undefined, "").data];
  expect(Object.keys(withSource.models.User.columns).slice(0, 3)).toEqual(["id", "email", "alias"]);
  expect(Object.keys(without.models.User.columns).slice(0, 2)).toEqual(["id", "address"]);
  expect(withSource.models.User.uniques).toEqual([["email"], ["alias"]]);
  expect([withSource.enums.Mood[1], without.enums.Mood[1]]).toEqual([
    { name: "sad", stored: "so sad" },
    { name: "so sad", stored: "so sad" },
  ]);
  const older = read(
    undefined,
    'model Team {\n id String @id @default(cuid())\n}\nenum Mood {\n SAD @map("so sad")\n}',
  ).data;
  expect([older.models.Team.columns.id.generated, older.enums.Mood[1].name]).toEqual([["cuid", "1"], "SAD"]);
});

test("a release candidate's contract, which has schemaVersion, reads as the release's does", () => {
  const candidate = (contract) => Object.assign(contract, { schemaVersion: "1", formatVersion: undefined });
  expect(read(candidate)).toEqual(read());
});

test.each(["unbound", "__unbound__"])("a model in the namespace %s has no schema", (id) => {
  const { data, externalTables }: any = readContractData(
    JSON.parse(textOf("contract.json").replaceAll('"public"', `"${id}"`)),
    [],
  );
  expect([data.models.User.schema, data.models.Invoice.schema]).toEqual([undefined, "billing"]);
  expect(externalTables).toEqual(["AuditLog"]);
});

test("a column of the citext extension is a text without case", () => {
  const citext = { codecId: "pg/citext@1", dataType: "citext/citext" };
  const { data } = read((contract) => Object.assign(tablesIn(contract).Note.columns.text, citext));
  expect(data.models.Note.columns.text).toMatchObject({ type: "String", native: ["Citext"] });
});

test("all that Seedbed does not know is named", () => {
  const messagesOf = (edit) => read(edit).map(({ message }) => message);
  expect(
    messagesOf((contract) => {
      tablesIn(contract).Note.columns.text.codecId = "vault/encrypted@1";
      tablesIn(contract).Specimen.columns.small.default.kind = "sequence";
      contract.execution.mutations.defaults.find(({ ref }) => ref.entry === "Profile").onCreate.id = "snowflake";
    }),
  ).toEqual([
    "Note.text has the type vault/encrypted@1, which Seedbed does not know",
    "Profile.id has the generator snowflake, which Seedbed does not know",
    "Specimen.small has a default of the kind sequence, which Seedbed does not know",
  ]);
  expect(messagesOf((contract) => (contract.target = "mysql"))).toEqual([expect.stringContaining("is for mysql")]);
  expect(messagesOf((contract) => (contract.formatVersion = 2))).toEqual([expect.stringContaining("version 2")]);
  expect(messagesOf((contract) => (contract.domain = {}))).toEqual([expect.stringContaining("a form that Seedbed")]);
});

test("init adds the scripts, generate checks the files, and a change makes the output stale", () => {
  const root = newFolder();
  const write = (files) => writeFiles(root, files);
  const seedbed = (...args) => run("seedbed", args, root);
  const orm = { contract: { output: "src/prisma/contract.json", source: { inputs: ["src/prisma/contract.prisma"] } } };
  const scripts = { build: "prisma contract emit && tsc" };
  write({
    "package.json": JSON.stringify({ type: "module", scripts }),
    "prisma.config.ts": `export default { orm: { ...${JSON.stringify(orm)}, db: { connection: process.env.SHOP_URL } } };`,
    "src/prisma/contract.prisma": source,
  });
  expect(seedbed("init").status).toBe(0);
  expect(JSON.parse(readFileSync(`${root}/package.json`, "utf8"))).toEqual({
    type: "module",
    scripts: { build: "prisma contract emit && seedbed generate && tsc", "db:seed": "seedbed apply" },
    seedbed: { discover: "all" },
  });
  expect(seedbed("generate").text).toContain("contract.json is not there\n  help: run prisma contract emit");

  write({
    "src/prisma/contract.json": textOf("contract.json"),
    "src/prisma/seeds/User.csv": csv("email,role,addresses", "a,boss,[]"),
  });
  expect(seedbed("generate")).toMatchObject({
    status: 1,
    text: expect.stringContaining("User.csv:2:3 error invalid-value"),
  });
  write({ "package.json": JSON.stringify({ seedbed: { check: "warn" } }) });
  expect(seedbed("check").text).toMatch(
    /stale-output: the options in package.json have changed.*\n.*run seedbed generate/,
  );
  expect(seedbed("generate")).toMatchObject({
    status: 0,
    text: expect.stringContaining("Generated src/generated/seeds."),
  });

  write({ "src/prisma/seeds/User.csv": csv("email,addresses,teams", "a,[],core") });
  expect(seedbed("check").text).toMatch(/User.teams cannot be given here.*rows of the model Membership/);

  write({ "src/prisma/seeds/User.csv": csv("email,role,addresses", "a,admin,[]") });
  const missing = (text) => {
    write({ "src/prisma/seeds/Task.csv": text });
    return seedbed("check").text.match(/Task.csv:\S+ error missing-value.*/g);
  };
  const required = 'error missing-value: severity is required where type is "bug"';
  expect(missing(csv("title,type", "a,feature", "b,bug"))).toEqual([`Task.csv:3:3 ${required}`]);
  expect(missing(csv("title,type,severity", "a,bug,", "b,feature,"))).toEqual([`Task.csv:2:7 ${required}`]);
  expect(missing(csv("title,type,severity", "a,bug,high", "b,feature,"))).toBeNull();
  const findings = (files) => {
    write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/prisma/seeds/${name}`, text])));
    return seedbed("check").text.match(/\w+\.csv\S* (error|warning) .*/g);
  };
  expect(findings({ "Feature.csv": csv("task,votes", "a,1"), "Bug.csv": csv("title", "c") })).toEqual([
    "Bug.csv error unknown-model: Bug is a variant of Task, and shares its table",
    'Feature.csv:2:1 error invalid-value: a Feature needs a Task whose type is "feature"',
    `Task.csv:3:3 warning suspicious-value: this row's type is "feature", but no row of Feature refers to it`,
  ]);
  rmSync(`${root}/src/prisma/seeds/Bug.csv`);
  const nested = JSON.stringify([{ title: "c", type: "feature", feature: { votes: 2 } }]);
  expect(findings({ "Feature.csv": csv("task,votes", "b,1"), "dev/Task.json": nested })).toBeNull();

  const elsewhere = { DATABASE_URL: "postgresql://127.0.0.1:1/other" };
  expect(run("seedbed", ["plan"], root, elsewhere).text).toContain("db.connection in prisma.config.ts needs SHOP_URL");

  const config = { writer: "client", models: { User: { where: { address: { path: ["zip"], equals: "1" } } } } };
  write({ "src/prisma/seeds/seed.config.ts": `export default ${JSON.stringify(config)};` });
  expect(seedbed("check").text.match(/invalid-config: \S+/g)).toEqual([
    "invalid-config: writer:",
    "invalid-config: models.User.where.address.path",
  ]);

  write({ "src/prisma/contract.prisma": source.replace("votes Int", "votes Int\n  due DateTime?") });
  expect(seedbed("check").text).toMatch(/stale-output: the contract's source has changed.*\n.*prisma contract emit/);

  write({ "src/prisma/contract.json": textOf("contract.json").replaceAll('"alias"', '"nickname"') });
  expect(seedbed("check").text).toContain("stale-output: the contract has changed");
});
