import { type Diagnostic, placeText } from "./diagnostic.ts";
import { counted, displayWidth, listed, printable } from "./wording.ts";
import { forLog } from "./workflow-commands.ts";

const styles = { error: "1;31", warning: "1;33", note: "1;36", bold: "1", dim: "2", added: "32", removed: "31" };

export type Paint = (style: keyof typeof styles, text: string) => string;

export const plain: Paint = (_, text) => text;

export const colored: Paint = (style, text) => `\u001b[${styles[style]}m${text}\u001b[0m`;

/** How many diagnostics of one code in one file a person is shown in full. */
const shownInFull = 10;

export function renderDiagnostics(diagnostics: readonly Diagnostic[], paint = plain): string {
  const groups = new Map<string, Diagnostic[]>();
  const kindOf = ({ code, file, sheet }: Diagnostic) => `${code} ${file} ${sheet}`;
  const groupOf = (diagnostic: Diagnostic) => groups.get(kindOf(diagnostic)) ?? [];
  for (const diagnostic of diagnostics) {
    groups.set(kindOf(diagnostic), [...groupOf(diagnostic), diagnostic]);
  }
  const text = diagnostics
    .flatMap((diagnostic) => {
      const group = groupOf(diagnostic);
      const rank = group.indexOf(diagnostic);
      if (rank >= shownInFull) return [];
      const text = renderDiagnostic(diagnostic, paint);
      return rank === shownInFull - 1 && group.length > shownInFull
        ? `${text}\n${renderRest(group, diagnostic)}`
        : text;
    })
    .join("\n\n");
  return forLog(text);
}

function renderRest(group: readonly Diagnostic[], { code }: Diagnostic): string {
  const rest = group.slice(shownInFull);
  const lines = rest.slice(0, 8).flatMap(({ line }) => (line === undefined ? [] : String(line)));
  const total = totalOf(rest);
  const where = lines.length === 0 ? "" : `, ${total > lines.length ? "first " : ""}on line ${listed(lines)}`;
  return `  and ${counted(total, "more", "more")} of ${code} in this file${where}`;
}

function renderDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { code, severity, line, message, help, excerpt } = diagnostic;
  const place = placeText(diagnostic);
  const title = `${paint(severity, `${severity} ${code}`)}: ${printable(message)}`;
  const lines = [place ? `${paint("bold", printable(place))} ${title}` : title];
  if (excerpt) {
    const [before, cell, after] = [printable(excerpt.before), printable(excerpt.cell), printable(excerpt.after)];
    const carets = paint(severity, "^".repeat(Math.max(1, displayWidth(cell))));
    lines.push(`  ${paint("dim", `${line} |`)} ${before}${cell}${after}`);
    lines.push(
      `  ${" ".repeat(String(line).length)} ${paint("dim", "|")} ${" ".repeat(displayWidth(before))}${carets}`,
    );
  }
  if (help) lines.push(`  ${paint("note", "help")}: ${printable(help)}`);
  return lines.join("\n");
}

function totalOf(diagnostics: readonly Diagnostic[]): number {
  return diagnostics.reduce((total, { more = 0 }) => total + 1 + more, 0);
}

/** `2 errors, 1 warning`; empty when there are none. */
export function renderTotals(diagnostics: readonly Diagnostic[]): string {
  return (["error", "warning"] as const)
    .map((severity) => ({ severity, total: totalOf(diagnostics.filter((each) => each.severity === severity)) }))
    .flatMap(({ severity, total }) => (total > 0 ? counted(total, severity) : []))
    .join(", ");
}

/** For tools that know only lines of text: a diagnostic in a workbook has its place in its message instead. */
export function outsideWorkbook(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.sheet === undefined) return diagnostic;
  return {
    ...diagnostic,
    line: undefined,
    column: undefined,
    message: `${placeText(diagnostic)}: ${diagnostic.message}`,
  };
}

/** One GitHub Actions workflow command a diagnostic. `pathOf` gives a file's path in the repository. */
export function renderAnnotations(diagnostics: readonly Diagnostic[], pathOf: (file: string) => string): string {
  const data = (text: string) => printable(text).replaceAll("%", "%25").replaceAll("##[", "##%5B");
  const property = (text: string) => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
  return diagnostics
    .map((diagnostic) => {
      const { code, severity, file, help, more } = diagnostic;
      const { line, column, message } = outsideWorkbook(diagnostic);
      const properties = Object.entries({ file: file && pathOf(file), line, col: column, title: code })
        .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${property(String(value))}`))
        .join(",");
      const sentences = [message, help && `help: ${help}`, more && `and ${counted(more, "more row")} like this`];
      const text = sentences.flatMap((sentence) => (sentence ? data(sentence) : [])).join("%0A");
      return `::${severity === "note" ? "notice" : severity} ${properties}::${text}`;
    })
    .join("\n");
}
