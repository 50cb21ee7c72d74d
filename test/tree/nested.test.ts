import { expect } from "vitest";
import { csv, withEachWriter } from "../support/sandbox.ts";
import { blog, faults, users } from "./blog.ts";

const tag = (name, color?) => ({ where: { name }, create: { name, color } });
const data = [
  {
    email: "ann",
    address: { create: { street: "High" } },
    profile: { create: { bio: "First" } },
    grants: { create: { area: "blog", create: true } },
    posts: {
      create: [
        {
          title: "Hello",
          meta: { create: "is JSON here" },
          tags: { connectOrCreate: [tag("news", "red"), tag("misc")] },
          topics: { create: [{ name: "a" }, { name: "b" }] },
          comments: {
            create: { text: "hi", replies: { create: { text: "ho", replies: { create: { text: "hu" } } } } },
          },
        },
        { title: "Hello", tags: { connectOrCreate: tag("news", "blue") }, topics: { create: { name: "a" } } },
      ],
    },
  },
  {
    email: "bob",
    posts: { createMany: { data: [{ title: "Mine" }] } },
    edits: { create: { title: "Hers", author: { connect: { email: "ann" } }, tags: { connect: [{ name: "misc" }] } } },
  },
];

const everything = async (t) => [
  await t.rows("user", "email address.street profile.bio"),
  await t.rows("post", "title author.email editor.email meta tags.name topics.name comments.text"),
  await t.rows("comment", "text parent.text"),
  await t.rows("tag", "name color"),
  await t.rows("topic", "name"),
  await t.rows("address", "street"),
  await t.rows("grant", "user.email area create update"),
];

withEachWriter(
  (it) => {
    it("stores what Prisma Client stores for the same data, and then nothing more", async (t) => {
      for (const each of data) await t.db.user.create({ data: each });
      const expected = await everything(t);
      await t.empty();
      t.config(users(data));
      const planned = await t.plan();
      const report = await t.applies({ Post: { inserted: 4 }, Topic: { inserted: 3 }, Tag: { inserted: 2 } });
      expect([report.diagnostics, planned.models]).toEqual([[], report.models]);
      expect(JSON.stringify(planned.changes)).not.toMatch(/mark|keyless/);
      expect(planned.changes.map(({ fields }) => fields)).toEqual(
        expect.arrayContaining([{ topics: { to: "(nested)" } }, expect.objectContaining({ post: { to: "(nested)" } })]),
      );
      expect(await everything(t)).toEqual(expected);
      await t.settles();
      expect((await t.plan()).changes).toEqual([]);
      expect(await everything(t)).toEqual(expected);
    });

    it("inserts a row without a key only with a new parent, and leaves the app's edits of it", async (t) => {
      const user = (email) => ({
        email,
        address: { street: email },
        posts: [{ title: email, topics: [{ name: email }] }],
      });
      await t.db.user.create({ data: { email: "old" } });
      t.config(users([user("old"), user("ann")]));
      await t.applies({ Post: { inserted: 1, skipped: 1 }, Address: { inserted: 1, skipped: 1 } });
      await t.db.post.updateMany({ data: { title: "edited" } });
      t.config(users([user("bob"), user("old"), user("ann")]));
      await t.applies({ User: { inserted: 1, updated: 0 }, Post: { inserted: 1 }, Topic: { inserted: 1 } });
      expect(await t.rows("user", "email address.street posts.title")).toEqual([
        ["ann", "ann", ["edited"]],
        ["bob", "bob", ["bob"]],
        ["old", null, []],
      ]);
    });

    it("upserts a nested row with a key, and keeps its links to rows without one", async (t) => {
      const post = (title) => ({ slug: "a", title, topics: { create: { name: "x" }, connect: { id: 7 } } });
      await t.db.topic.create({ data: { id: 7, name: "stored" } });
      await t.db.topic.create({ data: { id: 1000, name: "other" } });
      const options = { Topic: { external: true } };
      t.config(users([{ email: "ann", profile: { bio: "1" }, posts: [post("One")] }], options));
      await t.applies();
      t.config(users([{ email: "ann", profile: { bio: "2" }, posts: [post("Two")] }], options));
      await t.applies({ Post: { updated: 1 }, Profile: { updated: 1 }, Topic: { inserted: 0 } });
      expect(await t.rows("post", "title topics.name")).toEqual([["Two", ["stored", "x"]]]);
      await t.settles();
    });

    it("never updates by connectOrCreate, and lets a seed file's row win", async (t) => {
      await t.db.tag.create({ data: { name: "app", color: "theirs" } });
      t.write({ "Tag.csv": csv("name,color", "file,green") });
      const tags = { connectOrCreate: ["app", "file", "new"].map((name) => tag(name, "mine")) };
      t.config(users([{ email: "ann", posts: [{ slug: "a", title: "A", tags }] }]));
      expect((await t.applies()).diagnostics).toEqual([]);
      expect(await t.rows("tag", "name color posts.slug")).toEqual([
        ["app", "theirs", ["a"]],
        ["file", "green", ["a"]],
        ["new", "mine", ["a"]],
      ]);
      await t.settles();
    });

    it("connects from the side without the foreign key, to seed rows and to stored ones", async (t) => {
      await t.db.comment.createMany({ data: ["app", "kept"].map((code) => ({ code, text: "theirs" })) });
      t.write({ "Comment.csv": csv("code,text", "file,listed") });
      const connectOrCreate = ["kept", "new"].map((code) => ({ where: { code }, create: { text: "mine" } }));
      const config = (...codes) => {
        const comments = { connect: codes.map((code) => ({ code })), connectOrCreate };
        t.config(
          users([{ email: "ann", posts: [{ slug: "a", title: "A", comments }] }], { Comment: { external: true } }),
        );
      };
      config("app", "file", "nope");
      expect(faults(await t.seed())).toEqual(["unknown-reference User.rows[0].posts[0].comments.connect[2].code"]);
      expect(await t.db.user.count()).toBe(0);
      config("app", "file");
      expect((await t.applies()).diagnostics).toEqual([]);
      expect(await t.rows("comment", "code text post.slug")).toEqual([
        ["app", "theirs", "a"],
        ["file", "listed", "a"],
        ["kept", "theirs", "a"],
        ["new", "mine", "a"],
      ]);
      await t.settles();
    });

    it(
      "refuses a new row inside one without a key that an earlier run inserted",
      async (t) => {
        const config = (...codes) =>
          t.config(
            users([{ email: "ann", posts: [{ title: "A", comments: codes.map(([code, text]) => ({ code, text })) }] }]),
          );
        config(["a", "1"]);
        await t.applies();
        config(["a", "2"]);
        await t.applies({ Comment: { updated: 1 } });
        expect(await t.rows("comment", "text post.title")).toEqual([["2", "A"]]);
        config(["a", "2"], ["b", "3"]);
        for (const report of [await t.plan(), await t.seed()])
          expect(faults(report)).toEqual(["no-key User.rows[0].posts[0].comments[1].post"]);
      },
      "sqlite",
    );

    it(
      "takes --only by model, and does not part a row without a key from a new parent",
      async (t) => {
        t.config(users([{ email: "ann", profile: { bio: "1" }, posts: [{ title: "A" }] }]));
        for (const only of ["User", "Post"])
          expect(faults(await t.seed({ only }))).toEqual(["no-key User.rows[0].posts[0]"]);
        await t.applies({ Post: { inserted: 1 } }, { only: "User,Post" });
        expect(await t.db.profile.count()).toBe(0);
        await t.applies({ Profile: { inserted: 1 } }, { only: "Profile" });
        for (const only of ["User", "Post", undefined]) await t.settles({ only });
      },
      "sqlite",
    );

    it(
      "keeps nested rows with their parent when a set overrides it or a transform changes its key",
      async (t) => {
        t.write({ "User.csv": csv("email,name", "ann,File"), "dev/User.csv": csv("email,name", "ann,Set") });
        const options = { User: { transform: { email: (text) => text.toLowerCase() } } };
        t.config(users([{ email: "ANN", name: "Config", profile: { bio: "1" }, posts: [{ title: "A" }] }], options));
        await t.applies({}, { set: "dev" });
        expect(await t.rows("user", "email name profile.bio posts.title")).toEqual([["ann", "Set", "1", ["A"]]]);
        await t.settles({ set: "dev" });
      },
      "sqlite",
    );

    it("syncs nested rows that have a key, and counts those of connectOrCreate as seeded", async (t) => {
      await t.db.tag.createMany({ data: [{ name: "old" }, { name: "used" }] });
      t.write({ "Tag.csv": csv("name", "file") });
      const post = (slug) => ({ slug, title: slug, tags: { connectOrCreate: tag("used") } });
      const options = { Post: { mode: "sync" }, Tag: { mode: "sync" } };
      t.config(users([{ email: "ann", posts: [post("a"), post("b")] }], options));
      await t.applies({ Tag: { deleted: 1 } }, { acceptDataLoss: true });
      t.config(users([{ email: "ann", posts: [post("b")] }], options));
      await t.applies({ Post: { deleted: 1 } }, { acceptDataLoss: true });
      expect(await t.rows("tag", "name posts.slug")).toEqual([
        ["file", []],
        ["used", ["b"]],
      ]);
    });

    it(
      "lets each row name a reference in its own way, in a set too",
      async (t) => {
        t.write({ "User.csv": csv("id,email,name", "1,ann,Ann", "2,bob,Bob") });
        const editors = [
          { editor: "bob" },
          { editorId: 2 },
          { "editor.name": "Bob" },
          { editor: { connect: { id: 2 } } },
        ];
        t.config({
          models: { Post: { rows: editors.map((each, i) => ({ slug: `p${i}`, title: "T", author: "ann", ...each })) } },
        });
        t.write({
          "dev/Post.yaml": csv("- { slug: p0, editorId: 1 }", "- { slug: p1, title: U }", "- { slug: p2, title: V }"),
        });
        await t.applies({}, { set: "dev" });
        expect(await t.rows("post", "slug title editor.email")).toEqual([
          ["p0", "T", "ann"],
          ["p1", "U", "bob"],
          ["p2", "V", "bob"],
          ["p3", "T", "bob"],
        ]);
      },
      "sqlite",
    );

    it("loads what findMany gives with include, in which a row may be spelled out many times", async (t) => {
      for (const each of data) await t.db.user.create({ data: each });
      const include = {
        author: { include: { address: true } },
        editor: true,
        tags: true,
        topics: true,
        comments: true,
      };
      const fields = "id title author.email editor.email tags.name topics.id comments.text";
      const [dump, expected] = [await t.db.post.findMany({ include }), await t.rows("post", fields)];
      await t.empty();
      const posts = dump.map(({ editor, editorId, ...post }) => ({ ...post, editor: editor?.email ?? null }));
      t.write({ "posts.json": JSON.stringify(posts) });
      expect((await t.applies()).diagnostics).toEqual([]);
      expect(await t.rows("post", fields)).toEqual(expected);
      await t.settles();
    });

    it("tells Prisma's two nulls apart", async (t) => {
      const { Prisma } = await import(`${t.root}/generated/client/client.ts`);
      const posts = ["DbNull", "JsonNull"].map((title) => ({ title, meta: Prisma[title] }));
      t.config(users([{ email: "ann", posts }]));
      await t.applies();
      for (const { title, meta } of posts)
        expect(await t.db.post.findMany({ where: { meta: { equals: meta } }, select: { title: true } })).toEqual([
          { title },
        ]);
    });
  },
  { models: blog },
);
