import { distance } from "fastest-levenshtein";
import type { Problem } from "./diagnostic.ts";
import { listed, quoted } from "./wording.ts";

/** Differences that are hard to see, each with the text that is left when it is taken away. */
const invisibles: readonly (readonly [string, (text: string) => string])[] = [
  ["Unicode form: the same letters are composed differently", (text) => text.normalize("NFC")],
  ["a no-break space", (text) => text.replace(/[\u00a0\u2007\u202f]/g, " ").trim()],
  ["an invisible character", (text) => text.replace(/\p{Cf}/gu, "")],
  ["spaces", (text) => text.replace(/\s+/g, " ").trim()],
  ["upper and lower case", (text) => text.toLowerCase()],
  ["accents", (text) => text.normalize("NFD").replace(/\p{M}/gu, "")],
];

/** The text without any difference that is hard to see. */
export function folded(text: string): string {
  if (/^[!-~]*$/.test(text)) return text.toLowerCase();
  return invisibles.reduce((rest, [, fold]) => fold(rest), text);
}

const mostCandidates = 20_000;

/** The candidate that the text is most likely a slip for. */
export function closest(text: string, candidates: Iterable<unknown>): string | undefined {
  const wanted = folded(text);
  if (wanted.length > 200) return undefined;
  let best: string | undefined;
  let bound = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > mostCandidates) break;
    if (typeof candidate !== "string") continue;
    const other = folded(candidate);
    if (Math.abs(other.length - wanted.length) >= bound) continue;
    const edits = distance(wanted, other);
    const cost = edits === 2 && isTransposition(wanted, other) ? 1 : edits;
    if (cost < bound && (cost === 0 || cost < Math.max(wanted.length, other.length))) [best, bound] = [candidate, cost];
  }
  return best;
}

function isTransposition(a: string, b: string): boolean {
  let i = 0;
  while (a[i] === b[i]) i++;
  return b === `${a.slice(0, i)}${a[i + 1]}${a[i]}${a.slice(i + 2)}`;
}

/** Names the difference between two texts that look alike. */
function invisibleDifference(a: string, b: string): string | undefined {
  const names = [];
  let [first, second] = [a, b];
  for (const [name, fold] of invisibles) {
    const before = distance(first, second);
    [first, second] = [fold(first), fold(second)];
    if (distance(first, second) < before && (name !== "a no-break space" || /[\u00a0\u2007\u202f]/.test(a + b))) {
      names.push(name);
    }
  }
  return first === second ? names.join(" and ") || "spaces" : undefined;
}

/** The help for a text that has a likely correction. `where` is the place of that correction. */
export function meant(text: string, suggestion: string, where?: string): Pick<Problem, "help" | "suggestion"> {
  const difference = invisibleDifference(text, suggestion);
  const question = `did you mean ${quoted(suggestion)}${where ? ` (${where})` : ""}?`;
  return { help: difference ? `${question} They differ only in ${difference}.` : question, suggestion };
}

/** The help that lists what there is to choose from; `otherwise` if there is nothing. */
export function useOneOf(names: readonly string[], otherwise: string): string {
  return names.length > 0 ? `use ${listed(names, "or")}` : otherwise;
}

export const noModels = "add the model to the schema, which has none yet, and run prisma generate";

export function didYouMean(
  text: string,
  candidates: Iterable<string>,
  otherwise: string,
): Pick<Problem, "help" | "suggestion"> {
  const suggestion = closest(text, candidates);
  return suggestion === undefined ? { help: otherwise } : meant(text, suggestion);
}
