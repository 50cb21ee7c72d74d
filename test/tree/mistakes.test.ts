import { expect, test } from "vitest";
import { csv, places, project } from "../support/sandbox.ts";
import { blog, faults, users } from "./blog.ts";

async function checked(files, config?) {
  const t = await project({ models: blog });
  t.write(files);
  if (config) t.config(config);
  return t.check();
}

const where = { name: "a" };

test.for<[string, object, string]>([
  ["a wrong value", { posts: [{ title: "a", comments: [{ text: 1 }] }] }, "invalid-value .posts[0].comments[0].text"],
  ["a misspelt field", { posts: { create: { titel: "a" } } }, "unknown-column .posts.create.titel"],
  ["a missing field", { profile: { create: {} } }, "missing-column .profile.create"],
  ["a write that only update has", { posts: { set: [] } }, "invalid-value .posts.set"],
  ["a misspelt write", { posts: { crate: [{ title: "a" }] } }, "invalid-value .posts.crate"],
  ["two rows for one", { profile: [{ bio: "a" }, { bio: "b" }] }, "invalid-value .profile[1]"],
  ["createMany without data", { posts: { createMany: [{ title: "a" }] } }, "invalid-value .posts.createMany"],
  ["a row that is no object", { posts: { create: ["a"] } }, "invalid-value .posts.create[0]"],
  ["another parent", { posts: [{ title: "a", author: "bob" }] }, "duplicate-column .posts[0].author"],
  ["a parent by its id", { id: 1, posts: [{ title: "a", authorId: 2 }] }, "duplicate-column .posts[0].authorId"],
  ["a key twice", { grants: [{ area: "a" }, { area: "a" }] }, "duplicate-key .grants[1].user"],
  [
    "a connect to nobody",
    { edits: [{ title: "a", author: { connect: { email: "x" } } }] },
    "unknown-reference .edits[0].author",
  ],
  [
    "a connect by no field",
    { posts: [{ title: "a", tags: { connect: { nome: "x" } } }] },
    "unknown-column .posts[0].tags.connect.nome",
  ],
  [
    "links by two fields",
    { posts: [{ title: "a", tags: { connect: [where, { id: 1 }] } }] },
    "invalid-value .posts[0].tags",
  ],
  [
    "a create that its where would not find",
    { posts: [{ title: "a", tags: { connectOrCreate: { where, create: { name: "b" } } } }] },
    "duplicate-column .posts[0].tags.connectOrCreate.create.name",
  ],
  [
    "one row spelled out in two ways",
    { posts: ["red", "blue"].map((color) => ({ title: "a", tags: [{ name: "a", color }] })) },
    "duplicate-key .posts[1].tags[0].name",
  ],
  [
    "a wrong key, once for all the rows in it",
    { email: 1, posts: [{ title: "a" }, { title: "b" }] },
    "invalid-value .email",
  ],
])("names the row and the field of %s", async ([, row, fault]) => {
  const report = await checked({}, users([{ email: "ann", ...row }]));
  expect(faults(report)).toEqual([fault.replace(" ", " User.rows[0]")]);
  expect(report.diagnostics.filter(({ help }) => !help)).toEqual([]);
});

test("refuses rows that a second run could not find, and a row that holds itself", async () => {
  const synced = users([{ email: "a", posts: [{ title: "a" }] }], { Post: { mode: "sync" } });
  expect(faults(await checked({}, synced))).toEqual(["no-key User.rows[0].posts[0]"]);
  const keyedByKeyless = users([{ email: "a", address: { street: "a" } }], { User: { key: ["address"] } });
  expect(faults(await checked({}, keyedByKeyless))).toEqual(["no-key User.rows[0]"]);
  const loop = { text: "a", replies: [] };
  loop.replies.push(loop, loop);
  const { diagnostics } = await checked({}, { models: { Comment: { mode: "append", rows: [loop] } } });
  expect(diagnostics.map(({ code }) => code)).toEqual(["limit-exceeded"]);
});

test("takes a compound key in Prisma Client's spelling, and fields that are called create and update", async () => {
  const grants = { connect: { held: { userId: 1, area: "a" } } };
  const rows = [{ id: 1, email: "a", grants: { area: "a", create: true, update: false } }];
  expect(faults(await checked({}, users(rows)))).toEqual([]);
  const connecting = (id) => checked({ "Grant.csv": csv("userId,area", "1,a") }, users([{ id, email: "a", grants }]));
  expect(faults(await connecting(1))).toEqual([]);
  expect(faults(await connecting(2))).toContain("duplicate-column User.rows[0].grants.connect.userId");
});

const config = (rows, before = "") =>
  csv(
    before,
    "export default {",
    "  models: {",
    '    Tag: { rows: [{ name: "posts" }] },',
    `    User: { rows: ${rows} },`,
    "  },",
    "};",
  );
const list = csv(
  "[",
  '  { email: "a" },',
  '  { email: "b", password: "hunter2", posts: { create: [',
  "    { title: 5 },",
  "  ] } },",
  "]",
).trim();

test.for([
  ["in place", config(list), "seed.config.ts:8:14"],
  ["in a constant", config("[...data]", `const data = ${list} satisfies object[];`), "seed.config.ts:4:14"],
  ["that code has made", config(`${list}.map((row) => row)`), "seed.config.ts"],
  ["that code has reordered", config("data", `const data = ${list}; data.reverse();`), "seed.config.ts"],
])("gives the line of a mistake in rows %s, if it can be known", async ([, text, place]) => {
  expect(places(await checked({ "seed.config.ts": text }))).toEqual([`invalid-value ${place}`]);
});

test.for([
  [
    "User.json",
    '[{ "password": "hunter2", "email": "a", "id": "x", "pasword": "hunter2", "posts": { "set": "hunter2" } }]',
  ],
  [
    "User.jsonl",
    csv('{ "email": "a", "password": ["hunter2"] }', '{ "password": "hunter2" }', '{ "password": hunter2 }'),
  ],
  ["Post.yaml", csv("- { id: x, title: a, author: { password: hunter2, email: a, id: x } } # hunter2", "- [hunter2]")],
  ["User.yaml", csv("- email: a", "  password: *hunter2")],
  ["User.yml", csv("- email: a", "  password: !hunter2")],
  ["users.yml", csv("- email: a", "  password: |hunter2")],
  ["seed.config.ts", config('[{ id: "x", email: "a", password: "hunter2" }, { password: "hunter2" }]')],
])("shows no secret beside a mistake in %s", async ([file, text]) => {
  const report = await checked({ [file]: text });
  expect(report.ok).toBe(false);
  expect(JSON.stringify(report)).not.toMatch(/hunter|unter2/);
});
