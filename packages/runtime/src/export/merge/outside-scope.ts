import { modelConfig } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import { filtered } from "../select/selection.ts";
import type { PlacementContext } from "./placement.ts";
import { storedRowsOf } from "./stored-rows.ts";

/** Warns of the rows that the new file lacks only because of the config's `where`: those that were asked for, or that the old file had. */
export async function outsideScopeWarnings(model: Model, context: PlacementContext): Promise<Problem[]> {
  const { reader, job, chosen, files } = context;
  if (!modelConfig(job.configs.folder, model).where || !chosen.roots.has(model)) return [];
  const lacking: [count: number, which: string][] = [];
  const asked = await filtered(reader, model, [job.choice.where]);
  if (asked) lacking.push([asked.length - (chosen.roots.get(model)?.length ?? 0), "that --where selects"]);
  for (const file of files.replaced.filter((each) => each.model === model)) {
    const anywhere = { ...file, rules: { ...file.rules, scope: { ...file.rules.scope, matching: [] } } };
    const outside = new Set([...(await storedRowsOf(reader, anywhere)).values()].map(({ row }) => row));
    for (const { row } of (await storedRowsOf(reader, file)).values()) outside.delete(row);
    lacking.push([outside.size, `that ${file.source.file} had`]);
  }
  return lacking
    .filter(([count]) => count > 0)
    .map(([count, which]) => ({
      code: "suspicious-value",
      message: `this file leaves out ${counted(count, "row")} ${which}, outside models.${model.name}.where`,
      help: "widen that where, or export into a folder without this config",
    }));
}
