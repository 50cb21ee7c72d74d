// Rows that a function of the config makes.
import { types } from "node:util";
import type { RowsContext } from "../../config/options.ts";
import { Failure, Halt, messageOf, type Place } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { withoutPasswords } from "../../diagnostics/wording.ts";
import type { RowsPlace } from "./code-rows.ts";

type MakeRows = (context: RowsContext) => unknown;

export interface Call {
  readonly make: MakeRows;
  readonly context: RowsContext;
  readonly place: RowsPlace;
}

/** FNV-1a. A `seed` is one of these, so a change to it would change users' rows. */
export function numberFor(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 1;
}

/** The function's rows, one at a time. Whatever it throws is the user's to mend. */
export async function* madeRows({ make, context, place }: Call): AsyncGenerator<unknown> {
  try {
    const rows = await make(context);
    if (!isIterable(rows)) {
      const help = "return an array of rows, or yield each from a generator";
      throw new Failure({ code: "hook-error", message: `${place.name} gave no rows`, help }, placeOf(place));
    }
    if (Symbol.iterator in rows) for (const row of rows) yield types.isPromise(row) ? await row : row;
    else yield* rows;
  } catch (error) {
    if (error instanceof Failure || error instanceof Halt) throw error;
    const message = `${place.name} threw: ${withoutPasswords(messageOf(error))}`;
    throw new Failure({ code: "hook-error", message, help: "mend the function" }, placeOf(place), error);
  }
}

/** The same, and then a warning if a second call makes other rows. */
export async function* madeTwice(call: Call, findings: Findings): AsyncGenerator<unknown> {
  const first: number[] = [];
  for await (const row of madeRows(call)) {
    first.push(fingerprintOf(row));
    yield row;
  }
  let same = 0;
  let differs = false;
  for await (const row of madeRows(call)) {
    differs = first[same] !== fingerprintOf(row);
    if (differs) break;
    same++;
  }
  if (!differs && same === first.length) return;
  const message = `${call.place.name} makes other rows on each call, from row ${same + 1} on, so every run may write`;
  const help =
    'start the random numbers from seed, as in faker.seed(seed); for times, write "now-3d", or fix faker\'s with faker.setDefaultRefDate(); make tokens in insertValues';
  findings.add({ code: "unstable-rows", message, help }, placeOf(call.place));
}

function fingerprintOf(row: unknown): number {
  try {
    return numberFor(JSON.stringify(row, (_, value) => (typeof value === "bigint" ? `${value}n` : value)) ?? "");
  } catch {
    // A row that holds itself is reported where it is read.
    return 0;
  }
}

function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function placeOf({ file }: RowsPlace): Place {
  return { origin: { file } };
}
