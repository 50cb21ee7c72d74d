import type { Rules } from "../config/rules.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import type { Model } from "../schema/model.ts";
import type { Contents } from "./contents.ts";
import type { Destination } from "./destination.ts";

/** Why loading the file may not give the rows that it came from. */
export function loadingWarnings(
  { model, keyRepeats, referred }: Contents,
  rules: Rules,
  exported: readonly Model[],
): Problem[] {
  const rewriters = (["map", "transform", "onInsert", "onUpdate"] as const).filter((name) => rules[name]);
  const absent = [...new Set(referred)].filter((target) => !exported.includes(target)).map(({ name }) => name);
  const warnings: (Problem | false)[] = [
    rewriters.length > 0 && {
      code: "suspicious-value",
      message: `these are stored values, and loading will put them through the config's ${listed(rewriters)} again`,
      help: "make sure that a second pass, such as hashing a hash, does no harm",
    },
    keyRepeats && {
      code: "duplicate-key",
      severity: "warning",
      message: `some rows of ${model.name} agree on the config's key, so this file will not load`,
      help: "add fields to the key, or remove the extra rows",
    },
    absent.length > 0 && {
      code: "unknown-reference",
      severity: "note",
      message: `${model.name} refers to ${listed(absent)}, which this export leaves out`,
      help: "for a database that lacks those rows, export them too",
    },
  ];
  return warnings.filter((warning) => warning !== false);
}

/** What a model's new file does to the work that went into the folder's own. */
export function lossWarnings({ existing, inSets }: Destination, model: Model): Problem[] {
  const unwritten = existing.flatMap((each) => (each.model === model ? each.unwritten : []));
  const sets = inSets.flatMap((source) => (source.model === model ? source.file : []));
  const losses: (Problem | false)[] = [
    unwritten.length > 0 && {
      code: "data-loss",
      severity: "warning",
      message: `the old file's ${listed(unwritten.map(quoted))} was never in the database, and is not in this one`,
      help: "take it from version control if you need it",
    },
    sets.length > 0 && {
      code: "suspicious-value",
      message: `if the database had the rows of ${listed(sets)}, they are now in the base, which every run loads`,
      help: "take them out again, or export from a database that was seeded without sets",
    },
  ];
  return losses.filter((loss) => loss !== false);
}
