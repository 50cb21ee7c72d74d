import type { Dataset } from "../dataset/dataset.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Model } from "../schema/model.ts";
import { checkClockCells } from "./clock.ts";
import { checkCompleteness } from "./completeness.ts";
import { checkFormerNames, checkLabelOrKey, checkLabelsDiffer, checkUnlabelled } from "./labels.ts";
import { checkLinkDump, checkLinksAgree, checkParallelLists } from "./links.ts";
import { checkNested } from "./nested.ts";
import { checkPartialKey } from "./partial-keys.ts";
import { checkReference } from "./references.ts";
import { checkUniqueness } from "./uniqueness.ts";
import { checkVariantFields, checkVariantTable } from "./variants.ts";

/** Checks the rows of one run against each other. `labelled` has the models with labels that `--only` leaves out. */
export function judge(dataset: Dataset, labelled: ReadonlySet<Model>, findings: Findings): void {
  checkUnlabelled(dataset, labelled, findings);
  for (const table of dataset.tables) {
    for (const part of table.parts) {
      checkCompleteness(part, dataset, findings);
      checkVariantFields(part, dataset, findings);
      checkClockCells(part, findings);
      checkNested(part, table, dataset, findings);
      checkParallelLists(part, findings);
      checkFormerNames(part, findings);
      for (const reference of [...part.references, ...part.links]) {
        checkReference(part, reference, dataset, findings);
        checkLabelOrKey(part, reference, dataset, findings);
        checkPartialKey(part, reference, dataset, findings);
      }
    }
    checkLabelsDiffer(table, dataset, findings);
    checkUniqueness(table, dataset, findings);
    checkVariantTable(table, dataset, findings);
    checkLinksAgree(table, dataset, findings);
    checkLinkDump(table, dataset, findings);
  }
}
