// The ledger as a stored format, and as a table that may be damaged or out of date.
import { expect, onTestFinished, test, vi } from "vitest";
import { generators } from "../support/projects.ts";
import { csv, onEachDatabase, places, project } from "../support/sandbox.ts";
import { billing, codes, ledgerModel, withLedger } from "./billing.ts";

const options = { models: withLedger(billing) };

const files = {
  "Feature.csv": csv("name", "sso"),
  "Plan.csv": csv("code,name,price,startsAt,active,features", "pro,Prö,20,2030-01-02,yes,sso", "free,,0,,no,"),
  "dev/Limit.csv": csv("$label,plan,name,amount", "seats,pro,seats,5"),
};

// Users' databases hold such entries, for the files above. No line may ever change.
const format1 = [
  {
    model: "Feature",
    key: "48050fb89990",
    entry: { format: 1, row: "1", key: "name", from: "Feature.csv", fields: "name=6nEaNsRy0i-a" },
  },
  {
    model: "Limit",
    key: "511d3bd07a9a",
    entry: {
      format: 1,
      row: "1",
      label: "seats",
      key: ["name", "plan"],
      from: [["", "dev", "dev/Limit.csv"]],
      fields: "amount=i5V9lHzmQmim name=dYdEdoAhyFGe plan=8063c22d5992:jc9gWwqYHjWg",
    },
  },
  {
    model: "Plan",
    key: "8063c22d5992",
    entry: {
      format: 1,
      row: "1",
      key: "code",
      from: "Plan.csv",
      fields: "active=iaauAzStLWYs code=mJwHEw7_1fQZ name=WKyplYFHlQqA price=BYKSUhxpq9k2 startsAt=Gyl0DMR32zx9",
      links: { features: ["48050fb89990"] },
    },
  },
  {
    model: "Plan",
    key: "dad5b60b97f3",
    entry: {
      format: 1,
      row: "2",
      key: "code",
      from: "Plan.csv",
      fields: "active=-xsald0xO3Qk code=_8_OUKGmztqS name=47DEQpj8HBSa price=drKk6patFfVn startsAt=47DEQpj8HBSa",
      links: { features: [] },
    },
  },
];

const entriesIn = (t) => t.db.seedLedger.findMany({ orderBy: [{ model: "asc" }, { key: "asc" }] });

onEachDatabase((it) => {
  it("writes format 1", async (t) => {
    t.write(files);
    expect(t.json("apply", "--set", "dev").status).toBe(0);
    expect(await entriesIn(t)).toEqual(format1);
  });

  it("reads format 1", async (t) => {
    await t.db.feature.create({ data: { id: 1, name: "sso" } });
    const pro = { code: "pro", name: "Prö", startsAt: new Date("2030-01-02"), features: { connect: { id: 1 } } };
    await t.db.plan.create({
      data: { id: 1, ...pro, price: 15, limits: { create: { id: 1, name: "seats", amount: 5 } } },
    });
    await t.db.seedLedger.createMany({ data: format1 });
    t.write({ ...files, "dev/Limit.csv": csv("$label,plan,name,amount", "seats,pro,users,6") });
    const report = await t.applies({ Plan: { kept: 2, inserted: 0 }, Limit: { updated: 1 } }, { set: "dev" });
    expect(codes(report)).toEqual([]);
    expect(await t.rows("limit", "id name amount plan.price")).toEqual([[1, "users", 6, 15]]);
  });
}, options);

onEachDatabase(
  (it) => {
    const plans = (t, ...rows) => t.write({ "Plan.csv": csv("code,name,price", ...rows) });

    it("refuses a later format by its number", async (t) => {
      plans(t, "pro,Pro,20");
      await t.applies();
      await t.db.seedLedger.updateMany({ data: { entry: { format: 2 } } });
      plans(t, "pro,Pro,25");
      expect((await t.seed()).diagnostics).toMatchObject([
        { code: "setup-error", message: expect.stringContaining("format 2") },
      ]);
      expect(await t.rows("plan", "price")).toEqual([[20]]);
    });

    it("neither overwrites nor deletes a row whose entry is damaged", async (t) => {
      t.config({ models: { Plan: { onRemove: "delete" } } });
      for (const entry of [{}, [], "text", { format: 1 }, { ...format1.at(-1).entry, fields: 7 }]) {
        await t.empty();
        plans(t, "pro,Pro,20", "free,Free,0");
        await t.applies();
        await t.db.seedLedger.updateMany({ data: { entry } });
        plans(t, "pro,Pro,25");
        expect(codes(await t.applies({}, { acceptDataLoss: true })).sort()).toEqual([
          "damaged-ledger",
          "edit-conflict",
        ]);
        await t.settles({ acceptDataLoss: true });
        expect(await t.rows("plan", "code price")).toEqual([
          ["free", 0],
          ["pro", 20],
        ]);
      }
    });

    it("leaves alone the app's rows that have got the ids of its own", async (t) => {
      t.config({ models: { Plan: { onRemove: "delete" } } });
      plans(t, "pro,Pro,20", "free,Free,0");
      await t.applies();
      await t.db.plan.deleteMany();
      await t.db.plan.createMany({
        data: [
          { id: 1, code: "x", name: "X", price: 20 },
          { id: 2, code: "y", name: "Y", price: 0 },
        ],
      });
      const before = await t.rows("plan", "id code name price");
      plans(t, "pro,Pro,25");
      await t.applies({}, { acceptDataLoss: true });
      expect(await t.rows("plan", "id code name price")).toEqual(before);
    });

    it("holds no cell's text, and nothing that depends on a hashed one", async (t) => {
      onTestFinished(() => void vi.unstubAllEnvs());
      vi.stubEnv("PLAN_CODE", "secret-code");
      const entriesWith = async (password) => {
        await t.empty();
        const rows = [{ code: t.generated.env("PLAN_CODE"), name: "Private name", password }];
        t.config({ models: { Plan: { rows, hash: { password: (text) => `hash of ${text}` } } } });
        await t.applies();
        return JSON.stringify(await entriesIn(t));
      };
      const entries = await entriesWith("one");
      expect(entries).toContain("name=");
      expect(entries).not.toMatch(/secret-code|Private name|password/);
      expect(await entriesWith("two")).toBe(entries);
    });
  },
  { ...options, only: "sqlite" },
);

test("the ledger's options need a ledger, and its model takes no seed rows", async () => {
  const plain = await project({ models: billing });
  plain.config({ models: { Plan: { onEdit: "fail" }, Feature: { onRemove: "delete" } } });
  expect(codes(await plain.check())).toEqual(["invalid-config", "invalid-config"]);

  const t = await project(options);
  t.write({ "SeedLedger.csv": csv("model,key,entry", "Plan,a,{}") });
  expect(places(await t.check())).toEqual(["unknown-model SeedLedger.csv"]);
});

test("init --ledger adds the model and the option once, and a model of another shape is refused", async () => {
  const t = await project({ models: `${generators}\n${billing}` });
  expect(t.seedbed("init", "--ledger").status).toBe(0);
  const schema = t.read("prisma/schema.prisma");
  expect(schema).toContain(ledgerModel);
  expect(schema).toMatch(/ledger *= "SeedLedger"/);
  t.seedbed("init", "--ledger");
  expect(t.read("prisma/schema.prisma")).toBe(schema);

  t.writeProject({ "prisma/schema.prisma": schema.replace("entry Json", "entry Int") });
  expect(t.run("prisma", ["generate"])).toMatchObject({ status: 1, text: expect.stringContaining("entry Json") });
});
