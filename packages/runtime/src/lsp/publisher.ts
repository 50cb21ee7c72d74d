import { DiagnosticSeverity, type Diagnostic as Problem, type PublishDiagnosticsParams } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { outsideWorkbook } from "../diagnostics/render.ts";
import { counted } from "../diagnostics/wording.ts";
import { isFile } from "../project/modules.ts";
import type { LiveProject, Snapshot } from "./live-project.ts";
import { rangeOf, uriOf } from "./ranges.ts";

const severities = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
} as const;

export function problemOf(diagnostic: Diagnostic, document: TextDocument | undefined): Problem {
  const { code, severity, message, help, more } = diagnostic;
  const sentences = [message, help && `help: ${help}`, more && `and ${counted(more, "more row")} like this`];
  return {
    range: rangeOf(diagnostic, document),
    severity: severities[severity],
    code,
    source: "seedbed",
    message: sentences.filter(Boolean).join("\n"),
  };
}

/** Tells the editor of each file whose diagnostics, or whose text, are not what it last heard of. */
export class Publisher {
  readonly #send: (params: PublishDiagnosticsParams) => void;
  readonly #sent = new Map<LiveProject, Map<string, { text: string; document: TextDocument | undefined }>>();

  constructor(send: (params: PublishDiagnosticsParams) => void) {
    this.#send = send;
  }

  publish(project: LiveProject, snapshot: Snapshot): void {
    const { documents } = snapshot;
    const before = this.#sent.get(project) ?? new Map();
    const now = new Map();
    for (const [file, found] of byFile(project, snapshot)) {
      const [uri, document] = [uriOf(file, documents), documents.get(file)];
      const diagnostics = found.map((diagnostic) => problemOf(outsideWorkbook(diagnostic), document));
      const text = JSON.stringify(diagnostics);
      const last = before.get(uri);
      if (last?.text !== text || last.document !== document)
        this.#send({ uri, version: document?.version, diagnostics });
      now.set(uri, { text, document });
    }
    for (const uri of before.keys()) if (!now.has(uri)) this.#send({ uri, diagnostics: [] });
    this.#sent.set(project, now);
  }
}

function byFile(project: LiveProject, { documents, diagnostics, halted }: Snapshot): Map<string, Diagnostic[]> {
  const open = [...documents.keys()].filter((file) => project.owns(file));
  const files = new Map(open.map((file) => [file, [] as Diagnostic[]]));
  const add = (file: string, diagnostic: Diagnostic) => {
    const known = files.get(file);
    if (known) known.push(diagnostic);
    else files.set(file, [diagnostic]);
  };
  for (const diagnostic of diagnostics) {
    const { file, code, severity, message, help } = diagnostic;
    if (file !== undefined && (!halted || isFile(file))) add(file, diagnostic);
    if (file !== undefined && !halted) continue;
    // Silence in a seed file must mean that it is right, and not that it went unchecked.
    const echo = { code, severity, message: file === undefined ? message : `${file}: ${message}`, help };
    for (const each of open) if (each !== file) add(each, echo);
  }
  return files;
}
