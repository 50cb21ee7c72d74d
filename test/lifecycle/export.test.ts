import { expect } from "vitest";
import { csv, onEachDatabase } from "../support/sandbox.ts";
import { billing, codes, withLedger } from "./billing.ts";

const exportInto = (t, folder, ...args) => {
  const report = t.json("export", ...args, "--out", folder, "--force");
  expect(report).toMatchObject({ status: 0 });
  return report;
};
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
  },
  { models: withLedger(billing) },
);
