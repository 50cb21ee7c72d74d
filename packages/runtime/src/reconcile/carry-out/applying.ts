import type { Run } from "../run.ts";
import type { Writer } from "../store.ts";
import type { GeneratedValues } from "./generated.ts";

/** A run that writes. */
export interface Applying extends Run {
  readonly writer: Writer;
  readonly generated: GeneratedValues;
  readonly acceptDataLoss: boolean;
}
