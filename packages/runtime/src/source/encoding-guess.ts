import { iconv } from "../config/on-demand.cjs";
import { quoted } from "../diagnostics/wording.ts";

/** Whether a non-ASCII character, shown with its two neighbours, is as running text in a code page's languages has it. */
type IsUsual = (character: string, around: string) => boolean;

/** For a code page of two-byte characters, by the byte ranges of its everyday ones. */
function byBytes(encoding: string, isCommon: (lead: number, trail: number) => boolean): [string, IsUsual] {
  const isUsual: IsUsual = (character, around) => {
    if (/[a-z]/i.test(around)) return false;
    const [lead = 0, trail = 0] = iconv().encode(character, encoding as never);
    return isCommon(lead, trail);
  };
  return [encoding, isUsual];
}

const isWestern: IsUsual = (character, around) =>
  !/[^\0-\x7f]{3}/.test(around) && /[\p{L}€£°’“”–—\u00a0]/u.test(character);

const isCyrillic: IsUsual = (_, around) =>
  !/[a-z]/i.test(around) && /^[^а-я]?[А-Я]|^[А-я]?[а-яё]|^[^А-я][а-я]/.test(around) && !/[а-я][А-Я]/.test(around);

/** Common Korean is common Chinese too, byte for byte, but not the reverse, so the order of the list breaks ties. */
const codePages: readonly [string, IsUsual][] = [
  ["windows-1252", isWestern],
  ["windows-1251", isCyrillic],
  byBytes("shift_jis", (lead, trail) => trail > 0 && lead >= 0x81 && lead <= 0x98),
  byBytes("euc-kr", (lead, trail) => trail >= 0xa1 && lead >= 0xb0 && lead <= 0xc8),
  byBytes("gbk", (lead, trail) => trail >= 0xa1 && lead >= 0xa1 && (lead <= 0xa3 || (lead >= 0xb0 && lead <= 0xd7))),
  byBytes("big5", (lead) => lead >= 0xa1 && lead <= 0xc6),
];

export interface Advice {
  /** Names the likeliest encoding. */
  readonly help: string;
  /** A word as it would then read, so that the user can judge the guess. */
  readonly word?: string;
}

export function adviceFor(bytes: Buffer, at: number, not?: string): Advice {
  const lines = bytes.subarray(Math.max(0, bytes.lastIndexOf(10, Math.max(0, at - 1))), at + 20_000);
  const sample = lines.subarray(0, Math.max(lines.lastIndexOf(10), 0) || lines.length);
  const best = codePages
    .filter(([encoding]) => encoding !== not)
    .map(([encoding, isUsual]) => ({ encoding, isUsual, text: iconv().decode(sample, encoding as never) }))
    .filter(({ text }) => !text.includes("\ufffd"))
    .map((guess) => ({ ...guess, score: plausibility(guess.text, guess.isUsual) }))
    .sort((a, b) => b.score - a.score)[0];
  const word = best && /[\p{L}\p{M}]{0,20}[^\0-\x7f][\p{L}\p{M}]{0,20}/u.exec(best.text)?.[0];
  if (!best || !word) return { help: "save it as UTF-8, or name its code page in the csv option encoding" };
  return { help: `save it as UTF-8, or set the csv option encoding, probably to ${quoted(best.encoding)}`, word };
}

/** The share of the text's non-ASCII characters that are usual. */
function plausibility(text: string, isUsual: IsUsual): number {
  const foreign = [...text.matchAll(/[^\0-\x7f]/gu)];
  const usual = foreign.filter(({ 0: it, index }) => isUsual(it, text.slice(Math.max(0, index - 1), index + 2)));
  return usual.length / Math.max(1, foreign.length);
}
