import { afterEach, expect, vi } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

afterEach(() => vi.unstubAllEnvs());

const models = `
model Account {
  id     Int     @id @default(autoincrement())
  email  String  @unique
  token  String?
  note   String?
  orders Order[]
}
model Order {
  id      Int     @id
  owner   String
  account Account @relation(fields: [owner], references: [email])
}`;

onEachDatabase(
  (it) => {
    it("what an env() field holds is in no plan and in no message", async (t) => {
      const { env } = t.generated;
      const stored = { email: "made-up-old@example.com", orders: { create: { id: 1 } } };
      await t.db.account.create({ data: stored });
      await t.db.account.create({ data: { email: "plain@example.com", token: "made-up-token", note: "before" } });
      const rows = [
        { email: env("ADMIN") },
        { email: "plain@example.com", token: env("TOKEN", "none"), note: "after" },
      ];
      vi.stubEnv("ADMIN", "made-up-new@example.com");

      t.config({ models: { Account: { rows, mode: "sync" } } });
      const inUse = await t.seed({ acceptDataLoss: true });
      t.write({ "Order.csv": csv("id,owner", "1,plain@example.com") });
      const [planned, refused] = [await t.plan(), await t.seed()];
      t.config({ models: { Account: { external: true } }, sets: { live: { Account: { rows } } } });
      t.write({ "Order.csv": csv("id,account.email", "2,madeup-old@example.com") });
      const misspelt = await t.plan();

      const codes = [inUse, refused, misspelt].map(({ diagnostics }) => diagnostics[0]?.code);
      expect(codes).toEqual(["row-in-use", "data-loss", "unknown-reference"]);
      expect(planned.changes.find(({ fields }) => fields.note?.from).fields).toEqual({
        token: { from: "(hidden)", to: "none" },
        note: { from: "before", to: "after" },
      });
      expect(JSON.stringify([inUse, planned, refused, misspelt])).not.toContain("made-up");
    });

    it("a hook's error shows no part of a variable's text", async (t) => {
      vi.stubEnv("TOKEN", "made-up-first-line\nmade-up-second-line");
      for (const partOf of [(token) => token, (token) => token.slice(3, 15)]) {
        const onInsert = ({ token }) => Promise.reject(new Error(`bad token ${partOf(token)}`));
        t.config({ models: { Account: { rows: [{ email: "a", token: t.generated.env("TOKEN") }], onInsert } } });
        const { diagnostics } = await t.seed();
        expect(diagnostics[0].message).toMatch(/ onInsert threw: (bad token )?env\(TOKEN\)$/);
      }
    });

    it(
      "a duplicate entry that the server cuts shows no part of a variable's text",
      async (t) => {
        const token = `zq7${"-made-up".repeat(12)}`;
        vi.stubEnv("TOKEN", token);
        await t.db.account.create({ data: { email: "a", token, note: "n" } });
        t.config({ models: { Account: { rows: [{ email: "b", token: t.generated.env("TOKEN"), note: "n" }] } } });
        for (const columns of ["token", "note, token(3)"]) {
          await t.alter(`CREATE UNIQUE INDEX once ON Account (${columns})`);
          const report = await t.seed();
          expect(places(report)).toHaveLength(1);
          expect(JSON.stringify(report)).not.toMatch(/zq7|made-up/);
          await t.alter("DROP INDEX once ON Account");
        }
      },
      "mysql",
    );
  },
  { models },
);
