import type { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { CodeContext, Sheet, Source } from "../source/sheet.ts";
import type { Document } from "../source/tree/document.ts";
import { openDocument } from "../source/tree/sheet.ts";
import type { OnSheet } from "../source/tree/sheets.ts";
import { sourceFrom } from "./format.ts";

/** A source of rows that are objects. Reading it branches into a source for each kind of row that it turns out to have. */
export function treeSource(
  about: Pick<Source, "model" | "set" | "file" | "inCode">,
  { config, folder }: Project,
  open: (findings: Findings, code: CodeContext | undefined) => Promise<Document> | Document,
  adjust = (sheet: Sheet) => sheet,
): Source {
  return {
    ...about,
    branches: true,
    async open(findings, onBranch, code) {
      const environment = about.inCode ? code?.environment : undefined;
      const onSheet: OnSheet = (sheet, model, nested) =>
        onBranch?.(
          sourceFrom({ ...about, model, nestedIn: nested ? about.model : undefined }, folder, async () =>
            environment ? environment.fill(sheet) : adjust(sheet),
          ),
        );
      return openDocument(await open(findings, code), { model: about.model, config, onSheet, environment }, findings);
    },
  };
}
