import { labelIdsOf } from "@seedbed/runtime/values/label-id.ts";
import { describe, expect, test } from "vitest";
import { csv, onEachDatabase, places, project, withEachWriter } from "../support/sandbox.ts";
import { billing } from "./billing.ts";

const options = { models: billing };

async function checked(files, runOptions = {}) {
  const t = await project(options);
  t.write(files);
  return t.check(runOptions);
}

describe("an id made from a label", () => {
  const idOf = (generated, label = "petra", name = "Student", native = undefined) =>
    labelIdsOf({ name, id: [{ type: "String", generated, native }] } as any)?.of(label);

  // Users' databases hold these. No line may ever change.
  test.each([
    [["uuid", "4"], "e1738903-b1be-496c-a982-42f228ffdb2a"],
    [["uuid", "7"], "e1738903-b1be-796c-a982-42f228ffdb2a"],
    [["cuid", "1"], "c7t3xah0hmuq4336t523im1nn"],
    [["cuid", "2"], "r7t3xah0hmuq4336t523im1n"],
    [["ulid"], "1K93HYSC922J8ZVADNA76YD7QD"],
    [["nanoid"], "hzJDx-ZspCCyo_bqtVKnG"],
    [["nanoid", "40"], "hzJDx-ZspCCyo_bqtVKnGetnXt6HL_amcc74QtSc"],
    [["auto"], "e1738903b1be596ce98242f2"],
    [["dbgenerated", "gen_random_uuid()"], "e1738903-b1be-496c-a982-42f228ffdb2a"],
    [["dbgenerated", "(uuid())"], "e1738903-b1be-496c-a982-42f228ffdb2a"],
    [["dbgenerated", "uuidv7()"], "e1738903-b1be-796c-a982-42f228ffdb2a"],
  ])("is the same in every release for %s", (generated, id) => expect(idOf(generated)).toBe(id));

  test("depends on the model and the label, and is not made for an unknown generator", () => {
    expect(new Set([idOf(["uuid"]), idOf(["uuid"], "Petra"), idOf(["uuid"], "petra", "Pupil")]).size).toBe(3);
    expect(idOf(["dbgenerated", "concat('usr_', gen_random_uuid())"])).toBeUndefined();
  });
});

describe("the check", () => {
  test("finds a label twice, a label that is another row's key, and a slip in a label", async () => {
    const report = await checked({
      "Plan.csv": csv("$label,code", "pro,team", "best,pro", "best,other"),
      "Limit.csv": csv("plan,name", "pro,a", "team,b", "bestt,c"),
    });
    expect(places(report)).toEqual([
      "ambiguous-reference Limit.csv:2:1",
      "unknown-reference Limit.csv:4:1",
      "duplicate-key Plan.csv:4:1",
    ]);
    expect(report.diagnostics[1].suggestion).toBe("best");
  });

  test("takes a label and a key for the same row", async () => {
    const files = { "Plan.csv": csv("$label,code", "best,pro"), "Limit.csv": csv("plan,name", "best,a", "pro,a") };
    expect(places(await checked(files))).toEqual(["duplicate-key Limit.csv:3:1"]);
  });

  test("says that a counter id needs a key or the ledger, and that a row beside labelled ones needs a label", async () => {
    const report = await checked({
      "Faq.csv": csv("$label,question,answer", "why,Why?,So"),
      "Topic.csv": csv("$label,title", "one,One", ",Two"),
    });
    expect(places(report)).toEqual(["no-key Faq.csv:1:1", "no-key Topic.csv:3:1"]);
    expect(report.diagnostics[0].help).toContain("init --ledger");
  });

  test("refuses a word for an id, and one cell for a key of several fields, where no row has a label", async () => {
    const report = await checked({
      "Faq.csv": csv("id,question,answer,parent", "1,Why?,So,first"),
      "Star.csv": csv("id,mark", "1,first"),
    });
    expect(places(report)).toEqual(["invalid-value Faq.csv:2:11", "unknown-column Star.csv:1:4"]);
  });

  test("knows the labels of a model that only leaves out", async () => {
    const files = {
      "Mark.csv": csv("$label,noteId,line", "first,x,1"),
      "Star.csv": csv("id,mark", "1,first"),
    };
    expect(places(await checked(files, { only: "Star" }))).toEqual([]);
  });
});

withEachWriter((it) => {
  it("gives rows without a key the same ids anywhere, and lets them be edited", async (t) => {
    const write = (title) =>
      t.write({
        "Topic.csv": csv("$label,title", `first,${title}`, "second,Same"),
        "Note.yaml": "- { $label: hint, text: Hint, topic: second }\n",
        "Mark.json": '[{ "$label": "top", "note": "hint", "line": 1 }]',
        "Star.csv": csv("id,mark", "1,top"),
      });
    write("Same");
    await t.applies({ Topic: { inserted: 2 }, Star: { inserted: 1 } });
    write("Other");
    expect((await t.plan()).changes).toMatchObject([
      { action: "update", key: { $label: "first" }, fields: { title: { from: "Same", to: "Other" } } },
    ]);
    await t.applies({ Topic: { inserted: 0, updated: 1 }, Note: { unchanged: 1 } });
    await t.settles();
    await t.settles({ only: "Star" });
    const other = await t.database();
    await t.seed({}, other.db);
    expect(await other.rows("note", "id topicId topic.title")).toEqual(await t.rows("note", "id topicId topic.title"));
    expect(await t.rows("note", "topic.title")).toEqual([["Same"]]);
  });

  it("finds a labelled row by its key, keeps its id, and follows a change of the key", async (t) => {
    const { id } = await t.db.topic.create({ data: { slug: "old", title: "Old" } });
    t.write({
      "Topic.csv": csv("$label,slug,title", "a,old,Seeded", "b,new,New"),
      "Note.csv": csv("$label,text,topic", "x,X,a", "y,Y,new"),
    });
    await t.applies({ Topic: { inserted: 1, updated: 1 } });
    expect(await t.db.note.count({ where: { topicId: id } })).toBe(1);
    t.write({
      "Topic.csv": csv("$label,slug,title", "a,old,Seeded", "c,new,Third", "b,newer,New"),
      "Note.csv": csv("$label,text,topic", "x,X,a", "y,Y,b"),
    });
    await t.applies({ Topic: { inserted: 1, updated: 1 }, Note: { unchanged: 2 } });
    expect(await t.rows("note", "text topic.slug")).toEqual([
      ["X", "old"],
      ["Y", "newer"],
    ]);
    await t.settles();
  });
}, options);

onEachDatabase((it) => {
  it("takes labels and ids in one column and in one list of links", async (t) => {
    await t.db.faq.create({ data: { id: 90, question: "App", answer: "" } });
    t.config({ models: { Faq: { key: ["question", "answer"], external: true } } });
    t.write({
      "Faq.csv": csv("$label,question,answer,parent", "why,Why?,So,90", "how,How?,Thus,why"),
      "Topic.csv": csv("$label,title,faqs", "all,All,why|90|how"),
    });
    expect((await t.plan()).changes.map(({ fields }) => fields.parent ?? fields.faqs).filter(Boolean)).toContainEqual({
      to: "why",
    });
    await t.applies();
    expect(await t.rows("faq", "question parent.question")).toEqual([
      ["App", null],
      ["How?", "Why?"],
      ["Why?", "App"],
    ]);
    expect(await t.rows("topic", "faqs.question")).toEqual([[["App", "How?", "Why?"]]]);
    await t.settles();
  });

  it("lets a set override a row by its label", async (t) => {
    t.write({
      "Topic.csv": csv("$label,title", "a,Base", "b,Other"),
      "dev/Topic.json": '[{ "$label": "a", "slug": "dev" }]',
    });
    await t.applies();
    await t.applies({ Topic: { inserted: 0, updated: 1 } }, { set: "dev" });
    expect(await t.rows("topic", "title slug")).toEqual([
      ["Base", "dev"],
      ["Other", null],
    ]);
  });

  it("matches nested rows by their labels", async (t) => {
    const rows = (text) => [{ $label: "a", title: "A", notes: { create: [{ $label: "n", text }] } }];
    t.config({ models: { Topic: { rows: rows("One") } } });
    await t.applies();
    t.config({
      models: { Topic: { rows: rows("Two") }, Mark: { rows: [{ note: { connect: { $label: "n" } }, line: 1 }] } },
    });
    await t.applies({ Note: { inserted: 0, updated: 1 }, Mark: { inserted: 1 } });
    expect(await t.rows("note", "text topic.title")).toEqual([["Two", "A"]]);
  });

  it("finds by its id a labelled row that if-empty has passed over", async (t) => {
    t.config({ models: { Note: { mode: "if-empty" } } });
    t.write({ "Topic.csv": csv("$label,title", "a,A"), "Note.csv": csv("$label,text,topic", "n,N,a") });
    await t.applies();
    t.write({ "Mark.csv": csv("note,line", "n,1") });
    await t.applies({ Note: { skipped: 1 }, Mark: { inserted: 1 } });
  });
}, options);
