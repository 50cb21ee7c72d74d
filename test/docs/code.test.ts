import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { withLedger } from "../lifecycle/billing.ts";
import { project } from "../support/sandbox.ts";
import { blocksIn, generatorBlocks, models, pages, pathOf, textOf } from "./pages.ts";

test("every TypeScript example compiles, and every config among them is valid", async () => {
  const t = await project({ provider: "postgresql", models: withLedger(models.replace(generatorBlocks, "")) });
  t.write({ "Role.csv": "name\nadmin\nmember\n" });
  expect(t.run("prisma", ["generate"])).toMatchObject({ status: 0 });

  // The recipes and the guide to tests are files of one project, which an install test runs.
  const examples = pages
    .filter((page) => page !== "docs/recipes.md" && page !== "docs/in-tests.md")
    .flatMap((page) => blocksIn(textOf(page)).filter(({ language }) => language === "ts"));
  const isConfig = ({ body }) => body.includes("defineSeeds(");
  const files = examples.map((example, i) => (isConfig(example) ? `prisma/${i}/seed.config.ts` : `src/${i}.ts`));
  t.writeProject({
    ...Object.fromEntries(files.map((file, i) => [file, examples[i].body])),
    "src/db.ts": `import type { PrismaClient } from "../generated/client/client";\nexport declare const prisma: PrismaClient;`,
    "src/passwords.ts": "export const hash = async (text: string) => text;",
    "tsconfig.examples.json": JSON.stringify({ extends: "./tsconfig.json", files, include: [] }),
  });
  expect(t.run("tsc", ["--project", "tsconfig.examples.json"]).text).toBe("");

  const configs = files.filter((file) => file.endsWith("seed.config.ts"));
  expect(configs).not.toEqual([]);
  for (const file of configs) {
    t.writeProject({ [path.join(path.dirname(file), "towns.txt")]: "Town,country" });
    expect((await t.check({ dir: path.join(t.root, path.dirname(file)) })).diagnostics).toEqual([]);
  }
});

test("every link leads to a file, and to a heading that it has", () => {
  const anchorsOf = (page) =>
    textOf(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return existsSync(pathOf(target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
