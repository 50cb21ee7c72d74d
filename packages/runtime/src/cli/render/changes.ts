import { placeText } from "../../diagnostics/diagnostic.ts";
import type { Paint } from "../../diagnostics/render.ts";
import { counted, printable, quoted } from "../../diagnostics/wording.ts";
import type { Report } from "../../run/report.ts";
import { contrast, editsOf } from "./text-edits.ts";

export type Change = NonNullable<Report["changes"]>[number];

/** A report's changes, and how many more there are. */
export type Listing = Pick<Report, "changes" | "omitted">;

const shownPerKind = 20;

/** Up to this length, the old and the new text are shown whole. */
const shortText = 80;

const marks = {
  insert: ["added", "+"],
  update: ["warning", "~"],
  link: ["added", "+"],
  unlink: ["removed", "-"],
  delete: ["removed", "-"],
} as const;

/** The changes of each action on each model, in the order in which the kinds first come. */
export function byKind(changes: readonly Change[]): [Change, ...Change[]][] {
  const groups = new Map<string, [Change, ...Change[]]>();
  for (const change of changes) {
    const kind = `${change.model} ${change.action}`;
    const group = groups.get(kind);
    if (group) group.push(change);
    else groups.set(kind, [change]);
  }
  return [...groups.values()];
}

/** The first few changes of each kind; with `verbose`, all that the report has. */
export async function renderChanges(listing: Listing, paint: Paint, verbose: boolean): Promise<string> {
  const { changes = [], omitted = 0 } = listing;
  const lines: string[] = [];
  let unlisted = omitted;
  for (const group of byKind(changes)) {
    const listed = verbose ? group : group.slice(0, shownPerKind);
    for (const change of listed) lines.push(await renderChange(change, paint, verbose));
    if (listed.length === group.length) continue;
    unlisted += group.length - listed.length;
    const { model, action } = group[0];
    lines.push(paint("dim", `  and more to ${action} in ${model}; --verbose lists up to 1,000`));
  }
  if (unlisted > 0) lines.push(paint("dim", notListed(unlisted)));
  return lines.join("\n");
}

export function notListed(count: number): string {
  return `${counted(count, "more change is", "more changes are")} not listed. The counts include them.`;
}

export async function renderChange(change: Change, paint: Paint, verbose: boolean): Promise<string> {
  const { action, fields } = change;
  const [style, mark] = marks[action];
  const where = placeOf(change, paint);
  const title = `${paint(style, `${mark} ${action}`)} ${rowOf(change, verbose)}`;
  const entries = Object.entries(fields);
  if (action !== "update") {
    const values = pairs(
      entries.map(([name, { from, to }]) => [name, to === undefined ? from : to]),
      verbose,
    );
    return `${title}${values && `: ${values}`}${where}`;
  }
  const lines = [title + where];
  for (const [name, { from = null, to = null }] of entries) {
    const edits = await describeEdits(from, to, verbose);
    lines.push(edits.length > 1 ? [`    ${name}:`, ...edits].join("\n      ") : `    ${name}: ${edits[0]}`);
  }
  return lines.join("\n");
}

/** The edits that stay, under a title. `most` of them are listed. */
export function renderKept(kept: readonly Change[] = [], paint: Paint, most = shownPerKind): string {
  if (kept.length === 0) return "";
  const lines = kept.slice(0, most).map((change) => {
    const { action, fields } = change;
    const edits = Object.entries(fields).map(([name, { from = null, to = null }]) => {
      if (action === "link") return `${name} ${quoted(to)} is unlinked`;
      return action === "unlink"
        ? `${name} ${quoted(from)} is linked`
        : `${name} is ${quoted(from)}, not ${quoted(to)}`;
    });
    return `= keep ${rowOf(change, false)}: ${action === "insert" ? "deleted" : edits.join("; ")}${placeOf(change, paint)}`;
  });
  const rest = kept.length > most ? [paint("dim", `  and ${counted(kept.length - most, "more edit")}`)] : [];
  return [paint("bold", "Edits in the database that stay:"), ...lines, ...rest].join("\n");
}

function pairs(entries: readonly [string, string | null | undefined][], whole: boolean): string {
  return entries.map(([name, value]) => `${name} ${shown(value ?? null, whole)}`).join(", ");
}

function rowOf({ model, key }: Change, whole: boolean): string {
  return [model, pairs(Object.entries(key), whole)].filter(Boolean).join(" ");
}

function placeOf(change: Change, paint: Paint): string {
  return change.file === undefined ? "" : paint("dim", `  ${printable(placeText(change))}`);
}

async function describeEdits(from: string | null, to: string | null, whole: boolean): Promise<string[]> {
  if (from === null || to === null || from === to) return [`${shown(from, whole)} -> ${shown(to, whole)}`];
  return Math.max(from.length, to.length) <= shortText ? [contrast(from, to)] : editsOf(from, to, whole);
}

function shown(value: string | null, whole: boolean): string {
  return whole && value !== null ? `"${printable(value)}"` : quoted(value);
}
