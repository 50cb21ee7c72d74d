// MySQL on Windows stores table names in lower case, so its catalog spells them otherwise than the schema.
import { expect, onTestFinished, test } from "vitest";
import { csv, places, sandbox } from "../support/sandbox.ts";
import { createDatabase } from "../support/servers.ts";
import { canStart, startTlsServer } from "../support/tls-servers.ts";

test.runIf(canStart("mysql"))("reset, sync and the check of engines work under lower_case_table_names=1", async () => {
  const t = await sandbox({ provider: "mysql" });
  const server = await startTlsServer("mysql", ["--lower-case-table-names=1"]);
  onTestFinished(server.stop);
  const { url, query } = await createDatabase("mysql", t.tables, server.urlFor());
  const db = t.connect(url);
  t.write({
    "Genre.csv": csv("slug,parent", "poems,", "odes,poems"),
    "Label.csv": csv("name", "new"),
    "Book.csv": csv("isbn,title,price,genre,labels", "1,Emma,1,odes,new"),
  });
  for (const _ of [1, 2]) expect((await t.reset({}, db)).diagnostics).toEqual([]);
  expect((await db.label.create({ data: { name: "next" } })).id).toBe(2);

  t.write({ "Genre.csv": csv("slug"), "Book.csv": csv("isbn,title,price,genre,labels") });
  t.config({ models: { Genre: { mode: "sync" }, Book: { mode: "sync" } } });
  expect([places(await t.seed({ acceptDataLoss: true }, db)), await db.genre.count()]).toEqual([[], 0]);

  await query('ALTER TABLE "Notice" ENGINE = MyISAM');
  expect((await t.reset({}, db)).diagnostics[0].message).toContain("MyISAM");
  await db.$disconnect();
});
