// PostgreSQL's row-level security, grants and identity columns, as a role that does not own the tables meets them.
import { expect } from "vitest";
import { roleIn } from "../support/roles.ts";
import { csv, places, withEachWriter } from "../support/sandbox.ts";

const secure = (table, ...policies) =>
  [`ALTER TABLE "${table}" ENABLE ROW LEVEL SECURITY`]
    .concat(policies.map((policy, i) => `CREATE POLICY p${i} ON "${table}" ${policy}`))
    .join(";");

const said = ({ diagnostics: [{ message, help }] }) => `${message}; ${help}`;

withEachWriter(
  (it) => {
    it("fails at the row whose update a policy lets through to no row", async (t) => {
      await t.db.country.createMany({ data: ["DE", "FR", "IT"].map((code) => ({ code, name: "Old" })) });
      await t.alter(secure("countries", "FOR SELECT USING (true)", "FOR UPDATE USING (code <> 'FR')"));
      t.write({ "Country.csv": csv("code,name", "DE,Germany", "FR,France", "IT,Italy") });
      const report = await t.seed({}, (await roleIn(t)).client);
      expect([places(report), said(report)]).toEqual([
        ["database-error Country.csv:3:1"],
        expect.stringContaining("row-level security"),
      ]);
      expect(await t.rows("country", "name")).toEqual([["Old"], ["Old"], ["Old"]]);
    });

    it("fails at the row that a policy refuses to insert, and names the policy as the cause", async (t) => {
      await t.alter(secure("Label", "FOR SELECT USING (true)", "FOR INSERT WITH CHECK (name <> 'b')"));
      t.write({ "Label.csv": csv("name", "a", "b", "c") });
      const report = await t.seed({}, (await roleIn(t)).client);
      expect([places(report), said(report)]).toEqual([
        ["database-error Label.csv:3:1"],
        expect.stringMatching(/row-level security.*BYPASSRLS/),
      ]);
      expect(await t.db.label.count()).toBe(0);
    });

    it("does not report a row as inserted that a policy then hides from the next run", async (t) => {
      await t.alter(secure("Notice", "FOR SELECT USING (message <> 'b')", "FOR INSERT WITH CHECK (true)"));
      t.write({ "Notice.csv": csv("message", "a", "b") });
      t.config({ models: { Notice: { key: ["message"] } } });
      const report = await t.seed({}, (await roleIn(t)).client);
      expect([places(report), said(report)]).toEqual([
        ["database-error Notice.csv:3:1"],
        expect.stringContaining("row-level security"),
      ]);
      expect(await t.db.notice.count()).toBe(0);
    });

    it("does not report a row as deleted that a policy keeps", async (t) => {
      await t.db.notice.create({ data: { message: "kept" } });
      await t.alter(secure("Notice", "FOR SELECT USING (true)", "FOR UPDATE USING (true)"));
      t.write({ "Notice.csv": csv("message") });
      t.config({ models: { Notice: { key: ["message"], mode: "sync" } } });
      const report = await t.seed({ acceptDataLoss: true }, (await roleIn(t)).client);
      expect([report.ok, said(report)]).toEqual([false, expect.stringContaining("row-level security")]);
    });

    it("refuses a delete that could cascade into hidden rows, until the role may see them", async (t) => {
      await t.db.country.create({ data: { code: "DE", name: "Germany", cities: { create: { name: "Ulm" } } } });
      await t.alter(secure("City"));
      t.write({ "Country.csv": csv("code,name") });
      t.config({ models: { Country: { mode: "sync" } } });
      const role = await roleIn(t);
      for (const report of [await t.plan({}, role.client), await t.seed({ acceptDataLoss: true }, role.client)]) {
        expect([places(report), said(report)]).toEqual([
          ["row-in-use Country.csv"],
          expect.stringMatching(/row-level security.*"City".*BYPASSRLS/),
        ]);
      }
      await t.sql(`ALTER ROLE ${role.name} BYPASSRLS`);
      expect(said(await t.seed({ acceptDataLoss: true }, role.client))).toContain("in use by City.country");
      expect(await t.db.city.count()).toBe(1);
    });

    it("refuses a delete that could cascade into a schema that the role may not read; its help works", async (t) => {
      await t.db.label.create({ data: { name: "old" } });
      await t.alter(`CREATE SCHEMA books; CREATE TABLE books.ledger (label int REFERENCES "Label" ON DELETE CASCADE)`);
      t.write({ "Label.csv": csv("name") });
      t.config({ models: { Label: { mode: "sync" } } });
      const role = await roleIn(t);
      const [{ code, help }] = (await t.seed({ acceptDataLoss: true }, role.client)).diagnostics;
      expect([code, await t.db.label.count()]).toEqual(["row-in-use", 1]);
      await t.sql(help.replace(/^run /, ""));
      expect((await t.seed({ acceptDataLoss: true }, role.client)).models).toMatchObject([{ deleted: 1 }]);
    });

    it("names the grant that it lacks on a sequence; its help works", async (t) => {
      t.write({ "Label.csv": csv("id,name", "7,a") });
      const role = await roleIn(t);
      const [{ message, help }] = (await t.seed({}, role.client)).diagnostics;
      expect([message, await t.db.label.count()]).toEqual([expect.stringContaining("Label_id_seq"), 0]);
      await t.sql(help.replace(/^run /, ""));
      expect((await t.seed({}, role.client)).ok).toBe(true);
      expect((await t.db.label.create({ data: { name: "b" } })).id).toBe(8);
    });

    it("gives an identity column the files' ids, and leaves it GENERATED ALWAYS", async (t) => {
      await t.alter(`ALTER TABLE "Specimen" ALTER "id" ADD GENERATED ALWAYS AS IDENTITY`);
      t.write({ "Specimen.csv": csv("id,code", "5,five") });
      await t.applies({ Specimen: { inserted: 1 } });
      await t.settles();
      t.write({ "Specimen.csv": csv("id,code", "9,five") });
      t.config({ models: { Specimen: { key: ["code"] } } });
      await t.applies({ Specimen: { updated: 1 } });
      expect(await t.sql(`INSERT INTO "Specimen" DEFAULT VALUES RETURNING id`)).toEqual([[10]]);
      await expect(t.sql(`INSERT INTO "Specimen" (id) VALUES (20)`)).rejects.toThrow("non-DEFAULT");
    });
  },
  { only: "postgresql" },
);
