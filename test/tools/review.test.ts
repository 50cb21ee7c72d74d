// A plan as people read it: in a terminal, and as a pull request comment.
import { expect, test } from "vitest";
import { csv, numbered, sandbox } from "../support/sandbox.ts";

const models = `
model Page {
  id   Int    @id
  body String
}
model Tag {
  name String @id
}`;

/** What is left of Markdown without its fenced code. */
const proseOf = (markdown) => markdown.replace(/^(`{3,})\w*\n[\s\S]*?^\1$/gm, "");

async function planOfEdit(from, to, ...flags) {
  const t = await sandbox({ models });
  await t.db.page.create({ data: { id: 1, body: from } });
  t.write({ "Page.json": JSON.stringify([{ id: 1, body: to }]) });
  return t.seedbed("plan", ...flags).stdout;
}

test("each edit of a long text is shown with what is around it", async () => {
  const text = (...words) => words.join(` ${"and so on ".repeat(30)}`);
  expect(await planOfEdit(text("alpha", "a\nb", "omega"), text("FIRST", "a b", "omega 😀"))).toContain(
    [
      "    body:",
      '      "alpha and so on and so on…" -> "FIRST and so on and so on…"',
      '      "…nd so on and so on a\\nb and so on and so o…" -> "…nd so on and so on a b and so on and so o…"',
      '      "…o on and so on omega" -> "…o on and so on omega 😀"',
    ].join("\n"),
  );
});

test("edits are found in a text without spaces, and a rewritten text says how much is not shown", async () => {
  const run = "0123456789".repeat(50);
  expect(await planOfEdit(`${run}a${run}b${run}`, `${run}X${run}Y${run}`)).toMatch(/9a0.*9X0.*\n.*9b0.*9Y0/);
  const words = (letter) => Array.from({ length: 3000 }, (_, i) => letter + i).join(" ");
  expect(await planOfEdit(words("a"), words("b"))).toMatch(/"a0 .*more characters.*a2999" -> "b0 .*b2999"/);
  expect(await planOfEdit(words("a"), words("b"), "--verbose")).toContain(words("b"));
});

test("in Markdown, cells and messages are text", async () => {
  const t = await sandbox({ models });
  const cells = ["```\n@someone <img src=x> [a](b) | #1", `${"`".repeat(50)} @someone`];
  t.write({ "Tag.json": JSON.stringify(cells.map((name) => ({ name }))) });
  t.config('(console.log("from the config"), {})');
  const { stdout, stderr } = t.seedbed("plan", "--format", "markdown");
  expect(stdout).toContain('+ insert Tag name "```\\n@someone <img src=x> [a](b) | #1"');
  expect(proseOf(stdout).trim().split(/\n+/)).toEqual([
    "### Seedbed plan",
    "**apply would change 2 rows.**",
    "| Model | Inserted | Updated | Unchanged |",
    "| :-- | --: | --: | --: |",
    "| `Tag` | 2 | 0 | 0 |",
  ]);
  expect(stderr).toMatch(/from the config\nDatabase: /);

  t.write({ "Page.csv": csv("id,body", "``` @someone,x") });
  for (const command of ["check", "plan"]) {
    const { status, stdout } = t.seedbed(command, "--format", "markdown");
    expect([status, stdout]).toEqual([1, expect.stringContaining("Page.csv:2:1 error invalid-value")]);
    expect(proseOf(stdout)).toMatch(/^[^@]*\*\*1 error\*\*[^@]*$/);
  }
  expect(t.seedbed("apply", "--format", "markdown").stdout).toContain("only plan and check");
});

test("a long plan fits in a comment, keeps its one delete, and counts what it leaves out", async () => {
  const t = await sandbox({ models });
  await t.db.tag.create({ data: { name: "gone" } });
  t.write({
    "Tag.csv": csv(
      "name",
      numbered(900, (i) => `${i}${"é".repeat(70)}`),
    ),
  });
  t.config('{ models: { Tag: { mode: "sync" } } }');
  const { stdout } = t.seedbed("plan", "--format", "markdown");
  expect(Buffer.byteLength(stdout)).toBeLessThan(60_000);
  expect(stdout).toContain('- delete Tag name "gone"');
  expect(stdout).toContain(`\n${900 - stdout.match(/^\+ insert/gm).length} more changes are not listed.`);
  expect(t.seedbed("plan").stdout).toContain("\n880 more changes are not listed.");
});
