import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { refused, replace, seededAnew, seedFile } from "../export/exporting.ts";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";
import { blog } from "./blog.ts";

const ann = (posts) => JSON.stringify([{ email: "ann", profile: { bio: "1" }, posts }]);
const keyless = [{ title: "A", topics: [{ name: "x" }], tags: [{ name: "news" }] }];
const postsIn = (database) => database.rows("post", "title author.email topics.name tags.name");

onEachDatabase(
  (it) => {
    it("replaces a file with nested rows only if their models are exported too", async (t) => {
      t.write({ "users.json": ann(keyless) });
      await t.applies();
      const report = await refused(t, ["User"]);
      expect([places(report)[0], report.diagnostics[0].help]).toEqual([
        expect.stringMatching(/^data-loss users\.json:1:/),
        expect.stringMatching(/Profile.*Post/),
      ]);
      await replace(t, ["User", "Profile", "Post", "Topic", "Tag"]);
      expect(readdirSync(t.dir)).not.toContain("users.json");
      expect(await postsIn(await seededAnew(t))).toEqual(await postsIn(t));
      await t.settles();
    });

    it("leaves nested rows with a key where they are, and refuses to repeat those without", async (t) => {
      t.write({ "users.yaml": ann([{ slug: "a", ...keyless[0] }]) });
      await t.applies();
      await t.db.post.create({ data: { slug: "b", title: "B", author: { connect: { email: "ann" } } } });
      expect(places(await refused(t, ["Topic"]))).toEqual([expect.stringMatching(/^data-loss users\.yaml:1:/)]);
      await replace(t, ["Post", "Tag"]);
      expect(seedFile(t, "Post.csv").trim().split("\n").slice(1)).toEqual([expect.stringContaining("B")]);
      expect(await postsIn(await seededAnew(t))).toEqual(await postsIn(t));
      await t.settles();
    });

    it("keeps the ids that a JSON file refers to, and never writes CSV into one", async (t) => {
      t.write({
        "User.csv": csv("id,email", "7,ann"),
        "posts.jsonl": '{ "slug": "a", "title": "A", "author": { "connect": { "id": 7 } } }',
        "labels.json": '[{ "name": "news" }]',
      });
      t.config({ models: { Tag: { file: "labels.json" } } });
      await t.applies();
      expect(places(await refused(t, ["Tag"]))).toEqual(["invalid-config"]);
      await replace(t, ["User"]);
      expect(await postsIn(await seededAnew(t))).toEqual([["A", "ann", [], []]]);
    });
  },
  { models: blog },
);
