/** Exact arithmetic on decimal numbers as text, in their plain form: `-12.5`, with no spare zeros or exponent. */

const longest = 20_000;

/** The plain form of `-012.50e3`; nothing if it is no number, or if the exponent is out of all proportion. */
export function plainDigits(text: string): string | undefined {
  const match = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  if (Math.abs(Number(exponent)) > longest) return undefined;
  return withPoint(sign === "-", whole + fraction, whole.length + Number(exponent));
}

/** The plain form of the number whose decimal point comes after `point` of its digits, which may be too few. */
function withPoint(negative: boolean, given: string, point: number): string {
  const digits = ("0".repeat(Math.max(0, -point)) + given).padEnd(point, "0");
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, "") || "0";
  let end = digits.length;
  while (end > 0 && digits[end - 1] === "0") end--;
  const after = digits.slice(Math.max(0, point), end);
  const magnitude = after ? `${before}.${after}` : before;
  return negative && magnitude !== "0" ? `-${magnitude}` : magnitude;
}

/** Rounds half away from zero, as databases do. */
export function roundDigits(plain: string, scale: number): string {
  const point = plain.indexOf(".");
  if (point < 0 || plain.length - point - 1 <= scale) return plain;
  const kept = BigInt(plain.slice(0, point + 1 + scale).replace(/[-.]/g, ""));
  const units = String(plain.charAt(point + 1 + scale) >= "5" ? kept + 1n : kept);
  return withPoint(plain.startsWith("-"), units, units.length - scale);
}

/** Whether the number comes back from a 64-bit float with the same digits. */
export function survivesFloat(plain: string): boolean {
  if (plain.length <= 15) return true;
  const float = Number(plain);
  return Number.isFinite(float) && plainDigits(String(float)) === plain;
}
