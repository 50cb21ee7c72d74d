import type { FaultSigns } from "../../connection/faults.ts";

export const faults: FaultSigns = {
  duplicate: { codes: /^1062$/ },
  computed: { codes: /^(1906|3105)$/ },
  conflict: { codes: /^(1213|1020|3101)$/ },
  busy: { codes: /^1205$/ },
  timeout: { codes: /^(1969|3024)$/ },
  full: { codes: /^(1021|1114)$/ },
  "read-only": { codes: /^(1290|1792|1836)$/ },
  access: { codes: /^114[23]$/ },
  connection: { codes: /^(450(?!00)\d\d|4031|1927|1947|1047|1053)$/ },
};
