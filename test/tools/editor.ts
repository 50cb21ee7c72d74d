import { readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { start } from "../support/projects.ts";

/** An editor on the real server, which runs in `folder`. Files are named from the seed folder, and `‸` is the cursor. */
export async function editorOn(t, folder = t.root) {
  const server = start("seedbed", ["lsp", "--stdio"], folder);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(async () => {
    connection.dispose();
    server.kill("SIGKILL");
    await server.ended;
  });
  const published = new Map();
  const documents = new Map<string, TextDocument>();
  const logged = [];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
  });
  connection.onNotification("window/logMessage", ({ message }) => void logged.push(message));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  const uriOf = (name) => pathToFileURL(path.resolve(t.dir, name)).href;
  const documentAt = (uri) =>
    documents.get(uri) ?? TextDocument.create(uri, "csv", 0, readFileSync(fileURLToPath(uri), "utf8"));
  const shown = (uri, range) => `${range.start.line + 1} ${documentAt(uri).getText(range)}`.trim();
  const placesOf = (locations) =>
    locations.map(({ uri, range }) => `${path.relative(t.dir, fileURLToPath(uri))}:${shown(uri, range)}`);

  /** Opens the file with this text, or changes it to this text. Gives the cursor's place. */
  async function type(name, marked) {
    const uri = uriOf(name);
    const text = marked.replace("‸", "");
    const old = documents.get(uri);
    const version = (old?.version ?? 0) + 1;
    documents.set(uri, TextDocument.create(uri, "csv", version, text));
    if (old) {
      const range = { start: old.positionAt(0), end: old.positionAt(old.getText().length) };
      const contentChanges = [{ range, text }];
      await connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    } else {
      await connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId: "csv", version, text },
      });
    }
    return { textDocument: { uri }, position: documents.get(uri).positionAt(Math.max(0, marked.indexOf("‸"))) };
  }
  const ask = async (method, name, marked, more = {}): Promise<any> =>
    connection.sendRequest(`textDocument/${method}`, { ...(await type(name, marked)), ...more });
  const edited = (name, edits) => TextDocument.applyEdits(documents.get(uriOf(name)), edits);
  const itemsAt = async (name, marked) => {
    const list = await ask("completion", name, marked);
    return list.items ?? list;
  };
  const problems = (name) =>
    published.get(uriOf(name))?.map(({ code, range }) => `${code} ${shown(uriOf(name), range)}`);

  return {
    server,
    connection,
    logged,
    type,
    ask,
    close(name) {
      documents.delete(uriOf(name));
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    messages: (name) => published.get(uriOf(name))?.map(({ message }) => message),
    /** Waits until the file's diagnostics are these, each as its code, its line and the text that it underlines. */
    shows: (name, expected) => expect.poll(() => problems(name), { timeout: 30_000 }).toEqual(expected),
    labels: async (name, marked) => (await itemsAt(name, marked)).map(({ label }) => label),
    /** The file's text once this completion is accepted. */
    async accept(name, marked, label) {
      return edited(name, [(await itemsAt(name, marked)).find((item) => item.label === label).textEdit]);
    },
    /** The file's text after each quick fix that the cursor's line offers. */
    async fixes(name, marked) {
      const { textDocument, position } = await type(name, marked);
      const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
      const actions = await connection.sendRequest<any[]>("textDocument/codeAction", params);
      return actions.map(({ edit }) => edited(name, edit.changes[textDocument.uri]));
    },
    hover: async (name, marked) => (await ask("hover", name, marked))?.contents.value,
    definition: async (name, marked) => placesOf(await ask("definition", name, marked)),
    references: async (name, marked, includeDeclaration = false) =>
      placesOf(await ask("references", name, marked, { context: { includeDeclaration } })),
  };
}
