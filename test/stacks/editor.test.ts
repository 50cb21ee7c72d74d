// The packaged extension, in code-server, in Chromium. With UPDATE_SCREENSHOT set, it makes the README's picture.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sectionsOf } from "../docs/pages.ts";
import { outsideFolder, succeeds, timeout } from "../install/outside.ts";
import { freePort } from "../support/ports.ts";
import { prismaConfig, repository, schemaFor, writeFiles } from "../support/projects.ts";
import { csv, until } from "../support/sandbox.ts";

const app = outsideFolder();

const settings = {
  "editor.fontSize": 17,
  "editor.minimap.enabled": false,
  "editor.hover.above": false,
  "breadcrumbs.enabled": false,
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

async function setUpProject() {
  const { body: models } = sectionsOf("README.md")[0].blocks.find(({ language }) => language === "prisma");
  app.write({
    "package.json": "{}",
    "prisma.config.ts": prismaConfig,
    "prisma/schema.prisma": schemaFor("sqlite", models),
    "prisma/seeds/Country.csv": csv("code,name", "DE,Germany", "FR,France"),
  });
  await app.succeeds(`npm install --ignore-scripts prisma@7.10.1 playwright-core@1.66.1 "${app.tarball}"`);
  await app.succeeds("prisma generate --generator seeds");
  app.write({ "prisma/seeds/City.csv": csv("name,country,population", "Berlin,DE,3755000", "Paris,FRA,2102000") });
}

/** Gives the address of an editor that has the extension. */
async function startEditor() {
  const home = `${app.root}-editor`;
  cpSync(path.join(repository, "editors/vscode"), path.join(home, "extension"), { recursive: true });
  await succeeds(path.join(home, "extension"), "npm install --ignore-scripts && npm run package");
  writeFiles(home, { "data/User/settings.json": JSON.stringify(settings), "config.yaml": "auth: none\n" });
  const program = process.env.CODE_SERVER;
  const env = {
    PATH: [path.dirname(program), process.env.PATH].join(path.delimiter),
    HOME: home,
    EXTENSIONS_GALLERY: "{}",
  };
  const folders = ["--config", "config.yaml", "--user-data-dir", "data", "--extensions-dir", "extensions"];
  await succeeds(home, `"${program}" ${folders.join(" ")} --install-extension extension/*.vsix`, env);

  const address = `127.0.0.1:${await freePort()}`;
  const quiet = ["--disable-workspace-trust", "--disable-telemetry", "--disable-update-check"];
  const child = spawn(program, [...folders, ...quiet, "--bind-addr", address], { cwd: home, env, detached: true });
  let log = "";
  child.stdout.on("data", (chunk) => (log += chunk));
  onTestFinished(async () => {
    // Its extension host and the language server are in its process group, and would outlive it.
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
  });
  await until("code-server", () => log.includes("HTTP server listening"));
  return address;
}

test("the extension shows a mistake, completes a key and jumps to its row", { timeout }, async () => {
  await setUpProject();
  const address = await startEditor();
  const executablePath = execSync("command -v chromium", { encoding: "utf8" }).trim();
  const browser = await app.require("playwright-core").chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1060, height: 560 }, deviceScaleFactor: 2 });
  page.setDefaultTimeout(90_000);
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  const payload = JSON.stringify([["openFile", `vscode-remote://${address}${app.root}/prisma/seeds/City.csv`]]);
  await page.goto(`http://${address}/?${new URLSearchParams({ folder: app.root, payload })}`);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await page.locator(".squiggly-error").waitFor();
  await page.locator(".view-line", { hasText: "Paris" }).click();
  await press("Control+b", "Home", ...Array(7).fill("ArrowRight"), "Control+k", "Control+i");
  const hover = page.locator(".monaco-hover", { hasText: 'no Country has code "FRA"' });
  expect(await hover.innerText()).toContain('did you mean "FR"');
  await hover.getByText("Quick Fix").waitFor();
  const editor = await page.locator(".part.editor").boundingBox();
  const picture = process.env.UPDATE_SCREENSHOT ? path.join(repository, "docs/editor.png") : undefined;
  await page.screenshot({ path: picture, clip: { ...editor, height: 290 } });

  await press("Escape", "Delete", "Delete", "Control+Space");
  await page.locator(".suggest-widget .monaco-list-row", { hasText: "FR" }).first().waitFor();
  await press("Enter");
  await page.locator(".view-line", { hasText: "Paris,FR,2102000" }).waitFor();
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await press("ArrowLeft", "F12");
  await page.locator(".tab.active", { hasText: "Country.csv" }).waitFor();
  await page
    .locator(".statusbar-item", { hasText: /Ln 3, Col/ })
    .first()
    .waitFor();
});
