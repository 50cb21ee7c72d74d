import path from "node:path";
import { fileURLToPath } from "node:url";
import {
  CodeActionKind,
  createConnection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import manifest from "../../../../package.json" with { type: "json" };
import { withoutPasswords } from "../diagnostics/wording.ts";
import type { PrismaFlags } from "../project/prisma-config.ts";
import { displayPath } from "../source/input.ts";
import { complete } from "./completion.ts";
import { Grid } from "./grid.ts";
import { definition, hover, references } from "./navigation.ts";
import { Publisher } from "./publisher.ts";
import { quickFixes } from "./quick-fixes.ts";
import { completeSettings } from "./settings-completion.ts";
import { Workspace } from "./workspace.ts";

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [",", ";", "\t", "|", ".", ":", "("] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
};

/** A document's path as diagnostics show it; nothing for one that is no file, such as a side of a diff. */
function fileOf(uri: string): string | undefined {
  try {
    return displayPath(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** Speaks the Language Server Protocol on these streams, and ends the process when the editor says so or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, flags: PrismaFlags): void {
  const connection = createConnection(input, output);
  const documents = new Map<string, TextDocument>();
  const publisher = new Publisher((params) => void connection.sendDiagnostics(params));
  const onError = (error: unknown) =>
    connection.console.error(withoutPasswords(error instanceof Error ? String(error.stack) : String(error)));
  const workspace = new Workspace({
    flags,
    documents: () => new Map(documents),
    onChecked: (project, snapshot) => publisher.publish(project, snapshot),
    onError,
  });
  // The user's config runs in this process, and may leave a timer or a promise behind that fails later.
  process.on("uncaughtException", onError);

  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.flatMap((uri) => fileOf(uri) ?? []).map((folder) => path.resolve(folder));
    return { capabilities, serverInfo: { name: "seedbed", version: manifest.version } };
  });

  /** A check that is under way still reads the old document, so a change makes a new one. */
  function change(uri: string, next: (old: TextDocument | undefined) => TextDocument | undefined, rediscover = false) {
    const file = fileOf(uri);
    if (file === undefined) return;
    const document = next(documents.get(file));
    if (document) documents.set(file, document);
    else documents.delete(file);
    if (rediscover) workspace.forget(file);
    void workspace.projectOf(file).then((project) => project?.refresh());
  }

  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) =>
    change(uri, () => TextDocument.create(uri, languageId, version, text), true),
  );
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    change(uri, (old) => {
      const copy = old && TextDocument.create(uri, old.languageId, old.version, old.getText());
      return copy && TextDocument.update(copy, contentChanges, version);
    }),
  );
  connection.onDidSaveTextDocument(({ textDocument }) => change(textDocument.uri, (old) => old, true));
  connection.onDidCloseTextDocument(({ textDocument }) => change(textDocument.uri, () => undefined));

  async function checked(uri: string) {
    const file = fileOf(uri);
    if (file === undefined) return undefined;
    const snapshot = await (await workspace.projectOf(file))?.current();
    return snapshot && { snapshot, file };
  }

  async function cursorAt({ textDocument, position }: TextDocumentPositionParams) {
    const found = await checked(textDocument.uri);
    return found && (await Grid.of(found.snapshot, found.file))?.cursorAt(position);
  }

  connection.onCompletion(async (params) => {
    const { snapshot, file = "" } = (await checked(params.textDocument.uri)) ?? {};
    const document = snapshot?.documents.get(file);
    if (!snapshot?.project || !document) return [];
    const cursor = (await Grid.of(snapshot, file))?.cursorAt(params.position);
    const list = cursor ? complete(cursor) : { isIncomplete: false, items: [] };
    // On a blank second line, a column's own values are the likelier wish.
    const wantsValue = list.items.length > 0 && params.position.character === 0;
    const settings = wantsValue ? [] : completeSettings(document, params.position, snapshot.project.schema);
    return { ...list, items: [...settings, ...list.items] };
  });
  connection.onCodeAction(async ({ textDocument, range }) => {
    const found = await checked(textDocument.uri);
    return found ? quickFixes(found.snapshot, found.file, range) : [];
  });
  connection.onHover(async (params) => {
    const cursor = await cursorAt(params);
    return (cursor && hover(cursor)) ?? null;
  });
  connection.onDefinition(async (params) => {
    const cursor = await cursorAt(params);
    return cursor ? definition(cursor) : [];
  });
  connection.onReferences(async (params) => {
    const cursor = await cursorAt(params);
    return cursor ? references(cursor, params.context?.includeDeclaration === true) : [];
  });
  connection.listen();
}
