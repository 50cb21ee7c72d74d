import type { Findings } from "../diagnostics/findings.ts";
import type { Model } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import type { Part } from "./part.ts";

/** What can be known of a source without looking at any other. */
export interface ReadSource {
  readonly source: Source;
  readonly part: Part | undefined;
  readonly findings: Findings;
  /** By related model: the references that are mistakes unless that model's rows have labels, which only its files tell. */
  readonly unlessLabelled?: ReadonlyMap<Model, Findings> | undefined;
  /** The text of rows that could not be read. */
  readonly damaged: readonly string[];
  /** False if there may be rows beyond those of `part` and `damaged`. */
  readonly complete: boolean;
}
