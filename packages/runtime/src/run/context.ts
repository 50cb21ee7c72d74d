import type { Config } from "../config/options.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import { type Model, modelsAlong } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import { type Prepared, prepare, readAll, type Work } from "./prepare.ts";

/**
 * Adds those of the sources that `--only` leaves out whose rows the selected ones may name. Without them, a reference
 * would mean whichever row has that key now, which the whole run may give to another.
 */
export async function withContext(
  prepared: Prepared,
  others: readonly Source[],
  config: Config,
  work: Work,
): Promise<Prepared> {
  const quiet = { ...work, findings: new Findings() };
  const reads = [...prepared.dataset.sources];
  const context = new Set<Model>();
  // The list grows while it is walked, since a key may hold a reference in turn.
  for (const read of reads) {
    for (const model of modelsNamedIn(read)) {
      const own = others.filter((source) => source.model === model);
      if (own.length === 0 || context.has(model)) continue;
      context.add(model);
      for (const each of await readAll(own, config, quiet)) reads.push(asExternal(each));
    }
  }
  if (context.size === 0) return prepared;
  const wider = prepare(reads, quiet);
  if (!quiet.findings.failed) return { ...wider, context };
  // With a mistake in those files there is no whole run to agree with, and `--only` is the way to get on.
  const names = listed([...context].map(({ name }) => name));
  const message = `the files of ${names} have mistakes, so references to their rows mean whichever are stored with those keys now`;
  work.findings.add({ code: "ignored-file", message, help: "seedbed check shows the mistakes" });
  return prepared;
}

function modelsNamedIn({ part }: ReadSource): Model[] {
  const references = part ? [...part.references, ...part.links] : [];
  return references.flatMap(({ relation, paths }) => modelsAlong(relation.related, paths));
}

/** A key that no row of the source has is still looked up in the database. */
function asExternal(read: ReadSource): ReadSource {
  const { part } = read;
  return part ? { ...read, part: { ...part, rules: { ...part.rules, external: true } } } : read;
}
