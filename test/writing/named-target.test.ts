import { withoutPasswords } from "@seedbed/runtime/diagnostics/wording.ts";
import { nameInUrl } from "@seedbed/runtime/project/database-name.ts";
import { expect, test } from "vitest";
import { csv, onEachDatabase, project } from "../support/sandbox.ts";

const countries = csv("code,name", "DE,Germany");
const naming = ({ name }) => expect.stringMatching(new RegExp(`^Database: .*${name}`));

const adapters = {
  sqlite: 'new (await import("@prisma/adapter-libsql")).PrismaLibSql({ url })',
  postgresql: 'new (await import("@prisma/adapter-pg")).PrismaPg({ connectionString: url })',
  mysql: 'new (await import("@prisma/adapter-mariadb")).PrismaMariaDb(url)',
};

onEachDatabase((it, { provider }) => {
  it(
    "each command that opens a database names it first, and keeps that from output for a program",
    async (t) => {
      t.write({ "Country.csv": countries });
      t.writeProject({ "in/Country.csv": countries });
      for (const args of [["plan"], ["apply"], ["import", "-i", "in"], ["export", "Country", "--out", "out"]])
        expect(t.seedbed(...args)).toMatchObject({ status: 0, stdout: naming(t) });
      expect(t.seedbed("export", "Country", "--out", "-")).toMatchObject({
        stdout: expect.stringMatching(/^code,name/),
        stderr: naming(t),
      });
      const { stdout, stderr } = t.seedbed("plan", "--format", "json");
      expect([JSON.parse(stdout).ok, stderr]).toEqual([true, naming(t)]);
    },
    "sqlite",
  );

  it("the config's client is asked where it leads, since it may not use the URL", async (t) => {
    const other = await t.database();
    t.write({ "Country.csv": countries });
    t.config(`{ async client() {
      const url = ${JSON.stringify(other.url)};
      const { PrismaClient } = await import("../../generated/client/client");
      return new PrismaClient({ adapter: ${adapters[provider]} });
    } }`);
    const result = t.seedbed("apply");
    expect(result).toMatchObject({ status: 0, stdout: naming(other) });
    expect(result.text).not.toContain(t.name);
  });

  it(
    "a run that fails has named its database too",
    async (t) => {
      await t.db.country.create({ data: { code: "FR", name: "France" } });
      t.write({ "Country.csv": countries });
      t.config('{ models: { Country: { mode: "sync" } } }');
      const refused = t.seedbed("apply");
      expect([refused.stdout, refused.stdout]).toEqual([naming(t), expect.stringContaining("data-loss")]);
      t.write({ "Country.csv": "cod\nDE" });
      expect(t.seedbed("apply")).toMatchObject({ status: 1, stdout: naming(t) });
    },
    "sqlite",
  );

  it(
    "--config gives every command another schema and database, by paths that start at that config",
    async (t) => {
      const other = await t.database();
      t.write({ "Country.csv": countries });
      t.writeProject({
        "prisma.config.ts": 'export default { schema: "nowhere.prisma" };',
        "ci/test.config.ts": `export default { schema: "../prisma/schema.prisma", datasource: { url: "${other.url}" } };`,
        "ci/near.config.ts":
          'export default { schema: "../prisma/schema.prisma", datasource: { url: "file:near.db" } };',
        "in/Country.csv": countries,
      });
      const commands = [
        ["check"],
        ["plan"],
        ["apply"],
        ["export", "--out", "out"],
        ["find", "de"],
        ["graph"],
        ["init", "City"],
      ];
      for (const args of commands)
        expect(t.seedbed(...args, "--config", "ci/test.config.ts")).toMatchObject({ status: 0 });
      expect(t.seedbed("import", "-i", "in", "--prisma-config", "ci/test.config").stdout).toEqual(naming(other));
      expect(t.seedbed("import", "-i", "in", "--config", "ci/test.config.ts").stdout).toContain("--prisma-config");
      expect([await t.db.country.count(), await other.db.country.count()]).toEqual([0, 1]);
      expect(t.seedbed("plan", "--config", "ci/near.config.ts").stdout).toContain("no database at ci/near.db");
    },
    "sqlite",
  );
});

test("a --config that names no file is an error, and never stands for the usual config", async () => {
  const t = await project();
  for (const args of [["apply"], ["check", "--watch"], ["init"], ["lsp"]]) {
    expect(t.seedbed(...args, "--config", "typo.ts")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("there is no Prisma config at typo.ts"),
    });
  }
  expect(t.seedbed("apply", "--config", "package.json").stdout).toContain("no JavaScript or TypeScript module");
});

test.each([
  [
    "postgresql://me:hunter2@db.test:5433/shop?schema=app&password=a@hunter2",
    "postgresql://db.test:5433/shop?schema=app",
  ],
  ["postgresql://me:hunter2@/shop?host=/run/postgresql", "postgresql:///shop?host=/run/postgresql"],
  ["mysql://me:hunter2@@db.test/shop?ssl-password=hunter2", "mysql://db.test/shop"],
  ["libsql://shop.db.test?authToken=hunter2", "libsql://shop.db.test"],
  ["postgresql://me@db.test", undefined],
  ["mysql://me:12/hunter2@db.test/shop", undefined],
  ["libsql://me:12?hunter2@db.test", undefined],
  ["sqlserver://db.test;database=shop;password=hunter2", undefined],
])("%s is named %s", (url, name) => {
  expect(nameInUrl(url, url.startsWith("libsql") ? "sqlite" : "postgresql", ["."])).toBe(name);
});

test.each(["ssl-password", "passphrase", "password1", "client_secret"])("a URL is shown without its %s", (name) => {
  expect(withoutPasswords(`mysql://db.test/shop?${name}=hunter2&a=1`)).toBe(`mysql://db.test/shop?${name}=***&a=1`);
});
