import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { freePort } from "../support/ports.ts";
import { csv, onEachDatabase, project } from "../support/sandbox.ts";

const countries = csv("code,name", "DE,Germany");

onEachDatabase((it, { provider }) => {
  it(
    "runs from prisma db seed, with no code of the user's",
    async (t) => {
      t.write({ "Country.csv": countries });
      expect(t.run("prisma", ["db", "seed"])).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/Model +Inserted +Updated +Unchanged\nCountry +1 +0 +0/),
      });
      expect(await t.rows("country", "name")).toEqual([["Germany"]]);
    },
    "sqlite",
  );

  it("gives several targets identical rows, and goes on past one that is down", async (t) => {
    const other = await t.database();
    const down =
      provider === "sqlite"
        ? "file:typo.db"
        : Object.assign(new URL(t.url), { hostname: "127.0.0.1", port: await freePort(), password: "open-sesame" })
            .href;
    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,1"), "Token.csv": csv("name", "a") });
    const { status, stdout, stderr } = t.seedbed(
      "apply",
      "--verbose",
      "--format",
      "json",
      ...[t.url, down, other.url].flatMap((url) => ["--url", url]),
    );
    const report = JSON.parse(stdout);
    expect([status, report.targets.map(({ ok }) => ok), report.models[0].inserted]).toEqual([
      1,
      [true, false, true],
      2,
    ]);
    expect(report.diagnostics).toMatchObject([
      { code: "database-error", message: expect.stringMatching(/no (connection to the )?database/) },
    ]);
    expect(stdout + stderr).not.toContain("sesame");
    expect(stderr).toMatch(/\d ms {2}.*INSERT INTO/);
    expect(existsSync(path.join(t.root, "typo.db"))).toBe(false);
    for (const model of ["book", "token"])
      expect(await other.db[model].findMany()).toEqual(await t.db[model].findMany());
    expect(await other.db.token.count()).toBe(1);
  });

  it(
    "gives every target the NULL that an insertValues function gave for the first",
    async (t) => {
      const other = await t.database();
      t.write({ "City.csv": csv("name,country", "Ulm,DE"), "Country.csv": countries });
      t.config("{ models: { City: { insertValues: { population: ((left) => () => left.shift())([null, 5]) } } } }");
      expect(t.seedbed("apply", "--url", t.url, "--url", other.url).status).toBe(0);
      expect(await other.db.city.findMany()).toMatchObject([{ population: null }]);
    },
    "sqlite",
  );

  it(
    "uses the config's client, and keeps what that prints out of the JSON",
    async (t) => {
      t.write({ "Country.csv": countries });
      t.config(`{ async client({ url }) {
      console.log("connecting");
      const { PrismaClient } = await import("../../generated/client/client");
      const { PrismaLibSql } = await import("@prisma/adapter-libsql");
      return new PrismaClient({ adapter: new PrismaLibSql({ url }) });
    } }`);
      expect(t.json("apply")).toMatchObject({ status: 0, models: [{ inserted: 1 }] });
    },
    "sqlite",
  );

  it(
    "asks for a URL when there is none, and does not guess past a broken prisma.config.ts",
    async (t) => {
      t.write({ "Country.csv": countries });
      expect(t.run("seedbed", ["apply"], { DATABASE_URL: undefined })).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("no database URL"),
      });
      t.writeProject({ "prisma.config.ts": 'throw new Error("no vault")' });
      expect(t.seedbed("apply")).toMatchObject({ status: 1, stdout: expect.stringContaining("no vault") });
      expect(t.seedbed("check").status).toBe(0);
    },
    "sqlite",
  );
});

test("a URL that cannot be parsed gets advice about the URL, without its password", async () => {
  const t = await project({ provider: "postgresql" });
  const { text } = t.seedbed("apply", "--url", "postgresql://me:pa#ss@127.0.0.1/shop");
  expect(text).toContain("percent-encoded");
  expect(text).not.toContain("pa#ss");
});
