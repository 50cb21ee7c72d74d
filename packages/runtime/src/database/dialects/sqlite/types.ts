import type { Field } from "../../../schema/model.ts";
import type { Session } from "../../connection/session.ts";
import type { ColumnTypes } from "../dialect.ts";
import { names } from "./names.ts";
import type { Traits } from "./traits.ts";

export function typesOf(session: Session, { datesAsText }: Traits): ColumnTypes {
  const hasOtherSpellings = new Map<Field, boolean>();
  return {
    equatesLoosely: () => false,

    // Prisma 6 stored a DateTime as milliseconds, Prisma 7 stores ISO text, and plain SQL has spellings of its own.
    async oneSpelling(model, field) {
      if (field.type !== "DateTime") return undefined;
      if (!hasOtherSpellings.has(field)) {
        const column = names.quote(field.column);
        const isOther = datesAsText
          ? `NOT ${column} GLOB '????-??-??T??:??:??.???+00:00'`
          : `typeof(${column}) = 'text'`;
        const found = await session.query(`SELECT 1 FROM ${names.table(model)} WHERE ${isOther} LIMIT 1`);
        hasOtherSpellings.set(field, found.length > 0);
      }
      return hasOtherSpellings.get(field) ? milliseconds : undefined;
    },
  };
}

/** A moment in any spelling, as milliseconds since 1970. SQLite would round further digits, which reading cuts. */
function milliseconds(moment: string): string {
  const cut = `substr(${moment}, 1, 23) || ltrim(substr(${moment}, 24), '0123456789')`;
  const text = `iif(substr(${moment}, 20, 5) GLOB '.[0-9][0-9][0-9][0-9]', ${cut}, ${moment})`;
  const ofText = `round((julianday(${text}) - 2440587.5) * 86400000)`;
  return `CAST(iif(typeof(${moment}) = 'text', ${ofText}, ${moment}) AS INTEGER)`;
}
