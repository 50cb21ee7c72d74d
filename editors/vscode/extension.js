const { existsSync } = require("node:fs");
const path = require("node:path");
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

// By name and not by language: CSV extensions each bring language ids of their own.
const pattern = "**/*.{csv,CSV,tsv,TSV,txt,json,jsonl,ndjson,yaml,yml}";

const seedFile = /\.([ct]sv|jsonl?|ndjson|ya?ml)$/i;

let client;

/** The command line of the prisma-seedbed that is installed nearest to this folder. */
function serverFor(folder) {
  const bin = path.join(folder, "node_modules/prisma-seedbed/bin/seedbed.js");
  if (existsSync(bin)) return { bin, cwd: folder };
  return path.dirname(folder) === folder ? undefined : serverFor(path.dirname(folder));
}

/** One server looks after every project in the window. The first seed file that is opened says which install runs. */
function startFor({ uri }) {
  if (client || uri.scheme !== "file" || !seedFile.test(uri.fsPath) || !workspace.getWorkspaceFolder(uri)) return;
  const server = serverFor(path.dirname(uri.fsPath));
  if (!server) return;
  // VS Code's own Node runs it, so that none need be on the editor's PATH.
  const options = { cwd: server.cwd, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } };
  client = new LanguageClient(
    "seedbed",
    "Seedbed",
    { command: process.execPath, args: [server.bin, "lsp", "--stdio"], options },
    { documentSelector: [{ scheme: "file", pattern }] },
  );
  // The client shows the user why it could not start.
  client.start().catch(() => {});
}

exports.activate = (context) => {
  context.subscriptions.push(workspace.onDidOpenTextDocument(startFor));
  for (const document of workspace.textDocuments) startFor(document);
};

exports.deactivate = () => client?.stop();
