import { iconv } from "../config/encodings.ts";
import { quoted } from "../diagnostics/wording.ts";

const singleByte = ["windows-1252", "windows-1251"];
const multiByte = ["shift_jis", "euc-kr", "gbk", "big5"];

/** Names the likeliest encoding, and shows a word as it would then read, so that the user can judge the guess. */
export function adviceFor(bytes: Buffer, at: number, not?: string): string {
  const lines = bytes.subarray(Math.max(0, bytes.lastIndexOf(10, Math.max(0, at - 1))), at + 20_000);
  const sample = lines.subarray(0, Math.max(lines.lastIndexOf(10), 0) || lines.length);
  const best = [...singleByte, ...multiByte]
    .filter((encoding) => encoding !== not)
    .map((encoding) => ({ encoding, text: iconv().decode(sample, encoding as never) }))
    .filter(({ text }) => !text.includes("\ufffd"))
    .map((guess) => ({ ...guess, score: plausibility(guess.encoding, guess.text) }))
    .sort((a, b) => b.score - a.score)[0];
  const word = best && /[\p{L}\p{M}]{0,20}[^\0-\x7f][\p{L}\p{M}]{0,20}/u.exec(best.text)?.[0];
  if (!best || !word) return "save it as UTF-8, or name its code page in the csv option encoding";
  const guess = `${quoted(best.encoding)}, in which this reads ${quoted(word)}`;
  return `save it as UTF-8, or set the csv option encoding, probably to ${guess}`;
}

/** The share of the text's non-ASCII characters that are as running text in that code page's languages has them. */
function plausibility(encoding: string, text: string): number {
  const foreign = [...text.matchAll(/[^\0-\x7f]/gu)];
  const isUsual = ({ 0: character, index }: RegExpExecArray) => {
    const around = text.slice(Math.max(0, index - 1), index + 2);
    if (encoding === "windows-1252") return !/[^\0-\x7f]{3}/.test(around) && /[\p{L}€£°’“”–—\u00a0]/u.test(character);
    if (/[a-z]/i.test(around)) return false;
    if (encoding === "windows-1251")
      return /^[^а-я]?[А-Я]|^[А-я]?[а-яё]|^[^А-я][а-я]/.test(around) && !/[а-я][А-Я]/.test(around);
    const [lead = 0, trail = 0] = iconv().encode(character, encoding as never);
    return isCommon[encoding]!(lead, trail);
  };
  // Common Korean is common Chinese too, byte for byte, but not the reverse, so the order of the list settles ties.
  return foreign.filter(isUsual).length / Math.max(1, foreign.length);
}

/** The byte ranges of each code page's everyday characters. */
const isCommon: Record<string, (lead: number, trail: number) => boolean> = {
  shift_jis: (lead, trail) => trail > 0 && lead >= 0x81 && lead <= 0x98,
  "euc-kr": (lead, trail) => trail >= 0xa1 && lead >= 0xb0 && lead <= 0xc8,
  gbk: (lead, trail) => trail >= 0xa1 && (lead <= 0xa3 ? lead >= 0xa1 : lead >= 0xb0 && lead <= 0xd7),
  big5: (lead) => lead >= 0xa1 && lead <= 0xc6,
};
