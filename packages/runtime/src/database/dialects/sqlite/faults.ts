import type { FaultSigns } from "../../connection/faults.ts";

export const faults: FaultSigns = {
  computed: { message: /cannot (INSERT into|UPDATE) generated column/ },
  conflict: { codes: /^(SQLITE_BUSY_SNAPSHOT|517)$/ },
  busy: { codes: /^(SQLITE_BUSY\w*|5)$/, message: /database is locked|SQLITE_BUSY/ },
  full: { codes: /^(SQLITE_FULL|13)$/ },
  "read-only": { codes: /^(SQLITE_READONLY\w*|8)$/, message: /attempt to write a readonly database/ },
  missing: { message: /no such (table|column)|has no column named/ },
  connection: { codes: /^(SQLITE_(CANTOPEN|NOTADB)|26)$/ },
};
