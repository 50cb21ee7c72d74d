import { afterEach, expect, test, vi } from "vitest";
import { csv, places, sandbox, withEachWriter } from "../support/sandbox.ts";
import { blog, users } from "../tree/blog.ts";

afterEach(() => vi.unstubAllEnvs());

const given = (variables) => Object.entries(variables).map(([name, text]) => vi.stubEnv(name, text));

withEachWriter(
  (it) => {
    it("reads a variable for a key, a reference, a link, a typed field and a part of a Json value", async (t) => {
      const { env } = t.generated;
      const post = { title: "Hello", slug: "hello", meta: { hook: [env("HOOK")] }, tags: ["plain", env("TAG")] };
      t.write({ "Tag.csv": csv("name", "plain", "news") });
      t.config(
        users([{ email: env("ADMIN"), name: env("NAME", "Admin"), posts: [post] }], {
          Grant: { rows: [{ user: env("ADMIN"), area: "all", create: env("MAY") }] },
          User: { insertValues: { password: env("PASS") }, hash: { password: (text) => `#${text}` } },
        }),
      );
      given({ ADMIN: "root@example.com", NAME: "", HOOK: "https://example.com/a", TAG: "news", MAY: "yes", PASS: "x" });
      await t.applies();
      expect(await t.rows("user", "email name password grants.create")).toEqual([
        ["root@example.com", "Admin", "#x", [true]],
      ]);
      expect(await t.rows("post", "author.email meta tags.name")).toEqual([
        ["root@example.com", { hook: ["https://example.com/a"] }, ["news", "plain"]],
      ]);
      await t.settles();
    });

    it(
      "names each unset variable once, and writes nothing",
      async (t) => {
        const { env } = t.generated;
        t.write({ "Tag.csv": csv("name", "plain") });
        t.config(
          users(
            [
              { email: env("ADMIN"), profile: { bio: env("ADMIN") } },
              { email: "b@example.com", name: env("ADMIN") },
            ],
            {
              User: { insertValues: { password: env("PASS") } },
            },
          ),
        );
        const { diagnostics } = await t.seed();
        expect(diagnostics.map(({ code, message }) => `${code} ${/variable (\w+)/.exec(message)?.[1]}`).sort()).toEqual(
          ["missing-env ADMIN", "missing-env PASS"],
        );
        expect(await t.db.tag.count()).toBe(0);
        await t.applies({ Tag: { inserted: 1 } }, { only: "Tag" });
      },
      "sqlite",
    );
  },
  { models: blog },
);

test("a check reads no variable, but holds a fallback against its field", async () => {
  const t = await sandbox({ models: blog });
  const { env } = t.generated;
  const transform = { email: (text) => (text.includes("@") ? text : Promise.reject(new Error("no address"))) };
  const config = (fallback) =>
    users([{ email: env("ADMIN"), grants: [{ area: "all", create: env("MAY", fallback) }] }], { User: { transform } });
  given({ MAY: "nonsense" });
  t.write({ "Profile.csv": csv("user,bio", "root@example.com,Runs things") });
  t.config(config(true));
  expect((await t.check()).diagnostics).toEqual([]);
  t.config(config("perhaps"));
  expect(places(await t.check())).toEqual(["invalid-value seed.config.ts"]);
});

test("no report has a variable's value, in any spelling", async () => {
  const t = await sandbox({ models: blog });
  const { env } = t.generated;
  given({ ADMIN: "Root@Example.com", NAME: 'a "b"\tc'.padEnd(90, "z"), WORD: "plum", ID: "7,654,321" });
  const admin = { id: env("ID"), email: env("ADMIN"), name: env("NAME"), grants: [{ area: env("WORD") }] };
  const throwing = (row) => Promise.reject(new Error(JSON.stringify(row)));
  const reports = [];
  for (const config of [
    users([admin], { User: { transform: { email: (text) => text.toLowerCase() } } }),
    users([admin, admin]),
    users([{ email: "a@example.com", id: env("NAME"), grants: [{ area: "all", create: env("WORD") }] }]),
    users([admin], { User: { onInsert: throwing } }),
    { models: { Profile: { rows: [{ user: env("ADMIN"), bio: "x" }] } } },
  ]) {
    t.config(config);
    const planned = await t.plan();
    reports.push(planned.ok && reports.length > 0 ? await t.seed() : planned);
  }
  expect(reports.map(({ ok }) => ok)).toEqual([true, false, false, false, false]);
  expect(reports[0].changes[0]).toMatchObject({ key: { id: "env(ID)" }, fields: { email: { to: "env(ADMIN)" } } });
  expect(JSON.stringify(reports)).not.toMatch(/root@|zzz|plum|654/i);
});

test("env() inside a text, or in where, is a mistake in the config", async () => {
  const t = await sandbox({ models: blog });
  globalThis.env = t.generated.env;
  t.config('{ models: { User: { rows: [{ email: env("NAME") + "@example.com" }] } } }');
  expect((await t.check()).diagnostics).toMatchObject([
    { code: "invalid-config", message: expect.stringContaining("must be a whole value") },
  ]);
  t.config({ models: { User: { where: { name: t.generated.env("NAME") } } } });
  expect(places(await t.check())).toEqual(["invalid-config seed.config.ts"]);
});
