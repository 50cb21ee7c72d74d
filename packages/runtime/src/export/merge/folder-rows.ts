import { policyOf } from "../../config/modes.ts";
import type { Rules } from "../../config/rules.ts";
import type { ColumnHead } from "../../dataset/column.ts";
import type { Values } from "../../dataset/key-index.ts";
import { pathsFor } from "../../dataset/keys.ts";
import { linkItemsOf, withoutMarks } from "../../dataset/link-lists.ts";
import { type Part, placeOf, valuesInColumn } from "../../dataset/part.ts";
import type { ReadSource } from "../../dataset/read-source.ts";
import type { RowRange, RowRef } from "../../dataset/row-ref.ts";
import type { Diagnostic, Place } from "../../diagnostics/diagnostic.ts";
import { Findings } from "../../diagnostics/findings.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { type Prepared, prepareEach } from "../../run/prepare.ts";
import { isFormerField, isLabelPath, labelPath } from "../../schema/labels.ts";
import { isMarkPath } from "../../schema/mark.ts";
import { type Field, firstStep, type Model, type Relation } from "../../schema/model.ts";
import type { Source } from "../../source/sheet.ts";
import type { Value } from "../../values/codec.ts";
import type { ExportJob } from "../request.ts";

/** The columns by which a file refers to the rows of a relation. */
export interface FileReference {
  readonly relation: Relation;
  readonly columns: readonly ColumnHead[];
  /** For each column, the path from the related model to the field that it holds. */
  readonly paths: readonly string[];
}

/** What the ledger says of a seed row. */
export interface RecordedRow {
  /** Undefined if the ledger knows of no stored row. */
  readonly identity: Row | undefined;
  /** The stored row with that identity may be another by now. */
  readonly isDoubtful: boolean;
  /** The row has no label to go by, and someone has edited its key in the database. */
  readonly isKeyEdited: boolean;
  /** What its stored row has in the fields of its key. */
  readonly storedKey: Row | undefined;
  /** The database has had all that the row says. */
  readonly isApplied: boolean;
}

export interface Recorded {
  readonly rows: ReadonlyMap<RowRef, RecordedRow>;
  /** The identities, by `keyOf`, of the model's stored rows that have left the files. */
  readonly removed: ReadonlySet<Value>;
}

/** The checked rows of one seed file, before any other file overrides them. */
export interface FileRows {
  readonly source: Source;
  readonly model: Model;
  readonly rules: Rules;
  readonly rows: RowRange;
  readonly size: number;
  readonly columns: readonly ColumnHead[];
  /** The columns of `$label` and `$was`. */
  readonly names: readonly ColumnHead[];
  readonly references: readonly FileReference[];
  readonly part: Part;
  /** The base, or the base with the file's set. */
  readonly run: Prepared;
  /** What the ledger says of the file's rows, once that has been read. */
  readonly recorded?: Recorded | undefined;
  /** The paths that the file's rows are matched on. */
  readonly key: readonly string[] | undefined;
  /** The paths whose values stand for these fields, or undefined unless the file gives them all. */
  pathsFor(fields: readonly Field[]): string[] | undefined;
  /** Gives each row's value at a path. Undefined if the file has no value there for any row. */
  valuesAt(path: string): Values | undefined;
  /** Whether the row's cell at this path names a row by its label. */
  isLabelAt(path: string, row: RowRef): boolean;
  placeOf(row: RowRef): Place;
}

export interface CheckedFiles {
  /** The files that take part in a run, in the order in which they load. */
  readonly files: readonly FileRows[];
  readonly errors: readonly Diagnostic[];
}

/** Checks the base alone and with each set, as `check` does, and returns the errors without reporting them. */
export async function checkFiles(reads: readonly ReadSource[], { work: { spool } }: ExportJob): Promise<CheckedFiles> {
  const findings = new Findings();
  for (const read of reads) findings.absorb(read.findings);
  const files = [...prepareEach(reads, { findings, spool }).runs].flatMap(([set, run]) =>
    reads.flatMap(({ source, part }) =>
      source.set === set && part && policyOf(part.rules).inserts ? fileRows(source, part, run) : [],
    ),
  );
  const errors = findings.failed ? await findings.diagnostics() : [];
  return { files, errors: errors.filter(({ severity }) => severity === "error") };
}

function fileRows(source: Source, part: Part, run: Prepared): FileRows {
  const [{ model, rules, rows }, { dataset }] = [part, run];
  // The database has neither marks nor labels. The foreign key stands in for a label, and nothing for a mark.
  const usable = (paths: string[] | undefined) =>
    paths?.some(isMarkPath)
      ? undefined
      : paths?.flatMap((path) =>
          isLabelPath(path) ? (firstStep(model, path)?.relation.fields ?? []).map(({ name }) => name) : path,
        );
  const isName = ({ path, field }: ColumnHead) => path === labelPath || isFormerField(field);
  const labelTests = new Map(
    part.references.flatMap((reference) =>
      reference.columns
        .filter((column) => dataset.mixesLabels(column))
        .map((column) => {
          const cellIn = valuesInColumn(part, column);
          return [column.path, (row: RowRef) => dataset.labelledBy(reference)?.rows.has(cellIn(row) ?? null)] as const;
        }),
    ),
  );
  return {
    source,
    model,
    rules,
    columns: part.columns.filter((column) => !isName(column) && isStoredPath(column.path)),
    names: part.columns.filter(isName),
    part,
    run,
    rows,
    size: rows.size,
    references: [...part.references, ...part.links].filter(({ paths }) => paths.every(isStoredPath)),
    key: part.key && usable(pathsFor(part, part.key)),
    pathsFor: (fields) => usable(pathsFor(part, fields)),
    valuesAt: (path) => {
      const valueIn = dataset.valuesIn(part, path, true);
      const isLinks = part.links.some(({ columns }) => columns[0].path === path);
      return valueIn && isLinks && part.origin.enclosures ? (row) => keysAmong(valueIn(row)) : valueIn;
    },
    isLabelAt: (path, row) => labelTests.get(path)?.(row) === true,
    placeOf: (row) => placeOf(part, row),
  };
}

function isStoredPath(path: string): boolean {
  return !isMarkPath(path) && !isLabelPath(path);
}

/** A list of links without those to nested rows that have only a mark. */
function keysAmong(list: Value | undefined): Value | undefined {
  return list === undefined ? list : JSON.stringify(withoutMarks(linkItemsOf(list)));
}

/** The values at these paths, for each row that gives them all. */
export function keysIn(file: FileRows, paths: readonly string[]): Map<RowRef, Row> {
  const columns = paths.map((path) => file.valuesAt(path));
  const keys = new Map<RowRef, Row>();
  if (paths.length === 0) return keys;
  for (const row of file.rows) {
    const key = columns.map((valueIn) => valueIn?.(row));
    if (key.every((value) => value !== undefined)) keys.set(row, key);
  }
  return keys;
}

/** The values that the rows have at a path, in their order. A row that has none is left out. */
export function valuesIn(file: FileRows, path: string): Row {
  const valueIn = file.valuesAt(path);
  return valueIn ? [...file.rows].map(valueIn).filter((value) => value !== undefined) : [];
}

/** Adds a diagnostic from a separate check to these findings, at the place that it already has. */
export function addDiagnostic(findings: Findings, diagnostic: Diagnostic): void {
  const { file, sheet, line, column, excerpt, more, ...problem } = diagnostic;
  const location = { line, column, excerpt };
  const place = file === undefined ? undefined : { origin: { file, sheet }, address: line, cell: column, location };
  findings.add(problem, place);
  if (place && more) findings.addUnlisted(problem.code, place, more);
}
