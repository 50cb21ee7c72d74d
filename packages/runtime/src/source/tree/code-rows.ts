import type { Document, TopRow } from "./document.ts";
import { type Steps, valueNode } from "./node.ts";

/** Where rows are given in a config. */
export interface RowsPlace {
  /** The config's path, and that as diagnostics show it. */
  readonly path: string;
  readonly file: string;
  /** From the config's default export to the rows: `models`, `City`, `rows`. */
  readonly steps: Steps;
  /** What diagnostics call them: `City.rows`. */
  readonly name: string;
}

/** Rows from code, taken one at a time. A row's address is its index. */
export function codeRows(given: Iterable<unknown> | AsyncIterable<unknown>, place: RowsPlace): Document {
  let count = 0;
  const next = (row: unknown): TopRow => ({ node: valueNode(row), address: count++ });
  function* all(rows: Iterable<unknown>): Generator<TopRow> {
    for (const row of rows) yield next(row);
  }
  async function* runs(): AsyncGenerator<Iterable<TopRow>> {
    if (Symbol.iterator in given) yield all(given);
    else for await (const row of given) yield [next(row)];
  }
  return {
    file: place.file,
    rows: runs(),
    damaged: [],
    label: (index) => `${place.name}[${index}]`,
    async written() {
      // Only a mistake is worth loading a parser for. A bundled app may have none, and then the row has its label alone.
      const parser = await import("./config-text.ts").catch(() => undefined);
      return parser && Array.isArray(given) ? parser.rowsAsWritten(place.path, place.steps, given) : new Map();
    },
  };
}
