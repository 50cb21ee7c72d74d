// The text of the types that Prisma has no name for. MySQL's own output of them is mostly bytes.
import type { Field } from "../../../schema/model.ts";

interface Spelling {
  /** Each takes an expression, and gives one. */
  toText(value: string): string;
  fromText(text: string): string;
}

/** Well-known text, after `SRID=4326;` where there is a reference system. */
const geometry: Spelling = {
  toText: (value) =>
    `CONCAT(IF(ST_SRID(${value}) = 0, '', CONCAT('SRID=', ST_SRID(${value}), ';')), ST_AsText(${value}))`,
  fromText(text) {
    const srid = `SUBSTRING(SUBSTRING_INDEX(${text}, ';', 1), 6)`;
    const whole = `ST_GeomFromText(${text})`;
    const inParts = `ST_GeomFromText(SUBSTRING(${text}, LOCATE(';', ${text}) + 1), CAST(${srid} AS UNSIGNED))`;
    const parsed = `IF(${text} REGEXP '^SRID=[0-9]+;', ${inParts}, ${whole})`;
    // MariaDB makes NULL of what it cannot parse. It refuses the text's bytes.
    return `COALESCE(${parsed}, CAST(${text} AS BINARY))`;
  },
};

const cast = (type: string): Spelling => ({
  toText: String,
  fromText: (text) => `CAST(${text} AS ${type})`,
});

/** A vector's printed form has six digits, which is not enough to get it back. */
const bytes: Spelling = {
  toText: (value) => `CONCAT('0x', HEX(${value}))`,
  fromText: (text) => `UNHEX(IF(${text} LIKE '0x%', SUBSTRING(${text}, 3), 'none'))`,
};

export function spellingOf({ unsupported }: Field): Spelling | undefined {
  if (unsupported === undefined) return undefined;
  if (/^(geom|(multi)?(point|linestring|polygon))/i.test(unsupported)) return geometry;
  if (/^(inet4|inet6|uuid)$/i.test(unsupported)) return cast(unsupported);
  return /^vector/i.test(unsupported) ? bytes : undefined;
}
