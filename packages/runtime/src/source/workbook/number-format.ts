// A code such as 01234 is a number to a spreadsheet, and only the cell's format has its zeros.

/** A text in quotes, an escaped character, a note in brackets, or any other character. */
const token = /"[^"]*"|\\.|\[[^\]]*\]|./gs;

const isDigit = (each: string) => each === "0" || each === "#";
const isLiteral = (each: string) => /^["\\ ()+/:-]/.test(each);

/** The format without its literal texts and notes. What is left says how the value is shown. */
export function codesOf(format: string): string {
  return (format.match(token) ?? []).filter(({ length }) => length === 1).join("");
}

/**
 * The number as a format that adds zeros shows it: `00000`, `"A-"000`, `000-0000` or `0.00`. Returns undefined for any
 * other format, and for one that would hide a digit.
 */
export function withZeros(value: number, format: string): string | undefined {
  const tokens = sectionFor(value, format);
  const point = tokens.includes(".") ? tokens.indexOf(".") : tokens.length;
  const [whole, decimals] = [tokens.slice(0, point), tokens.slice(point + 1)];
  const addsZeros = decimals.length > 0 || whole.filter(isDigit).slice(0, -1).includes("0");
  const isMask = whole.every((each) => isDigit(each) || isLiteral(each)) && /^0{0,20}$/.test(decimals.join(""));
  if (!addsZeros || !isMask || !whole.some(isDigit)) return undefined;
  const fixed = Math.abs(value).toFixed(decimals.length);
  if (Number(fixed) !== Math.abs(value)) return undefined;

  const [integer = "", fraction] = fixed.split(".");
  const digits = [...integer];
  const first = whole.findIndex(isDigit);
  // Digits fill the places from the right, and the first place takes all that are left.
  const shown = whole.reduceRight((text, each, at) => {
    if (!isDigit(each)) return each.replace(/^\\|^"|"$/g, "") + text;
    return (digits.splice(at === first ? 0 : -1).join("") || (each === "0" ? "0" : "")) + text;
  }, "");
  return `${value < 0 ? "-" : ""}${shown}${fraction ? `.${fraction}` : ""}`;
}

/** The tokens of the first section whose condition holds, if it has one, as in `[<=99999]00000;00000-0000`. */
function sectionFor(value: number, format: string): string[] {
  const sections: string[][] = [[]];
  for (const each of format.match(token) ?? []) {
    if (each === ";") sections.push([]);
    else sections.at(-1)?.push(each);
  }
  const holds = (each: string) => {
    const [, comparison = "", limit] = /^\[([<>=]+)(-?[\d.]+)\]$/.exec(each) ?? [];
    const relation = value < Number(limit) ? "<" : value > Number(limit) ? ">" : "=";
    return limit === undefined || comparison.includes(relation);
  };
  return (sections.find((tokens) => tokens.every(holds)) ?? []).filter((each) => !each.startsWith("["));
}
