// Writes the seed files again from the Unicode CLDR and IANA data in Node's Intl.
import { writeFileSync } from "node:fs";

const letters = [..."abcdefghijklmnopqrstuvwxyz"];
const pairs = letters.flatMap((first) => letters.map((second) => first + second));
const nameOf = (type, code, locale = "en") => new Intl.DisplayNames(locale, { type, fallback: "none" }).of(code);
const isCurrent = (tag) => Intl.getCanonicalLocales(tag)[0] === tag;
const hasLocale = (tag) => isCurrent(tag) && new Intl.NumberFormat(tag).resolvedOptions().locale === tag;

/** These are getters in Node 20, and methods later. */
function info(tag, name) {
  const locale = new Intl.Locale(tag);
  return locale[`get${name[0].toUpperCase()}${name.slice(1)}`]?.() ?? locale[name];
}

function write(name, header, rows) {
  const cell = (value) => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  const text = [header, ...rows.map((row) => row.map(cell).join())].join("\n");
  writeFileSync(new URL(`../prisma/seeds/${name}.csv`, import.meta.url), `${text}\n`);
}

const zonesOf = (code) => info(`und-${code}`, "timeZones") ?? [];
const countries = pairs
  .map((pair) => pair.toUpperCase())
  .filter((code) => isCurrent(`und-${code}`) && zonesOf(code).length > 0);
const languages = pairs.filter(hasLocale);
const spokenIn = (code) => languages.filter((language) => hasLocale(`${language}-${code}`));
// CLDR has a name of its own, such as "Austrian German", for the best-known variants.
const variants = countries
  .flatMap((code) => spokenIn(code).map((language) => `${language}-${code}`))
  .filter((tag) => !nameOf("language", tag).includes("("));

write(
  "Country",
  "code,name,weekStart,languages",
  countries.map((code) => [
    code,
    nameOf("region", code),
    info(`und-${code}`, "weekInfo").firstDay,
    spokenIn(code).join("|"),
  ]),
);

write(
  "Language",
  "tag,name,nativeName,direction,parent",
  [...languages, ...variants].sort().map((tag) => {
    const parent = tag.length > 2 ? tag.slice(0, 2) : "";
    return [
      tag,
      nameOf("language", tag),
      nameOf("language", tag, tag) ?? nameOf("language", tag),
      info(tag, "textInfo").direction,
      parent,
    ];
  }),
);

write(
  "Currency",
  "code,name,symbol,digits",
  Intl.supportedValuesOf("currency").map((currency) => {
    const format = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" });
    const symbol = format.formatToParts(1).find(({ type }) => type === "currency").value;
    return [
      currency,
      nameOf("currency", currency),
      symbol === currency ? "" : symbol,
      format.resolvedOptions().maximumFractionDigits,
    ];
  }),
);

function hoursAhead(timeZone) {
  const text = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).format(Date.UTC(2026, 0, 15));
  const [, sign = "+", hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(text) ?? [];
  return Number(`${sign}${Number(hours) + minutes / 60}`);
}

write(
  "TimeZone",
  "name,country,offset",
  countries.flatMap((code) => zonesOf(code).map((zone) => [zone, code, hoursAhead(zone)])).sort(),
);
