import { expect, test } from "vitest";
import { csv, onEachDatabase, sandbox } from "../support/sandbox.ts";
import { billing, codes, withLedger } from "./billing.ts";

const exportInto = (t, folder, ...args) => {
  const report = t.json("export", ...args, "--out", folder, "--force");
  expect(report).toMatchObject({ status: 0 });
  return report;
};
/** An export of some models notes those that they refer to. */
const findingsOf = ({ diagnostics }) => diagnostics.filter(({ code }) => code !== "unknown-reference");
const seedFile = (t, name) => t.read(`prisma/seeds/${name}`);

onEachDatabase(
  (it) => {
    it("keeps labels and $was, and refers by label to rows that have no key", async (t) => {
      t.write({
        "Plan.csv": csv("code,$was", "team,pro|basic", "free,"),
        "Topic.csv": csv("$label,title", "billing,Billing", "access,Access"),
        "Note.csv": csv("$label,text,topic", "refund,Ask us,billing"),
      });
      await t.applies();
      await t.db.note.updateMany({ data: { text: "Write to us" } });
      expect(codes(exportInto(t, t.dir, "Plan", "Topic", "Note", "--compact"))).not.toContain("suspicious-value");
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,$was", "free,", "team,pro|basic"));
      expect(seedFile(t, "Topic.csv")).toBe(csv("$label,title", "access,Access", "billing,Billing"));
      // A Star names its Mark by the id of a Note, which is why notes keep their ids.
      expect(seedFile(t, "Note.csv")).toMatch(/^\$label,id,text,topic\.\$label\nrefund,\w+,Write to us,billing\n$/);
      await t.settles();
    });

    it("gives the ids too if the app has added a row, and other files still refer by label", async (t) => {
      t.write({
        "Topic.csv": csv("$label,title", "billing,Billing"),
        "Note.csv": csv("$label,text,topic", "refund,Ask us,billing"),
      });
      await t.applies();
      const { id } = await t.db.topic.create({ data: { title: "The app's" } });
      exportInto(t, t.dir, "Topic", "--compact");
      expect(seedFile(t, "Topic.csv")).toMatch(/^billing,[\da-f-]{36},,Billing$/m);
      expect(seedFile(t, "Topic.csv")).toContain(`,${id},,The app's`);
      await t.settles();
    });

    it("keeps a column in a compact file until other databases have had its default", async (t) => {
      t.write({ "Plan.csv": csv("code,price,active", "pro,9,false") });
      await t.applies();
      await t.db.plan.updateMany({ data: { price: null, active: true } });
      exportInto(t, t.dir, "Plan", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,price,active", "pro,,true"));
      exportInto(t, t.dir, "Plan", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("code", "pro"));
    });

    it("keeps the values of a set that the target extends", async (t) => {
      t.config('{ sets: { demo: { extends: ["dev"] } } }');
      t.write({
        "Plan.csv": csv("code,name", "pro,Pro"),
        "dev/Plan.csv": csv("code,name", "pro,For developers"),
        "demo/Plan.csv": csv("code,name", "demo,Demo"),
      });
      await t.applies({}, { set: "demo" });
      exportInto(t, `${t.dir}/demo`, "Plan", "--compact");
      await t.settles({ set: "demo" });
    });

    it("notes the base's rows that a set's file repeats for the first time", async (t) => {
      t.write({ "Plan.csv": csv("code", "pro"), "dev/Plan.csv": csv("code", "demo") });
      await t.applies({}, { set: "dev" });
      const notes = () => findingsOf(exportInto(t, `${t.dir}/dev`, "Plan", "--compact"));
      expect(notes()).toMatchObject([{ severity: "note", message: expect.stringContaining("repeats 1 row") }]);
      expect(notes()).toEqual([]);
    });

    it(
      "leaves a set's labelled rows in the set, and needs no ids for the files that remain",
      async (t) => {
        t.write({
          "Topic.csv": csv("$label,title", "billing,Billing"),
          "Note.csv": csv("$label,text,topic", "refund,Ask us,billing"),
          "dev/Topic.csv": csv("$label,title", "debug,Debugging"),
        });
        await t.applies({}, { set: "dev" });
        exportInto(t, t.dir, "Topic", "--compact");
        expect(seedFile(t, "Topic.csv")).toBe(csv("$label,slug,title", "billing,,Billing"));
        await t.settles({ set: "dev" });
      },
      "sqlite",
    );
  },
  { models: billing },
);

onEachDatabase(
  (it) => {
    it("ends the conflicts of a database with edits, and keeps the labels of rows with counter ids", async (t) => {
      const write = (price, answer) =>
        t.write({
          "Plan.csv": csv("$label,code,name,price", "paid,pro,Pro,9", `,free,,${price}`, ",trial,,0"),
          "Faq.csv": csv("$label,question,answer,parent", `why,Why?,${answer},`, "how,How?,So,why"),
        });
      write(10, "Because");
      await t.applies();
      await t.db.plan.update({ where: { code: "pro" }, data: { code: "team" } });
      await t.db.plan.update({ where: { code: "free" }, data: { price: 11 } });
      await t.db.plan.delete({ where: { code: "trial" } });
      await t.db.plan.create({ data: { code: "own" } });
      await t.db.faq.updateMany({ where: { question: "Why?" }, data: { answer: "Just so" } });
      write(12, "Since");
      expect(codes(await t.applies())).toEqual(["edit-conflict", "edit-conflict"]);

      exportInto(t, t.dir, "Plan", "Faq", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("$label,code,name,price", ",free,,11", ",own,,", "paid,team,Pro,9"));
      expect(seedFile(t, "Faq.csv")).toBe(
        csv("$label,question,answer,parent.$label", "how,How?,So,why", "why,Why?,Just so,"),
      );
      const report = await t.applies({ Plan: { unchanged: 3, kept: 0 }, Faq: { unchanged: 2, kept: 0 } });
      expect(codes(report)).toEqual([]);
    });

    it("puts an edited key in $was, so that another database renames its row", async (t) => {
      t.config('{ models: { Plan: { onRemove: "delete" } } }');
      t.write({ "Plan.csv": csv("code,name", "pro,Paid", "free,Free"), "Limit.csv": csv("plan,name", "pro,seats") });
      await t.applies();
      const rename = (from, code) => t.db.plan.update({ where: { code: from }, data: { code } });
      const { id } = await rename("pro", "team");
      expect(findingsOf(exportInto(t, t.dir, "Plan", "Limit", "--compact"))).toEqual([]);
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,name,$was", "free,Free,", "team,Paid,pro"));

      // Without the edit, this database is like any other.
      await rename("team", "pro");
      await t.applies({ Plan: { updated: 1, inserted: 0, deleted: 0 }, Limit: { unchanged: 1 } });
      expect(await t.db.plan.findUnique({ where: { id } })).toMatchObject({ code: "team" });

      await rename("team", "pro");
      exportInto(t, t.dir, "Plan", "Limit", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,name,$was", "free,Free,", "pro,Paid,team"));
      await t.applies({ Plan: { unchanged: 2 } });
    });

    it("leaves a set's row in the set though its key is edited, and a set's values out of the base", async (t) => {
      t.write({
        "Plan.csv": csv("code,price", "pro,9", "free,0"),
        "dev/Plan.csv": csv("code,price", "demo,1", "free,2"),
        "dev/Limit.csv": csv("plan,name", "pro,seats"),
      });
      await t.applies({}, { set: "dev" });
      await t.db.plan.update({ where: { code: "demo" }, data: { code: "demo2" } });
      await t.db.limit.updateMany({ data: { amount: 5 } });
      expect(findingsOf(exportInto(t, t.dir, "Plan", "--compact"))).toMatchObject([{ code: "overridden-row" }]);
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,price", "free,0", "pro,9"));
    });

    it("follows a chain of edited keys, and refuses a swap until the rows have labels", async (t) => {
      const rename = async (...steps) => {
        for (const [from, code] of steps) await t.db.plan.update({ where: { code: from }, data: { code } });
      };
      const refusal = () => t.json("export", "Plan", "--out", t.dir, "--force", "--compact");
      t.write({ "Plan.csv": csv("code,name", "a,A", "b,B") });
      await t.applies();
      await rename(["b", "c"], ["a", "b"]);
      exportInto(t, t.dir, "Plan", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("code,name,$was", "b,A,a", "c,B,b"));
      await t.applies({ Plan: { unchanged: 2 } });

      await rename(["b", "x"], ["c", "b"], ["x", "c"]);
      expect(refusal()).toMatchObject({ status: 1, diagnostics: [{ code: "ambiguous-key" }] });
      t.write({ "Plan.csv": csv("$label,code,name", "one,b,A", "two,c,B") });
      await t.applies({ Plan: { kept: 2 } });
      exportInto(t, t.dir, "Plan", "--compact");
      expect(seedFile(t, "Plan.csv")).toBe(csv("$label,code,name", "two,b,B", "one,c,A"));
      await t.applies({ Plan: { unchanged: 2 } });

      t.write({ "Plan.csv": csv("$label,code,name", "two,b,B", "one,c,A", ",d,D", ",e,E") });
      await t.applies();
      await t.db.plan.delete({ where: { code: "e" } });
      await rename(["d", "e"]);
      expect(refusal()).toMatchObject({ status: 1, diagnostics: [{ code: "ambiguous-key", line: 4 }] });
    });

    it("names an edited key of several fields, and one that a file which stays has too", async (t) => {
      t.write({
        "Plan.csv": csv("code,name,price", "pro,Pro,1"),
        "Limit.csv": csv("plan,name,amount,name.$was", "pro,seats,1,", "pro,users,2,people"),
        "dev/Plan.csv": csv("code,price", "pro,2"),
      });
      await t.applies({}, { set: "dev" });
      await t.db.plan.updateMany({ data: { code: "plus" } });
      await t.db.limit.updateMany({ where: { name: "seats" }, data: { name: "chairs" } });
      const warnings = findingsOf(exportInto(t, t.dir, "Plan", "Limit", "--compact"));
      expect(warnings.map(({ message }) => /at (\S+) has been edited/.exec(message)?.[1]).sort()).toEqual([
        "prisma/seeds/Limit.csv:2",
        "prisma/seeds/dev/Plan.csv:2",
      ]);
      expect(seedFile(t, "Limit.csv")).toBe(csv("plan,name,amount,name.$was", "plus,chairs,1,", "plus,users,2,people"));
    });

    it("writes no $was for rows that go by their ids, and warns that refresh has no more to do", async (t) => {
      t.config('{ models: { Plan: { refresh: ["startsAt"] } } }');
      t.write({ "Plan.csv": csv("code,name,price,startsAt,$was", "pro,Pro,1,today,basic") });
      await t.applies();
      await t.db.plan.updateMany({ data: { code: "plus" } });
      const warnings = findingsOf(exportInto(t, t.dir, "Plan", "--compact", "--ids"));
      expect(warnings).toMatchObject([{ message: expect.stringContaining("fixed times in startsAt") }]);
      expect(seedFile(t, "Plan.csv")).toMatch(/^id,code,name,price,startsAt\n/);
      await t.applies({ Plan: { inserted: 0, kept: 0 } });
    });

    it("refuses a filter that leaves rows to onRemove", async (t) => {
      t.config('{ models: { Plan: { onRemove: "delete" } } }');
      t.write({ "Plan.csv": csv("code", "pro", "free") });
      await t.applies();
      const report = t.json("export", "Plan", "--where", '{"code":"pro"}', "--out", t.dir, "--force");
      expect(report).toMatchObject({ status: 1, diagnostics: [{ code: "data-loss", line: 3 }] });
      expect(seedFile(t, "Plan.csv")).toBe(csv("code", "pro", "free"));
    });

    it("refuses to put one database's counter ids on rows that go by their labels", async (t) => {
      t.write({ "Faq.csv": csv("$label,question,answer", "why,Why?,So") });
      await t.applies();
      await t.db.faq.create({ data: { question: "The app's?", answer: "Yes" } });
      for (const flags of [[], ["--compact"]]) {
        const report = t.json("export", "Faq", "--out", t.dir, "--force", ...flags);
        expect(report).toMatchObject({ status: 1, diagnostics: [{ code: "data-loss" }] });
      }
      t.config('{ models: { Faq: { key: ["question"] } } }');
      exportInto(t, t.dir, "Faq", "--compact");
      expect(seedFile(t, "Faq.csv")).toBe(csv("$label,question,answer", ",The app's?,Yes", "why,Why?,So"));
      await t.applies({ Faq: { unchanged: 2 } });
    });

    it("warns of a retired row that it brings back, and of changes that were never applied", async (t) => {
      t.config("{ models: { Plan: { onRemove: { set: { active: false } } } } }");
      t.write({ "Plan.csv": csv("code,price", "pro,9", "free,0", "trial,0") });
      await t.applies();
      t.write({ "Plan.csv": csv("code,price", "pro,9", "free,0") });
      await t.applies({ Plan: { updated: 1 } });
      t.write({ "Plan.csv": csv("code,price,$was", "team,9,pro", "free,0,", "new,1,") });
      const diagnostics = findingsOf(exportInto(t, t.dir, "Plan", "--compact"));
      expect(diagnostics.map(({ message }) => message).sort()).toEqual([
        expect.stringContaining("had changes to 2 rows"),
        expect.stringContaining("brings back 1 row"),
      ]);
      expect(seedFile(t, "Plan.csv")).toBe(
        csv("code,price,active,$was", "free,0,true,", "pro,9,true,", "trial,0,false,"),
      );
    });
  },
  { models: withLedger(billing) },
);

test("an export warns of a time of creation that other databases would take for an edit", async () => {
  const model = "model Post {\n  slug String @id\n  createdAt DateTime @default(now())\n}\n";
  const t = await sandbox({ models: withLedger(model) });
  t.write({ "Post.csv": csv("slug", "hello") });
  await t.applies();
  expect(codes(exportInto(t, t.dir, "--compact"))).toEqual([]);
  expect(exportInto(t, t.dir).diagnostics).toMatchObject([{ message: expect.stringContaining("adds createdAt") }]);
});
