import { JsonParser, Unreadable } from "@seedbed/runtime/source/tree/json-parser.ts";
import { jsonOf } from "@seedbed/runtime/source/tree/node.ts";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { withEachWriter } from "../support/sandbox.ts";
import { blog, users } from "./blog.ts";

test("reads the JSON that jsonc-parser reads, and refuses the rest", () => {
  const piece = fc.constantFrom(...'[]{},:"\\/*-+.0eE \n\t', "//", "/**/", "\\u00", "null", "");
  const texts = fc
    .tuple(fc.jsonValue({ stringUnit: "binary" }), fc.array(fc.tuple(fc.nat(), fc.nat(1), piece), { maxLength: 2 }))
    .map(([value, edits]) =>
      edits.reduce(
        (text, [at, cut, added]) => text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
        JSON.stringify([value], null, 1),
      ),
    );
  const read = (text) => {
    const parser = new JsonParser(text);
    try {
      const node = parser.value();
      parser.end();
      return JSON.stringify(JSON.parse(jsonOf(node)));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  };
  const agrees = fc.property(texts, (text) => {
    fc.pre(!text.includes("__proto__"));
    const errors = [];
    const value = parse(text, errors, { allowTrailingComma: true });
    expect(read(text)).toBe(errors.length > 0 ? undefined : JSON.stringify(value));
  });
  fc.assert(agrees, { seed: 1, numRuns: 5000 });
});

const word = fc.constantFrom("a", "b", "c");
const some = (item) => fc.array(item, { maxLength: 2 });
const create = (item) => item.map((value) => ({ create: value }));
const partial = (always, others) => fc.record({ ...always, ...others }, { requiredKeys: Object.keys(always) });
/** A key that no other row has is made of each of these. */
const unique = fc.constant("?");

const comment = (depth) =>
  partial({ text: word }, { code: unique, ...(depth > 0 && { replies: create(some(comment(depth - 1))) }) });
const tag = fc.tuple(word, word).map(([name, color]) => ({ where: { name }, create: { name, color } }));
const plainPost = { slug: unique, meta: fc.constant({ connect: 1 }) };
const post = partial(
  { title: word },
  {
    ...plainPost,
    comments: create(some(comment(2))),
    topics: create(some(fc.record({ name: word }))),
    tags: some(tag).map((connectOrCreate) => ({ connectOrCreate })),
    editor: create(partial({ email: unique }, { address: create(fc.record({ street: word })) })),
  },
);
const user = partial(
  { email: unique },
  {
    address: create(fc.record({ street: word })),
    profile: create(fc.record({ bio: word })),
    posts: fc.oneof(
      create(some(post)),
      create(post),
      some(partial({ title: word }, plainPost)).map((data) => ({ createMany: { data } })),
    ),
  },
);

const queries = {
  user: "email address.street profile.bio",
  post: "title slug meta author.email editor.email tags.name topics.name comments.text",
  comment: "text code post.title parent.text replies.text",
  tag: "name color",
  topic: "name posts.title",
  address: "street user.email",
};

withEachWriter(
  (it, { provider, writer }) => {
    it("loads any nested data as Prisma Client's create does, in two runs as in one, from any format", async (t) => {
      const stored = async () => Promise.all(Object.entries(queries).map(([model, fields]) => t.rows(model, fields)));
      const format = fc.constantFrom("rows", "json", "jsonl", "yaml");
      const agrees = fc.asyncProperty(
        fc.array(user, { minLength: 2, maxLength: 3 }),
        format,
        async (shapes, format) => {
          let count = 0;
          const rows = JSON.parse(JSON.stringify(shapes).replaceAll("?", () => `k${count++}`));
          await t.empty();
          for (const data of rows) await t.db.user.create({ data });
          const expected = await stored();
          await t.empty();
          for (const given of [rows.slice(0, 1), rows]) {
            const file = `data.${format}`;
            if (format !== "rows")
              t.write({
                [file]: format === "jsonl" ? given.map((row) => JSON.stringify(row)).join("\n") : JSON.stringify(given),
              });
            t.config(format === "rows" ? users(given) : { models: { User: { file } } });
            const planned = await t.plan();
            expect((await t.applies()).models).toEqual(planned.models);
          }
          await t.settles();
          expect(await stored()).toEqual(expected);
        },
      );
      await fc.assert(agrees, { seed: provider.length + writer.length, numRuns: Number(process.env.RUNS ?? 6) });
    });
  },
  { models: blog },
);
