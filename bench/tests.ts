// The test kit beside what it replaces: a nested create by hand, prisma-fabbrica, and a reset before each test.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { run, testFolder, writeFiles } from "../test/support/projects.ts";
import { csv, numbered } from "../test/support/text.ts";
import { inTurns, milliseconds } from "./small-runs.ts";
import { printTable, projectFor } from "./stage.ts";

const models = readFileSync(path.join(testFolder, "schemas/tenants.prisma"), "utf8").replace(/^model Shape[^}]*}/m, "");

/** Generates prisma-fabbrica's factories in the project. Its peer ranges do not admit this Prisma, so they are not checked. */
async function fabbricaIn(root) {
  // This may be a link to the folder of an adapter that has been loaded already.
  rmSync(path.join(root, "node_modules"), { force: true });
  const flags = ["--no-audit", "--loglevel=error", "--legacy-peer-deps", "--ignore-scripts"];
  execFileSync("npm", ["install", "--prefix", root, ...flags, "@quramy/prisma-fabbrica@2.3.3"]);
  const schema = path.join(root, "prisma/schema.prisma");
  const block = `generator fabbrica {
    provider = "node node_modules/@quramy/prisma-fabbrica/bin.js"
    output = "../generated/fabbrica"
    noTranspile = true
  }`;
  const text = readFileSync(schema, "utf8");
  writeFileSync(schema, `${text}\n${block}\n`);
  const generated = run("prisma", ["generate"], root);
  if (generated.status !== 0) throw new Error(`prisma generate failed:\n${generated.text}`);
  return import(path.join(root, "generated/fabbrica/index.ts"));
}

async function measure(server) {
  const { root, withDatabase } = projectFor(server, models);
  const users = numbered(300, (i) => `u${i}@example.com,User ${i},acme`);
  writeFiles(path.join(root, "prisma/seeds"), {
    "Org.csv": csv("slug", "acme"),
    "User.csv": csv("email,name,org", users),
  });
  const fabbrica = await fabbricaIn(root);
  const { PrismaClient } = await import(path.join(root, "generated/client/client.ts"));
  const { fixtures, isolate, reset } = await import(path.join(root, "generated/seeds/index.ts"));
  const dir = path.join(root, "prisma/seeds");
  const timed = (work) => () => milliseconds(work);

  return withDatabase([], async ({ url }) => {
    const db = new PrismaClient({ adapter: server.adapter(url) });
    const fx = fixtures(db, { dir });
    const slug = () => randomUUID().slice(0, 8);
    fabbrica.initialize({ prisma: db });
    const org = fabbrica.defineOrgFactory({ defaultData: () => ({ slug: slug() }) });
    const badge = fabbrica.defineBadgeFactory({
      defaultData: { user: fabbrica.defineUserFactory({ defaultData: { org } }) },
    });
    const user = () => ({ email: `${slug()}@example.com`, name: "N", org: { create: { slug: slug() } } });
    const creates = await inTurns(
      301,
      timed(() => db.badge.create({ data: { user: { create: user() } } })),
      timed(() => fx.Badge.create()),
      timed(() => badge.create()),
    );

    const { begin, rollback } = isolate(db);
    async function test() {
      const { id } = await db.org.create({ data: { slug: slug() } });
      await db.org.update({ where: { id }, data: { tier: "pro" } });
      await db.org.findUnique({ where: { id } });
    }
    const cleanings = await inTurns(
      61,
      timed(() => reset(db, { dir }).then(test)),
      timed(() => begin().then(test).then(rollback)),
    );
    await db.$disconnect();
    return { name: server.name, creates, cleanings };
  });
}

export async function tests({ servers }) {
  const results = [];
  for (const server of servers) results.push(await measure(server));
  const ratio = (time, base) => `${(time / base).toFixed(2)} (${time.toFixed(1)} ms)`;
  printTable("In tests", results, {
    "`create` with two new parents ÷ a nested `create`": ({ creates: [byHand, ours] }) => ratio(ours, byHand),
    "prisma-fabbrica's ÷ the same": ({ creates: [byHand, , theirs] }) => ratio(theirs, byHand),
    "a test under `isolate` ÷ with `reset()`": ({ cleanings: [afresh, undone] }) => ratio(undone, afresh),
  });
}
