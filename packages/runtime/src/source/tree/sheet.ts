import { setImmediate } from "node:timers/promises";
import type { Config } from "../../config/options.ts";
import { rulesFor } from "../../config/rules.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import type { Model } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { CellBlock, CodeContext, Sheet } from "../sheet.ts";
import type { Document } from "./document.ts";
import { mappedRows } from "./mapped-rows.ts";
import { Places } from "./places.ts";
import { type OnSheet, Sheets } from "./sheets.ts";
import { Unnester } from "./unnest.ts";

interface DocumentContext extends Pick<CodeContext, "environment"> {
  readonly model: Model;
  readonly config: Config;
  readonly onSheet: OnSheet;
}

/**
 * A sheet without rows of its own. As its blocks are asked for, the document's rows go to the sheets that `onSheet`
 * hears of: those of `model`, and those of the rows that are nested in them.
 */
export function openDocument(
  document: Document,
  { model, config, onSheet, environment }: DocumentContext,
  findings: Findings,
): Sheet {
  const places = new Places(document, reachesSecrets(model));
  const sheets = new Sheets(document, places, config, onSheet);
  const unnester = new Unnester(model, { config, places, sheets, findings });
  const [origin, rules] = [places.originOf([], false), rulesFor(config, model)];
  const { map } = rules;
  const runs = map ? mappedRows(document, { map, model, config, places, environment, findings }) : document.rows;

  async function* blocks(): AsyncGenerator<CellBlock> {
    try {
      for await (const rows of runs) {
        for (const row of rows) {
          unnester.add(row);
          if (!sheets.hasFlushed) continue;
          // The other sheets' readers take their blocks now, so that these do not pile up.
          sheets.hasFlushed = false;
          await setImmediate();
          yield { rows: [] };
        }
      }
    } finally {
      sheets.close();
    }
  }
  return { origin, rules, headers: [], headerAddress: undefined, blocks: blocks(), damaged: document.damaged };
}

/** Whether a row of this model, or any that may be nested in one, can hold a secret. */
function reachesSecrets(start: Model): boolean {
  const reached = new Set([start]);
  for (const { relations } of reached) for (const { related } of relations.values()) reached.add(related);
  return [...reached].some(({ fields }) => [...fields.values()].some(isSecret));
}
