// Replays every console block of the manual. `npm test -- docs --update` writes the real output into the pages.
import { spawnSync } from "node:child_process";
import { severities } from "@seedbed/runtime/diagnostics/codes.ts";
import { expect, test } from "vitest";
import { environment } from "../support/projects.ts";
import { sandbox } from "../support/sandbox.ts";
import { providers } from "../support/servers.ts";
import { models, pages, pathOf, sectionsOf } from "./pages.ts";

/** `cat` shows a file that the reader would have, so it makes that file. Any other command is run. */
function replay(t, transcript) {
  const steps = transcript.split(/^\$ /m).slice(1);
  return steps
    .map((step) => {
      const [command] = step.split("\n");
      const file = /^cat (\S+)$/.exec(command)?.[1];
      if (file) {
        t.writeProject({ [file]: step.slice(command.length + 1) });
        return `$ ${step}`;
      }
      const options = { cwd: t.root, env: environment({ DATABASE_URL: t.url }), shell: true, timeout: 60_000 };
      return `$ ${command}\n${spawnSync(`exec 2>&1; ${command.replace(/^npx /, "")}`, options).stdout}`;
    })
    .join("");
}

/** Each section has a project and an empty database of its own. */
async function replayed({ text, blocks }) {
  const steps = blocks.filter(({ language }) => language === "console" || language === "sql");
  const provider = steps.find(({ note }) => note)?.note ?? "sqlite";
  if (steps.length === 0 || !providers.includes(provider)) return text;
  const t = await sandbox({ provider, models });
  let result = text;
  for (const { whole, language, body } of steps) {
    if (language === "sql") await t.alter(body);
    else result = result.replace(whole, () => whole.replace(body, () => replay(t, body)));
  }
  return result;
}

const withTranscripts = pages.filter((page) => sectionsOf(page).some(({ text }) => text.includes("```console")));

test.each(withTranscripts)("%s shows what its commands print", { timeout: 300_000 }, async (page) => {
  const sections = [];
  for (const section of sectionsOf(page)) sections.push(await replayed(section));
  await expect(sections.join("")).toMatchFileSnapshot(pathOf(page));
});

test("each diagnostic code has an example that gives that code and no other", () => {
  const shown = sectionsOf("docs/diagnostics.md")
    .filter(({ text }) => text.startsWith("### "))
    .map(({ title, text }) => [title, [...new Set(text.match(/\b(error|warning|note) [a-z-]+(?=: )/g))]]);
  const expected = Object.entries(severities).map(([code, severity]) => [code, [`${severity} ${code}`]]);
  expect(Object.fromEntries(shown)).toEqual(Object.fromEntries(expected));
});
