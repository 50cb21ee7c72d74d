import type { Mode } from "../../config/modes.ts";

export const operationModes = {
  MERGE: "upsert",
  INSERT: "append",
  INSERTONLY: "insert",
} as const satisfies Record<string, Mode>;
