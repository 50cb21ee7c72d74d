// All that the library's two entries load when they are called.
export { writeRows } from "./export/write/write-csv.ts";
export { begin, rollback } from "./fixtures/isolate.ts";
export { Kit } from "./fixtures/kit.ts";
export { check, run } from "./run/api.ts";
