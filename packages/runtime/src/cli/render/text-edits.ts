// Shows where two long texts differ, since their first characters may be all alike.
import { counted, printable, startOf } from "../../diagnostics/wording.ts";

/** Text that both have, or an edit. */
type Stretch = { readonly isEdit: boolean; from: string; to: string };

/** How many characters are shown on each side of an edit. */
const context = 20;
/** The search takes time by the square of this. Texts with more changed words have been rewritten. */
const mostChangedWords = 1000;
/** A longer insertion or removal is shown by its two ends. */
const longestPiece = 400;

/** Each edit as `"…old…" -> "…new…"`. Edits that lie close together share a line. With `whole`, none is shortened. */
export async function editsOf(from: string, to: string, whole: boolean): Promise<string[]> {
  const stretches = await stretchesOf(wordsOf(from), wordsOf(to));
  const shorten = (text: string) => (whole ? text : shortened(text));
  const lines: string[] = [];
  let [old, now] = ["", ""];
  for (const [i, stretch] of stretches.entries()) {
    const [isFirst, isLast] = [i === 0, i === stretches.length - 1];
    if (stretch.isEdit || stretch.from.length <= 2 * context) {
      old += shorten(stretch.from);
      now += shorten(stretch.to);
      continue;
    }
    const after = `${startOf(stretch.from, context)}…`;
    if (!isFirst) lines.push(contrast(old + after, now + after));
    old = now = isLast ? "" : `…${endOf(stretch.from, context)}`;
  }
  return old === now ? lines : [...lines, contrast(old, now)];
}

export function contrast(from: string, to: string): string {
  const looksAlike = from !== to && from.normalize() === to.normalize();
  return `"${printable(from)}" -> "${printable(to)}"${looksAlike ? " (another Unicode form)" : ""}`;
}

/** Words, and single characters. A long run, as in base64 or in a script with no spaces, goes by its characters. */
function wordsOf(text: string): string[] {
  const words = text.match(/[\p{L}\p{M}\p{N}]+|./gsu) ?? [];
  return words.flatMap((word) => (word.length > 30 ? [...word] : word));
}

async function stretchesOf(from: string[], to: string[]): Promise<Stretch[]> {
  const { diffArrays } = await import("diff");
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [old, now] = [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];

  const stretches: Stretch[] = [];
  const add = (isEdit: boolean, from: readonly string[], to: readonly string[]) => {
    const last = stretches.at(-1);
    if (last?.isEdit === isEdit) {
      last.from += from.join("");
      last.to += to.join("");
    } else if (from.length + to.length > 0) stretches.push({ isEdit, from: from.join(""), to: to.join("") });
  };
  add(false, from.slice(0, head), to.slice(0, head));
  const parts = diffArrays(old, now, { maxEditLength: mostChangedWords });
  if (!parts) add(true, old, now);
  for (const { added, removed, value } of parts ?? []) add(added || removed, added ? [] : value, removed ? [] : value);
  add(false, from.slice(from.length - tail), to.slice(to.length - tail));
  return stretches;
}

function shortened(text: string): string {
  if (text.length <= longestPiece) return text;
  const [start, end] = [startOf(text, longestPiece / 4), endOf(text, longestPiece / 4)];
  return `${start}…(${counted(text.length - start.length - end.length, "more character")})…${end}`;
}

/** The end of a text. It cuts no surrogate pair in half. */
function endOf(text: string, length: number): string {
  return text.slice(-length).replace(/^\p{Cs}/u, "");
}
