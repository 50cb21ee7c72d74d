import type { FaultSigns } from "../../connection/faults.ts";

export const faults: FaultSigns = {
  duplicate: { codes: /^23505$/ },
  policy: { message: /^new row violates row-level security policy/ },
  computed: { message: /^cannot insert a non-DEFAULT value|can only be updated to DEFAULT$/ },
  conflict: { codes: /^(40001|40P01)$/ },
  busy: { codes: /^55P03$/ },
  timeout: { codes: /^(57014|25P04)$/ },
  full: { codes: /^53100$/ },
  "read-only": { codes: /^25006$/ },
  access: { codes: /^(42501|28000|28P01)$/ },
  missing: { codes: /^(3F000|42P01|42703)$/ },
  connection: { codes: /^(08\w{3}|57P0\d|25P03|3D000|53300)$/ },
};
