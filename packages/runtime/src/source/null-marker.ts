import type { Problem } from "../diagnostics/diagnostic.ts";

/** NULL if the field is optional, and otherwise this text. */
export interface NullMarker {
  readonly is: "null";
  readonly text: string;
  /** The source has no other way to write the text, so it is worth no warning. */
  readonly isPlain?: boolean;
  /** The warning for an optional String, in which the text is as likely. */
  readonly doubt?: Problem;
}
