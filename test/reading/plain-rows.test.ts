import { parseByLibrary } from "@seedbed/runtime/source/csv/cells.ts";
import { splitPlainRow } from "@seedbed/runtime/source/csv/plain-row.ts";
import fc from "fast-check";
import { expect, test } from "vitest";

const text = fc.string({ unit: fc.constantFrom(..."a \t,;\"'\\é\0\n\r", "🌍"), maxLength: 5 });
const syntaxes = fc.record({ delimiter: fc.constantFrom(",", ";", "\t"), quote: fc.constantFrom('"', "'", "") });

test("a row that the quick splitter takes has the cells that csv-parse finds", () => {
  let taken = 0;
  const agrees = fc.property(syntaxes, fc.array(fc.tuple(text, fc.boolean()), { minLength: 1 }), (marks, cells) => {
    const { delimiter, quote } = marks;
    // A line break outside quotes ends a row before it gets here.
    const written = ([cell, isQuoted]) =>
      isQuoted && quote ? quote + cell.replaceAll(quote, quote + quote) + quote : cell.replace(/[\r\n]/g, "");
    const row = cells.map(written).join(delimiter);
    const split = splitPlainRow(row, marks);
    if (!split) return;
    taken++;
    expect([split]).toEqual(parseByLibrary([row], { ...marks, escape: quote, preserveWhitespace: true }));
  });
  fc.assert(agrees, { seed: 1, numRuns: 5000 });
  expect(taken).toBeGreaterThan(2500);
});
