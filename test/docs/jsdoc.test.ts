import path from "node:path";
import { Node, Project } from "ts-morph";
import { expect, test } from "vitest";
import { repository } from "../support/projects.ts";
import { project } from "../support/sandbox.ts";
import { models } from "./pages.ts";

/** Each export of a module, with the text of its `@example` tags. */
function examplesIn(file) {
  const source = new Project({ compilerOptions: { skipLibCheck: true } }).addSourceFileAtPath(file);
  return [...source.getExportedDeclarations()].map(([name, [node]]) => {
    const statement: any = Node.isVariableDeclaration(node) ? node.getVariableStatement() : node;
    const tags = statement.getJsDocs().flatMap((doc) => doc.getTags());
    return { name, examples: tags.filter((tag) => tag.getTagName() === "example").map((tag) => tag.getCommentText()) };
  });
}

test("every public export has an example that uses it, and each example compiles", async () => {
  const t = await project({ provider: "postgresql", models });
  t.write({ "Role.csv": "name\nadmin\nmember\n" });
  expect(t.run("prisma", ["generate"])).toMatchObject({ status: 0 });
  const entries = {
    "../generated/seeds": path.join(t.root, "generated/seeds/index.ts"),
    "prisma-seedbed": path.join(repository, "dist/index.d.ts"),
    "prisma-seedbed/generated": path.join(repository, "dist/generated.d.ts"),
  };
  const exported = Object.entries(entries).flatMap(([from, file]) =>
    examplesIn(file).map((each) => ({ from, ...each })),
  );
  const uses = (example, name) => new RegExp(`\\b${name}\\b`).test(example);
  const lacking = exported.filter(({ name, examples }) => !examples.some((example) => uses(example, name)));
  expect(lacking.map(({ from, name }) => `${from}: ${name}`)).toEqual([]);

  // An example may take `prisma` and the public names for granted.
  const files = Object.fromEntries(
    exported.flatMap(({ name, examples }, n) => examples.map((text, i) => [`src/${n}-${name}-${i}.ts`, text])),
  );
  const importsFor = (text) =>
    exported
      .filter(({ name }, i) => exported.findIndex((each) => each.name === name) === i)
      .filter(({ name }) => uses(text, name))
      .map(({ name, from }) => `import { ${name} } from "${from}";\n`)
      .join("");
  t.writeProject({
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [file, importsFor(text) + text])),
    "src/db.d.ts": 'declare const prisma: import("../generated/client/client").PrismaClient;',
  });
  expect(t.run("tsc", []).text).toBe("");
});
