import type { Run } from "../run.ts";
import type { Writer } from "../store.ts";

/** A run that writes. */
export interface Applying extends Run {
  readonly writer: Writer;
}
