import type { Rules } from "../config/rules.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { pathsFor } from "../dataset/keys.ts";
import { type ColumnHead, type Part, placeOf } from "../dataset/part.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import type { Diagnostic, Place } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import type { Row } from "../reconcile/store.ts";
import { prepareEach, type Work } from "../run/prepare.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import type { Value } from "../values/codec.ts";

/** The columns by which a file names the rows of a relation. */
export interface FileReference {
  readonly relation: Relation;
  readonly columns: readonly ColumnHead[];
  /** For each column, the path from the related model to the field that it holds. */
  readonly paths: readonly string[];
}

/** The checked rows of one seed file, before any other file overrides them. They are numbered from 0. */
export interface FileRows {
  readonly source: Source;
  readonly model: Model;
  readonly rules: Rules;
  readonly size: number;
  readonly columns: readonly ColumnHead[];
  readonly references: readonly FileReference[];
  /** The paths that its rows are matched on. */
  readonly key: readonly string[] | undefined;
  /** The paths whose values stand for these fields, if it gives them all. */
  pathsFor(fields: readonly Field[]): string[] | undefined;
  /** Each row's value at a path, where it has one; nothing if the file cannot tell for any row. */
  valuesAt(path: string): readonly (Value | undefined)[] | undefined;
  placeOf(row: number): Place;
}

export interface CheckedFiles {
  /** Those that take part in a run, in its order. */
  readonly files: readonly FileRows[];
  readonly errors: readonly Diagnostic[];
}

/** Checks the base alone and with each set, as `check` does, but reports nothing. */
export async function checkFiles(reads: readonly ReadSource[], { spool }: Work): Promise<CheckedFiles> {
  const findings = new Findings();
  for (const read of reads) findings.absorb(read.findings);
  const files = [...prepareEach(reads, { findings, spool })].flatMap(([set, { dataset }]) =>
    reads.flatMap(({ source, part }) =>
      source.set === set && part && part.rules.mode !== "ignore" ? fileRows(source, part, dataset) : [],
    ),
  );
  const errors = findings.failed ? await findings.diagnostics() : [];
  return { files, errors: errors.filter(({ severity }) => severity === "error") };
}

function fileRows(source: Source, part: Part, dataset: Dataset): FileRows {
  const { model, rules, columns } = part;
  return {
    source,
    model,
    rules,
    columns,
    size: part.addresses.length,
    references: [...part.references, ...part.links],
    key: part.key && pathsFor(part, part.key),
    pathsFor: (fields) => pathsFor(part, fields),
    valuesAt: (path) => dataset.valuesIn(part, path),
    placeOf: (row) => placeOf(part, row),
  };
}

/** The values at these paths, by the number of each row that gives them all. */
export function keysIn(file: FileRows, paths: readonly string[]): Map<number, Row> {
  const columns = paths.map((path) => file.valuesAt(path));
  const keys = new Map<number, Row>();
  for (let row = 0; paths.length > 0 && row < file.size; row++) {
    const key = columns.map((values) => values?.[row]);
    if (key.every((value) => value !== undefined)) keys.set(row, key);
  }
  return keys;
}

/** Reports a problem that a check of its own has found and placed. */
export function restate(findings: Findings, diagnostic: Diagnostic): void {
  const { file, line, column, excerpt, more, ...problem } = diagnostic;
  const location = { line, column, excerpt };
  const place = file === undefined ? undefined : { origin: { file }, address: line, cell: column, location };
  findings.add(problem, place);
  if (place && more) findings.addUnlisted(problem.code, place, more);
}
