// Replays every console block of the manual. `npm test -- docs --update` writes the real output into the pages.
import { spawnSync } from "node:child_process";
import { severities } from "@seedbed/runtime/diagnostics/codes.ts";
import { expect, test } from "vitest";
import { withLedger } from "../lifecycle/billing.ts";
import { environment } from "../support/projects.ts";
import { roleIn } from "../support/roles.ts";
import { sandbox } from "../support/sandbox.ts";
import { providers, serverUrls } from "../support/servers.ts";
import { blocksIn, generatorBlocks, models, pages, pathOf, sectionsOf, textOf } from "./pages.ts";

/** Only a slow machine prints these. */
const progressLine = /^.+: [\d,]+ rows, [\d,]+\/s.*\n/gm;

/** A test's database has a name of its own each time. */
const shownNames = {
  sqlite: "dev.db",
  postgresql: "postgresql://localhost:5432/shop",
  mysql: "mysql://localhost:3306/shop",
};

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
      const { stdout } = spawnSync(`exec 2>&1; ${command.replace(/^npx /, "")}`, options);
      const output = String(stdout)
        .replace(progressLine, "")
        .replace(new RegExp(`(?<=^Database: ).*${t.name}.*`, "gm"), shownNames[t.provider]);
      return `$ ${command}\n${output}`;
    })
    .join("");
}

const stepsOf = ({ blocks }) => blocks.filter(({ language }) => language === "console" || language === "sql");
const notesOf = (section) => stepsOf(section).flatMap(({ note }) => note || []);
const providerOf = (section) => notesOf(section).find((note) => note !== "ledger") ?? "sqlite";
const hasTranscript = ({ blocks }) => blocks.some(({ language }) => language === "console");
const canReplay = (section) => hasTranscript(section) && providers.includes(providerOf(section));

/** Each of these has one project for all its sections, and may show models of its own. */
const guides = ["docs/getting-started.md", "docs/in-production.md", "docs/moving-off-a-script.md"];

/** A project with an empty database. */
async function projectFor(page, section) {
  const provider = providerOf(section);
  const own = guides.includes(page) && blocksIn(textOf(page)).find(({ language }) => language === "prisma");
  let schema = own ? `${generatorBlocks}\n${own.body}` : models;
  if (provider === "mysql") schema = schema.replace(/@db.Timestamptz\S*/, "");
  if (notesOf(section).includes("ledger")) schema = withLedger(schema.replace(generatorBlocks, ""));
  const t = await sandbox({ provider, models: schema });
  // As most MySQL users are, this one is confined to its database.
  if (provider === "mysql") t.url = (await roleIn(t)).url;
  return t;
}

async function replayed(t, section) {
  let result = section.text;
  for (const { whole, language, body } of stepsOf(section)) {
    if (language === "sql") await t.alter(body);
    else result = result.replace(whole, () => whole.replace(body, () => replay(t, body)));
  }
  return result;
}

for (const page of pages) {
  const sections = sectionsOf(page);
  for (const section of sections.filter((each) => hasTranscript(each) && !canReplay(each)))
    test.skip(`${page} shows under "${section.title}" what its commands print on ${providerOf(section)}`, () => {});
  if (!sections.some(canReplay)) continue;

  const on = [...new Set(sections.filter(canReplay).map(providerOf))].join(" and ");
  test(`${page} shows what its commands print on ${on}`, { timeout: 300_000 }, async () => {
    const texts = [];
    const shared = guides.includes(page) && (await projectFor(page, sections.find(canReplay)));
    for (const section of sections) {
      const t = canReplay(section) && (shared || (await projectFor(page, section)));
      texts.push(t ? await replayed(t, section) : section.text);
    }
    await expect(texts.join("")).toMatchFileSnapshot(pathOf(page));
  });
}

test("each transcript names a database that the tests know, so that none is skipped for good", () => {
  const named = pages.flatMap(sectionsOf).filter(hasTranscript).map(providerOf);
  expect(named.filter((provider) => provider !== "sqlite" && !(provider in serverUrls))).toEqual([]);
});

test("each diagnostic code has an example that gives that code and no other", () => {
  const shown = sectionsOf("docs/diagnostics.md")
    .filter(({ text }) => text.startsWith("### "))
    .map(({ title, text }) => [title, [...new Set(text.match(/\b(error|warning|note) [a-z-]+(?=: )/g))]]);
  const expected = Object.entries(severities).map(([code, severity]) => [code, [`${severity} ${code}`]]);
  expect(Object.fromEntries(shown)).toEqual(Object.fromEntries(expected));
});
