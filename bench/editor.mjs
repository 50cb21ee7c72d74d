// Times the language server from an edit to its diagnostics, in a project of about Chinook's size.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const editsPerFile = 20;
const rowsOf = (count, row) => Array.from({ length: count }, (_, i) => row(i));
const country = (i) => String.fromCharCode(65 + Math.floor((i % 200) / 26), 65 + ((i % 200) % 26));
const book = (i) => `978-${i},"Volume ${i}, revised",${5 + (i % 40)}.99,PRINT,genre-${i % 100},label-${i % 300}|new`;

const files = {
  "Country.csv": ["code,name", ...rowsOf(200, (i) => `${country(i)},Country ${i}`)],
  "City.csv": ["name,country,population", ...rowsOf(3400, (i) => `City ${i},${country(i)},${1000 + i}`)],
  "Branch.csv": ["slug,city.name,city.country", ...rowsOf(2300, (i) => `branch-${i},City ${i},${country(i)}`)],
  "Genre.csv": ["slug,parent", ...rowsOf(100, (i) => `genre-${i},${i < 10 ? "" : `genre-${i % 10}`}`)],
  "Label.csv": ["name", "new", ...rowsOf(300, (i) => `label-${i}`)],
  "Book.csv": ["isbn,title,price,format,genre,labels", ...rowsOf(8700, book)],
};

/** Each edit breaks a cell, and the next mends it. `heard` is the file whose diagnostics change. */
const series = [
  { edited: "Book.csv", heard: "Book.csv", line: (i) => 1 + i * 800, before: "genre-" },
  { edited: "City.csv", heard: "Branch.csv", line: (i) => 1 + i * 200, before: "City" },
];

/** `projectRoot` is generated from test/schemas/library.prisma, and has an empty prisma/seeds. */
export default async function (projectRoot, seedbedBinPath) {
  const pathOf = (name) => path.resolve(projectRoot, "prisma/seeds", name);
  const uriOf = (name) => pathToFileURL(pathOf(name)).href;
  const textOf = (name) => `${files[name].join("\n")}\n`;
  for (const name of Object.keys(files)) writeFileSync(pathOf(name), textOf(name));

  const server = spawn(process.execPath, [path.resolve(seedbedBinPath), "lsp", "--stdio"], {
    cwd: projectRoot,
    stdio: ["pipe", "pipe", "inherit"],
    timeout: 120_000,
  });
  const ended = once(server, "close");
  const editor = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  let onDiagnostics = () => {};
  editor.onNotification("textDocument/publishDiagnostics", (params) => onDiagnostics(params));
  editor.listen();

  /** Sends a notification, and gives the milliseconds until the file has just this many diagnostics. */
  async function timed(method, params, name, count) {
    const heard = new Promise((resolve) => {
      onDiagnostics = ({ uri, diagnostics }) => uri === uriOf(name) && resolve(diagnostics);
    });
    const start = performance.now();
    await editor.sendNotification(method, params);
    const diagnostics = await Promise.race([heard, ended.then(() => "that the server ended")]);
    const elapsed = performance.now() - start;
    if (diagnostics.length !== count)
      throw new Error(`expected ${count} in ${name}, not ${JSON.stringify(diagnostics)}`);
    return elapsed;
  }

  const times = [];
  try {
    const rootUri = pathToFileURL(projectRoot).href;
    await editor.sendRequest("initialize", { processId: process.pid, rootUri, capabilities: {} });
    await editor.sendNotification("initialized", {});
    for (const { edited, heard, line, before } of series) {
      const uri = uriOf(edited);
      const textDocument = { uri, languageId: "csv", version: 0, text: textOf(edited) };
      await timed("textDocument/didOpen", { textDocument }, edited, 0);
      for (let i = 0; i < editsPerFile; i++) {
        const breaks = i % 2 === 0;
        const at = line(Math.floor(i / 2));
        const start = { line: at, character: files[edited][at].indexOf(before) };
        const range = { start, end: { line: at, character: start.character + (breaks ? 0 : 1) } };
        const change = { textDocument: { uri, version: i + 1 }, contentChanges: [{ range, text: breaks ? "x" : "" }] };
        times.push(await timed("textDocument/didChange", change, heard, breaks ? 1 : 0));
        // One check may publish several files. An answer comes after all of them.
        await editor.sendRequest("textDocument/codeAction", {
          textDocument: { uri },
          range,
          context: { diagnostics: [] },
        });
      }
    }
  } finally {
    editor.dispose();
    server.kill();
    await ended;
  }
  times.sort((a, b) => a - b);
  const rows = Object.values(files).reduce((total, lines) => total + lines.length - 1, 0);
  return { rows, medianMs: times[times.length >> 1], worstMs: times.at(-1) };
}
