import { expect, test } from "vitest";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { blog } from "../tree/blog.ts";

const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

onEachDatabase(
  (it) => {
    it("streams a set's rows from a function, on the set's own key", async (t) => {
      t.write({ "User.csv": csv("email", "a@example.com"), "demo/User.csv": csv("email", "b@example.com") });
      t.write({ "other/User.csv": csv("email", "c@example.com") });
      async function* rows({ keys }) {
        const authors = keys("User");
        for (let i = 0; i < 9000; i++) yield { title: `Post ${i >> 1}`, author: authors[i % authors.length] };
      }
      t.config({ sets: { demo: { Post: { key: ["author", "title"], rows } } } });
      await t.applies({ User: { inserted: 1 } });
      expect(await t.db.post.count()).toBe(0);
      await t.applies({ Post: { inserted: 9000 } }, { set: "other,demo" });
      expect(await t.db.post.count({ where: { author: { email: "b@example.com" } } })).toBe(4500);
      await t.settles({ set: "demo" });
      await t.settles({ set: "demo", only: "Post" });
    });

    it("gives a function the keys of rows that another makes, as references take them", async (t) => {
      const Comment = { rows: ({ keys }) => keys("Post").map((post, i) => ({ code: `c${i}`, text: "Hi", post })) };
      const Post = {
        key: ["author", "title"],
        rows: async ({ keys }) => keys("Tag").map((title) => ({ title, author: "a@example.com" })),
      };
      const Tag = { rows: () => [{ name: "one" }, { name: "two" }] };
      t.config({ sets: { demo: { Comment, Post, Tag } }, models: { User: { rows: [{ email: "a@example.com" }] } } });
      await t.applies({}, { set: "demo" });
      expect(await t.rows("comment", "code post.title")).toEqual([
        ["c0", "one"],
        ["c1", "two"],
      ]);
      await t.settles({ set: "demo" });
    });

    it("loads a file that a set names with that set alone", async (t) => {
      t.write({ "Tag.csv": csv("name", "made-up"), "more/people.csv": csv("email", "a@example.com") });
      t.config({ sets: { demo: { Tag: { file: "Tag.csv" }, User: { file: "more/people.csv" } } } });
      expect((await t.applies({}, { set: "more" })).models).toEqual([]);
      await t.applies({ Tag: { inserted: 1 }, User: { inserted: 1 } }, { set: "demo" });
    });
  },
  { models: blog, only: "sqlite" },
);

test("seed is a fixed number for each model and set", async () => {
  const t = await sandbox({ models: blog });
  const rows = ({ seed }) => [{ name: String(seed) }];
  t.config({ models: { Tag: { rows } }, sets: { demo: { Tag: { rows }, Topic: { key: ["name"], rows } } } });
  await t.applies({}, { set: "demo" });
  expect([await t.rows("tag", "name"), await t.rows("topic", "name")].flat(2)).toMatchInlineSnapshot(`
    [
      "911083668",
      "1087196143",
      "722041507",
    ]
  `);
});

test("check warns of rows that differ from call to call, and a run calls the function once", async () => {
  const t = await sandbox({ models: blog });
  let calls = 0;
  t.config({ models: { Tag: { rows: () => [{ name: "same" }, { name: `call ${calls++}` }] } } });
  expect((await t.check()).diagnostics).toMatchObject([
    { code: "unstable-rows", message: expect.stringContaining("row 2") },
  ]);
  expect([codes(await t.seed()), calls]).toEqual([[], 3]);
  t.config({ models: { Tag: { rows: () => [{ name: "a" }, { name: "b" }].slice(0, 5 - calls++) } } });
  expect(codes(await t.check())).toEqual(["unstable-rows"]);
});

test("a check gives a function a stand-in for a key from the environment", async () => {
  const t = await sandbox({ models: blog });
  const User = { rows: [{ email: t.generated.env("NOT_SET_ANYWHERE") }] };
  const rows = ({ keys }) => [{ user: keys("User")[0], bio: keys("User")[0].split("@")[0] }];
  t.config({ models: { User, Profile: { rows } } });
  expect(codes(await t.check())).toEqual([]);
  expect(codes(await t.seed({ only: "Profile" }))).toEqual(["missing-env"]);
});

test.each([
  ["throws", { Tag: { rows: () => Promise.reject(new Error("no luck")) } }, "hook-error", "Tag.rows threw: no luck"],
  ["gives no list", { Tag: { rows: () => ({ name: "a" }) } }, "hook-error", "Tag.rows gave no rows"],
  ["makes a wrong row", { Tag: { rows: () => [{ name: "a" }, { name: null }] } }, "missing-value", "Tag.rows[1].name"],
  ["asks for no model", { Tag: { rows: ({ keys }) => keys("Usr") } }, "unknown-model", '"Usr"'],
  [
    "waits for one that waits for it",
    { Tag: { rows: ({ keys }) => keys("User") }, User: { rows: ({ keys }) => keys("Tag") } },
    "hook-error",
    "wait for them in turn",
  ],
])("a function that %s fails the run, even under sync", async (_, models, code, text) => {
  const t = await sandbox({ models: blog });
  await t.db.tag.create({ data: { name: "kept" } });
  t.config({ models: { ...models, Tag: { ...models.Tag, mode: "sync" } } });
  expect((await t.seed({ acceptDataLoss: true })).diagnostics).toMatchObject([
    { code, message: expect.stringContaining(text) },
  ]);
  expect(await t.rows("tag", "name")).toEqual([["kept"]]);
});

test("a mistake in the rows whose keys a function needs is reported under only, too", async () => {
  const t = await sandbox({ models: blog });
  t.write({ "User.csv": csv("id,email", "x,a@example.com") });
  t.config({ models: { Tag: { rows: ({ keys }) => keys("User").map((name) => ({ name })) } } });
  expect(places(await t.seed({ only: "Tag" }))).toEqual(["invalid-value User.csv:2:1"]);
});

test("a mistake in sets has its place", async () => {
  const t = await sandbox({ models: blog });
  t.config('{ sets: {\n"a,b": {},\ndemo: {\nTag: { mode: "sync" },\nUsr: {} } } }');
  expect(places(await t.check())).toEqual(
    [2, 4, 5].map((line, i) => `invalid-config seed.config.ts:${line}:${[2, 8, 1][i]}`),
  );
  t.config('{ sets: { demo: { Tag: { file: "no.csv", rows: [\n{ name: 5 }] } } } }');
  expect(places(await t.check())).toEqual(["invalid-config seed.config.ts", "invalid-value seed.config.ts:2:9"]);
  expect((await t.check({ set: "demos" })).diagnostics).toMatchObject([{ help: 'did you mean "demo"?' }]);
});
