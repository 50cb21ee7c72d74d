// Apart from the registry, because the dialects themselves use the errors that these lists classify.
import { faults as mysql } from "./mysql/faults.ts";
import { faults as postgresql } from "./postgresql/faults.ts";
import { faults as sqlite } from "./sqlite/faults.ts";

export const vendorFaults = [postgresql, mysql, sqlite];
