import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { csv, numbered, onEachDatabase, places, project, sandbox } from "../support/sandbox.ts";
import { zipOf } from "./zip.ts";

const job = { targetTable: "countries", primaryKeys: ["code"], columnMappings: { 0: "code", 1: "name" } };

onEachDatabase((it) => {
  it("runs a job on a ZIP, by its own JDBC URL and with no seed folder", async (t) => {
    const { host, pathname, username, password } = new URL(t.url);
    const connectionUrl =
      t.provider === "sqlite" ? t.url.replace("file:", "jdbc:sqlite:") : `jdbc:${t.provider}://${host}${pathname}`;
    const connectionProperties = { user: { function: "user" }, password: decodeURIComponent(password) };
    rmSync(t.dir, { recursive: true });
    t.writeProject({
      "job.json": JSON.stringify({ ...job, connectionUrl, connectionProperties, scripting: ["job.js"] }),
      "job.js": `function user() { print("hello"); return ${JSON.stringify(decodeURIComponent(username))} }`,
      "in.zip": zipOf({
        "part/": "",
        "part/1.CSV": csv("DE,Germany", "XX,past the limit"),
        "part/2.csv": csv("FR,France"),
        "old.csv": "skipped",
        "notes.txt": "not included",
        "__MACOSX/part/._2.csv": "litter",
      }),
    });
    const flags = String.raw`import -c job.json -i in.zip -n (?i)\.csv$ -s ^old --limit 1 -b 5 -t 4 -d Driver -g --format json`;
    const { stdout, stderr } = t.run("seedbed", flags.split(" "), { DATABASE_URL: "unused" });
    expect(JSON.parse(stdout)).toMatchObject({ diagnostics: [], models: [{ model: "Country", inserted: 2 }] });
    expect(stderr).toMatch(/hello\n.*Checking in.zip\/part\/1.CSV.*Writing Country: \d row/s);
    expect(await t.rows("country", "name")).toEqual([["France"], ["Germany"]]);
  });
});

test("--url and --mode outrank the job, and a long file is read whole", async () => {
  const t = await sandbox();
  const notices = {
    targetTable: "Notice",
    columnMappings: { 0: "message", 1: "topic" },
    connectionUrl: "jdbc:derby:x",
  };
  t.writeProject({ "job.json": JSON.stringify(notices), "in.csv": numbered(25_000, (i) => `${i},`) });
  expect(t.json("import", "-c", "job.json", "-i", "in.csv", "-m", "INSERT", "--url", t.url).status).toBe(0);
  expect(await t.db.notice.count({ where: { topic: "" } })).toBe(25_000);
});

test("without a job, a file is read as a seed file is, but deletes nothing", async () => {
  const t = await sandbox();
  await t.db.genre.create({ data: { slug: "root" } });
  t.config('{ models: { Genre: { mode: "sync", transform: { slug: (text) => text.toLowerCase() } } } }');
  t.write({ "Label.csv": csv("name", "not imported") });
  t.writeProject({ "new/genres.txt": csv("slug;parent", "Crime;root", "Past the limit;") });
  expect(t.json("import", "-i", "new/genres.txt", "--limit", "1").models).toMatchObject([
    { model: "Genre", inserted: 1 },
  ]);
  expect(await t.rows("genre", "slug parent.slug")).toEqual([
    ["crime", "root"],
    ["root", null],
  ]);
});

test.each([
  [[], "setup-error", /nothing to import/],
  [["-i", "none.csv"], "unreadable-file none.csv", /no such file/],
  [["-i", ".", "-m", "REPLACE"], "setup-error", /no mode "REPLACE"/],
  [["-i", ".", "-n", "*.csv"], "setup-error", /no regular expression/],
  [["-i", ".", "-b", "many"], "setup-error", /--batchSize cannot be "many"/],
])("the flags %j are refused", async (flags, place, wording) => {
  const report = (await project()).json("import", ...flags);
  expect([report.status, ...places(report)]).toEqual([1, place]);
  expect(report.diagnostics[0].message).toMatch(wording);
});
