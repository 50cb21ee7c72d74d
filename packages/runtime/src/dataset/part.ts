import type { Rules } from "../config/rules.ts";
import type { Origin, Place } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import { type Field, foreignKeys, type Model, type Relation } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import type { Cell } from "./cell.ts";
import type { Chunk, Spool } from "./spool.ts";

/** What a header stands for. */
export interface ColumnHead {
  readonly header: string;
  /** From the row's model to the field that the cells hold: `name`, `city.country.code`. */
  readonly path: string;
  readonly field: Field;
  /** The first step of the path, if it leaves the model. */
  readonly relation: Relation | undefined;
}

export interface Column extends ColumnHead {
  readonly origin: Origin;
  readonly cell: number | undefined;
  /** The line of each row. Where a later file overrides a row, its columns have other lines than the rest. */
  readonly addresses: readonly number[];
  readonly chunks: readonly Chunk[];
  /** Whether any cell may be omitted or SQL, and whether any may be NULL. */
  readonly hasGaps: boolean;
  readonly hasNulls: boolean;
}

/** The columns that together name a row of another model, or for a many-to-many relation several rows. */
export interface Reference {
  readonly relation: Relation;
  readonly columns: readonly Column[];
  /** For each column, the path from the target to the field that it holds. */
  readonly paths: readonly string[];
  /** The columns are the foreign key itself. */
  readonly direct: boolean;
}

/** Checked rows of one model that have the same columns: a file, or some of its rows. Stored a column at a time. */
export interface Part {
  readonly model: Model;
  readonly rules: Rules;
  readonly origin: Origin;
  readonly headerLine: number | undefined;
  readonly addresses: readonly number[];
  /** How many rows each batch has. */
  readonly batches: readonly number[];
  readonly columns: readonly Column[];
  readonly references: readonly Reference[];
  readonly links: readonly Reference[];
  readonly key: readonly Field[] | undefined;
  /** Fields that a header with a mistake was probably meant to give. */
  readonly suspected: ReadonlySet<string>;
}

/** Completes a part with what follows from its columns. */
export function partOf(parts: Omit<Part, "references" | "links">): Part {
  const { columns, model } = parts;
  const own = (field: Field) => columns.find((column) => column.path === field.name);
  const named = [...new Set(columns.flatMap(({ relation }) => relation ?? []))].map((relation): Reference => {
    const through = columns.filter((column) => column.relation === relation);
    // A field that a compound foreign key shares, such as a tenant's id, narrows the search.
    const shared = relation.fields.flatMap((field, i) =>
      own(field) ? [[own(field)!, relation.references[i]!] as const] : [],
    );
    return {
      relation,
      columns: [...through, ...shared.map(([column]) => column)],
      paths: [
        ...through.map(({ path }) => path.slice(relation.name.length + 1)),
        ...shared.map(([, { name }]) => name),
      ],
      direct: false,
    };
  });
  const direct = foreignKeys(model)
    .filter((relation) => relation.fields.every(own))
    .map((relation) => ({
      relation,
      columns: relation.fields.map((field) => own(field)!),
      paths: relation.references.map(({ name }) => name),
      direct: true,
    }));
  const references = [...named.filter(({ relation }) => !relation.links), ...direct];
  return { ...parts, references, links: named.filter(({ relation }) => relation.links) };
}

/** The columns that give a field its value: its own, or those of a reference. None if the part does not give it. */
export function columnsFor(part: Pick<Part, "columns">, field: Field): Column[] {
  const own = part.columns.filter(({ path }) => path === field.name);
  return own.length > 0 ? own : part.columns.filter(({ relation }) => relation?.fields.includes(field));
}

export function cellsIn(column: Column): Cell[] {
  return ([] as Cell[]).concat(...column.chunks.map((chunk) => chunk()));
}

export function placeOf(part: Part, row: number, column?: Column): Place {
  const { origin, addresses: lines } = column ?? part;
  return { origin, address: lines[row], cell: column?.cell };
}

export function headerOf(part: Part): Place {
  return { origin: part.origin, address: part.headerLine };
}

/** Some rows of a part, in the given order, in batches of the given sizes. */
export function pick(
  part: Part,
  rows: readonly number[],
  spool: Spool,
  batches = evenBatches(part, rows.length),
): Part {
  const picked = new Map<readonly number[], number[]>();
  const pickLines = (lines: readonly number[]) => {
    if (!picked.has(lines))
      picked.set(
        lines,
        rows.map((row) => lines[row]!),
      );
    return picked.get(lines)!;
  };
  const columns = part.columns.map((column) => {
    const cells = cellsIn(column);
    let from = 0;
    const chunks = batches.map((size) => {
      from += size;
      return spool.keep(JSON.stringify(rows.slice(from - size, from).map((row) => cells[row])));
    });
    return { ...column, chunks, addresses: pickLines(column.addresses) };
  });
  return partOf({ ...part, columns, batches, addresses: pickLines(part.addresses) });
}

/** How many of this part's rows make a batch. */
export function batchRows(part: Part): number {
  return Math.max(1, Math.ceil(part.addresses.length / Math.max(1, part.batches.length)));
}

export function evenBatches(part: Part, count: number): number[] {
  const size = batchRows(part);
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => Math.min(size, count - i * size));
}

/** A value as a message shows it. */
export function shown(field: Field, value: Value): string {
  if (value !== null && isSecret(field)) return "(hidden)";
  const isNumber = field.type === "BigInt" || field.type === "Decimal";
  if (typeof value !== "string") return quoted(value);
  return isNumber && !field.list && /^[-\d.]+$/.test(value)
    ? value
    : quoted(field.list ? value : codecFor(field).format(value));
}
