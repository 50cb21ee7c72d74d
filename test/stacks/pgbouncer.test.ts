import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../support/ports.ts";
import { writeFiles } from "../support/projects.ts";
import { csv, places, sandbox, until } from "../support/sandbox.ts";
import { libraryFiles, libraryJob } from "./job.ts";

/** Starts PgBouncer in transaction mode before this database, and gives its URL there. */
async function pooled(url) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const [folder, ownPort] = [mkdtempSync(path.join(tmpdir(), "seedbed-pgbouncer-")), await freePort()];
  const name = pathname.slice(1);
  const login = `user=${username}${password && ` password=${password}`}`;
  const settings = [`listen_port = ${ownPort}`, "listen_addr = 127.0.0.1", "unix_socket_dir =", "auth_type = any"];
  const database = `${name} = host=${hostname} port=${port || 5432} ${login}`;
  writeFiles(folder, {
    "pgbouncer.ini": ["[databases]", database, "[pgbouncer]", ...settings, "pool_mode = transaction", ""].join("\n"),
  });
  chmodSync(folder, 0o755);
  const asUser = process.getuid() === 0 ? ["--user", "nobody"] : [];
  const child = spawn("/usr/sbin/pgbouncer", [...asUser, "pgbouncer.ini"], { cwd: folder });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  onTestFinished(async () => {
    if (child.kill("SIGKILL")) await once(child, "exit");
    rmSync(folder, { recursive: true });
  });
  await until("PgBouncer", () => log.includes("process up"));
  return `postgresql://${username}@127.0.0.1:${ownPort}/${name}`;
}

async function behindPool() {
  const t = await sandbox({ provider: "postgresql" });
  const direct = t.url;
  t.url = await pooled(direct);
  return { t, direct };
}

test.each(["{}", "{ transaction: false }"])("seeds through PgBouncer with the config %s", async (config) => {
  const { t } = await behindPool();
  t.config(config);
  await libraryJob(t, () => t.json("apply"), t.db);
});

test("runs that start at once queue behind PgBouncer too", async () => {
  const { t } = await behindPool();
  t.write(libraryFiles());
  const results = await Promise.all([1, 2, 3].map(() => t.start("apply").ended));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(await t.db.book.count()).toBe(121);
});

test("the remedy for shifted-time works behind PgBouncer", async () => {
  const t = await sandbox({ provider: "postgresql" });
  const direct = t.url;
  await t.alter(`ALTER DATABASE ${t.name} SET timezone TO 'Asia/Tokyo'`);
  t.url = await pooled(direct);
  t.write({ "Specimen.csv": csv("id,instant", "1,2024-01-01T00:00:00Z") });
  const report = t.json("apply");
  expect(places(report, "warning")).toEqual(["shifted-time"]);

  await t.alter(/ALTER DATABASE[^;]*/.exec(report.diagnostics[0].help)[0].replace("…", t.name));
  t.url = await pooled(direct);
  expect(t.json("apply").diagnostics).toEqual([]);
  expect((await t.connect(t.url).specimen.findFirst()).instant).toEqual(new Date("2024-01-01T00:00:00Z"));
});
