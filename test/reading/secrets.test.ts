import { describe, expect, test } from "vitest";
import { csv, places, project, sandbox } from "../support/sandbox.ts";
import { editorOn } from "../tools/editor.ts";

const models = `
enum Role {
  ADMIN
  MEMBER
}

model User {
  id          Int       @id @default(autoincrement())
  email       String    @unique
  password    String?   @map("pw") @default("sesame-default")
  role        Role?
  pin         Int?      @map("secret_pin")
  rate        Float?    @map("secret_rate")
  level       Role?     @map("secret_level")
  since       DateTime? @map("secret_since")
  credentials Json?     @map("secrets")
  logins      Login[]
}

model ApiKey {
  id    Int    @id @default(autoincrement())
  token String @unique @map("secret")
  name  String
  calls Call[]
}

model Call {
  id     Int    @id
  size   Int?
  bearer String
  apiKey ApiKey @relation(fields: [bearer], references: [token])
}

model Login {
  id     Int  @id
  size   Int?
  userId Int
  user   User @relation(fields: [userId], references: [id])
}
`;

/** Every secret in these tests has one of these in it. */
const secrets = /s[eé]same|4711/i;
const keys = { "ApiKey.csv": csv("token,name", "sesame-one,first") };
const users = { "User.csv": csv("email,pw", "ann,sesame") };
const forUser = (options) => `{ models: { User: ${options} } }`;

async function projectWith(files, config?) {
  const t = await project({ models });
  t.write(files);
  if (config) t.config(config);
  return t;
}

/** The check must find exactly these errors, and tell no secret. */
async function expectDiscreet(files, errors, config?) {
  const report = await (await projectWith(files, config)).check();
  expect(places(report)).toEqual(errors);
  expect(JSON.stringify(report.diagnostics)).not.toMatch(secrets);
  return report.diagnostics;
}

describe("an excerpt", () => {
  test.for([
    ["its field's name", "password"],
    ["its column's name", "pw"],
    ["a loose spelling", "P_W"],
    ["a name that columns renames", "Kennwort", '{ columns: { Kennwort: "password" } }'],
    ["a name that columns leaves out", "Kennwort", "{ columns: { Kennwort: false } }"],
    ["a name that only map knows", "k", "{ map: ({ k, ...row }, emit) => emit({ ...row, password: k }) }"],
  ])("stars a password under %s, and shows the other cells", async ([, header, options]) => {
    const files = { "User.csv": csv(`email,role,${header}`, "ann,BOSS,sesame") };
    const [{ excerpt }] = await expectDiscreet(files, ["invalid-value User.csv:2:5"], options && forUser(options));
    expect(excerpt).toEqual({ before: "ann,", cell: "BOSS", after: ",******" });
  });

  test.for(["pasword", "kennwort"])("stars the cells under %s, which names no field", async (header) => {
    const files = { "User.csv": csv(`email,role,${header}`, "ann,BOSS,sesame") };
    const [first] = await expectDiscreet(files, ["unknown-column User.csv:1:12", "invalid-value User.csv:2:5"]);
    expect(first.excerpt.cell).toBe(header);
  });

  test("stars a password whose header the config gives", async () => {
    const config = forUser('{ csv: { header: ["email", "role", "pw"] } }');
    await expectDiscreet({ "User.csv": csv("ann,BOSS,sesame") }, ["invalid-value User.csv:1:5"], config);
  });

  test("counts columns in the row as it is written", async () => {
    await expectDiscreet({ "User.csv": csv("email,pw,role", "ann,sesame🔑,BOSS") }, ["invalid-value User.csv:2:13"]);
  });

  test.for([
    ["too many cells", csv("email,pw,role", "ann,open,sesame,ADMIN"), "malformed-csv User.csv:2:17"],
    ["too few cells", csv("email,role,pw", "ann,sesame"), "malformed-csv User.csv:2:1"],
    ["a cell that the header lacks", csv("email,role", "ann,ADMIN,sesame"), "malformed-csv User.csv:2:11"],
    ["a quote that is never closed", csv("email,pw", 'ann,"sesame'), "malformed-csv User.csv:2:5"],
    ["text after a quote", csv("email,pw", 'ann,"open" sesame'), "malformed-csv User.csv:2:5"],
    ["a broken first row", csv('ann,"sesame'), "malformed-csv User.csv:1:5"],
    ["no header above it", csv("ann,sesame", "bob,sesame"), "unknown-column User.csv:1:1"],
    ["another encoding", Buffer.from("email,pw\nann,sesame-sésame\n", "latin1"), "invalid-encoding User.csv:2:13"],
  ])("shows nothing of a row with %s", async ([, text, error]) => {
    await expectDiscreet({ "User.csv": text }, [error]);
  });

  test("shows nothing of a row that has slipped into a column with no name", async () => {
    const rows = Array.from({ length: 40 }, (_, i) => `user${i},x,ADMIN,`);
    const text = csv("email,pw,role,", ...rows, "ann,open,sesame,sesame");
    await expectDiscreet({ "User.csv": text }, ["malformed-csv User.csv:42:17"]);
  });

  test("shows nothing of a row above the header", async () => {
    const [warning] = await expectDiscreet({ "User.csv": csv("ann,sesame", "email,pw", "bob,x") }, []);
    expect(warning.code).toBe("skipped-lines");
  });

  test("leaves out a line of the config that has a secret field's name", async () => {
    const config = forUser('{ rows: [{ email: "ann", pin: 4711 }], mode: "upsrt" }');
    await expectDiscreet({}, ["invalid-config seed.config.ts:1:73"], config);
  });
});

describe("a message", () => {
  test.for([
    ["pin", "sesame", "the value is not a whole number"],
    ["pin", '"say ""sesame"" twice"', "the value is not a whole number"],
    ["pin", "4.711", "the value can be read in more than one way"],
    ["rate", "0.47114711471147114711471", "the value will be rounded, because rate is Float"],
    ["level", "ADMIM", "the value is not a value of the enum Role"],
    ["since", "04/07/4711", "the value can be read in more than one way"],
    ["credentials", "sesame", "the value is not JSON"],
    ["credentials", "[47114711471147114711471]", "the JSON number (hidden) would lose digits in Prisma Client"],
    ["password", "@@sesame", "the file (hidden) cannot be read"],
  ])("does not repeat the %s %s, or guess at it", async ([field, cell, expected]) => {
    const config = field === "password" ? forUser("{ externalFiles: true }") : undefined;
    const t = await projectWith({ "User.csv": csv(`email,${field}`, `ann,${cell}`) }, config);
    const { diagnostics } = await t.check();
    expect(diagnostics.map(({ message }) => message)).toEqual([expected]);
    expect(JSON.stringify(diagnostics)).not.toMatch(/sesame|4\.?711|ADMI|"suggestion"/);
  });

  test.for([
    ["a row", '{ rows: [{ email: "ann", pin: "sesame" }] }', "invalid-value seed.config.ts:1:64"],
    ["insertValues", '{ insertValues: { pin: "sesame" } }', "invalid-config seed.config.ts:1:52"],
  ])("does not repeat a value from %s in the config", async ([, options, error]) => {
    await expectDiscreet({}, [error], forUser(options));
  });

  test("takes the row's secrets out of what a transform throws", async () => {
    const config = forUser("{ transform: { password: (text) => BigInt(text) } }");
    const [{ message }] = await expectDiscreet(users, ["hook-error User.csv:2:1"], config);
    expect(message).toContain("Cannot convert (hidden)");
  });
});

describe("a reference", () => {
  test.for(["apiKey", "apiKey.token", "apiKey.secret", "bearer"])(
    "shows neither its key nor a similar one under %s",
    async (header) => {
      const files = { ...keys, "Call.csv": csv(`id,${header}`, "1,sesame-onf") };
      const [{ help }] = await expectDiscreet(files, ["unknown-reference Call.csv:2:3"]);
      expect(help).not.toContain("did you mean");
    },
  );

  test.for([
    ["user.pw", []],
    ["user.kennwort", ["unknown-column Login.csv:1:20"]],
  ])("is starred under %s", async ([header, errors]) => {
    const files = { ...users, "Login.csv": csv(`id,size,user.email,${header}`, "1,big,ann,sesame") };
    await expectDiscreet(files, [...errors, "invalid-value Login.csv:2:3"]);
  });

  test("gets no suggestion from the keys that the database holds", async () => {
    const t = await sandbox({ models });
    await t.db.apiKey.create({ data: { token: "sesame-one", name: "first" } });
    t.write({ "Call.csv": csv("id,apiKey", "1,sesame-onf") });
    const report = await t.seed();
    expect(places(report)).toEqual(["unknown-reference Call.csv:2:3"]);
    expect(JSON.stringify(report)).not.toMatch(secrets);
  });
});

describe("another tool's file", () => {
  const json = (data) => JSON.stringify({ tableName: "User", fields: ["email", "pw", "role"], data });

  test("hides a password in DBSeeder's CSV", async () => {
    const text = csv("email;pw;role", "table: User; action: modify", "ann;sesame;BOSS", "bob;open;sesame;ADMIN");
    await expectDiscreet({ "users.csv": text }, ["invalid-value users.csv:3:12", "malformed-csv users.csv:4:17"]);
  });

  test("hides a password in DBSeeder's JSON", async () => {
    const files = { "users.json": json([{ email: "ann", pw: "sesame", role: "BOSS" }]) };
    await expectDiscreet(files, ["invalid-value users.json:1:96"]);
  });

  test("hides a cell that DBSeeder's reference holds against a secret", async () => {
    const settings = "table: Login; action: modify; references: userId = User(email##pw)";
    const files = { ...users, "logins.csv": csv("id;size;userId", settings, "1;big;ann##sesame", "2;1;sesame") };
    await expectDiscreet(files, ["invalid-value logins.csv:3:3", "invalid-value logins.csv:4:5"]);
  });

  test("hides a password in a csv2db job's input, and in what its script throws", async () => {
    const t = await sandbox({ models });
    const job = { targetTable: "User", primaryKeys: ["email"], columnMappings: { 0: "email", 1: "PW", 2: "role" } };
    t.writeProject({
      "job.json": JSON.stringify({ ...job, scripting: ["job.js"], transform: { PW: { function: "hash" } } }),
      "job.js":
        'function hash(name, row) { if (row.email === "bob") throw new Error("weak: " + row[name]); return 1; }',
      "in.csv": csv("ann,sesame,BOSS,sesame", "bob,sesame,ADMIN", 'cy,"sesame'),
    });
    const report = t.json("import", "--config", "job.json", "--input", "in.csv", "--url", t.url);
    expect(places(report)).toEqual([
      "invalid-value in.csv:1:5",
      "invalid-value in.csv:1:12",
      "hook-error in.csv:2:1",
      "malformed-csv in.csv:3:4",
    ]);
    expect(JSON.stringify(report)).not.toMatch(secrets);
  });
});

describe("a command", () => {
  const files = {
    ...keys,
    "User.csv": csv("email,pw,pin", "ann,sesame,4711"),
    "Call.csv": csv("id,bearer", "1,sesame-one"),
  };

  test.for(["pretty", "json", "github"])("check --format %s shows no secret", async (format) => {
    const t = await projectWith({ "User.csv": csv("email,pw,role", "ann,sesame,BOSS") });
    const { stdout, stderr } = t.seedbed("check", "--format", format);
    expect(stdout + stderr).toContain("BOSS");
    expect(stdout + stderr).not.toMatch(secrets);
  });

  test("plan hides a field by its column's name, and a foreign key to one", async () => {
    const t = await sandbox({ models });
    await t.db.user.create({ data: { email: "ann", password: "sesame-old", pin: 47110 } });
    t.write(files);
    const { changes } = await t.plan();
    const fieldsOf = (name) => changes.find(({ model }) => model === name).fields;
    expect(fieldsOf("User").pin).toEqual({ from: "(hidden)", to: "(hidden)" });
    expect(fieldsOf("Call").bearer).toEqual({ to: "(hidden)" });
    expect(JSON.stringify(changes)).not.toMatch(secrets);
  });

  test("find neither searches nor shows a secret", async () => {
    const t = await projectWith(files);
    const find = (word) => t.seedbed("find", word, "--format", "json").stdout;
    expect(find("sesame")).not.toContain("csv");
    expect(find("first")).toContain("(hidden)");
    expect(find("first")).not.toMatch(secrets);
  });

  test("the editor shows no secret in a hover, and offers none", async () => {
    const editor = await editorOn(await projectWith(files));
    const hovers = [
      await editor.hover("Login.csv", "id,user\n1,a‸nn"),
      await editor.hover("Call.csv", "id,apiKey.name\n1,fi‸rst"),
      await editor.hover("User.csv", "email,p‸w\nann,sesame"),
    ];
    expect(hovers).toEqual(
      ['email: "ann"', 'name: "first"', "User.password"].map((text) => expect.stringContaining(text)),
    );
    expect(hovers.join()).not.toMatch(secrets);
    expect(await editor.labels("Call.csv", "id,bearer\n1,‸")).toEqual([]);
    expect(await editor.labels("Call.csv", "id,apiKey\n1,‸")).toEqual([]);
    const settings = "table: Login; action: modify; references: userId = User(email##pw)";
    expect(await editor.labels("Login.csv", `id;userId\n${settings}\n1;‸`)).toEqual([]);
  });
});
