import { expect } from "vitest";
import { onEachDatabase } from "../support/sandbox.ts";

const models = `model Post {
  slug      String    @id
  published DateTime? @default(now())
  seen      DateTime? @default(now())
  length    DateTime? @db.Time(0) // mysql
}
`;

onEachDatabase(
  (it) => {
    it(
      "a compact export keeps a timestamp that is NULL in some row",
      async (t) => {
        await t.db.post.createMany({ data: [{ slug: "draft", published: null }, { slug: "live" }] });
        expect(t.seedbed("export", "Post", "--compact", "--out", "-").stdout).toMatch(
          /^slug,published\ndraft,\nlive,2/,
        );
      },
      "sqlite",
    );

    it(
      "a TIME of more than a day is exported as it is stored, and does not load as NULL",
      async (t) => {
        await t.sql(`INSERT INTO "Post" (slug, length) VALUES ('a', '30:00:00')`);
        t.seedbed("export", "--out", "prisma/seeds");
        expect(t.read("prisma/seeds/Post.csv")).toContain("30:00:00");
        expect((await t.check()).ok).toBe(false);
      },
      "mysql",
    );
  },
  { models, only: ["sqlite", "mysql"] },
);
