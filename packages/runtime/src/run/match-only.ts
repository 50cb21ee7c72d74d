import type { ReadSource } from "../dataset/read-source.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { isMarkPath } from "../schema/mark.ts";
import { type Model, modelsAlong } from "../schema/model.ts";
import { type LeftOut, type Prepared, prepare, readAll } from "./prepare.ts";
import type { Work } from "./work.ts";

/**
 * Adds those of the sources that `--only` leaves out whose rows the selected ones may name. Without them, a reference
 * would mean whichever row has that key now, which the whole run may give to another.
 */
export async function withMatchOnly(
  prepared: Prepared,
  others: LeftOut,
  project: Project,
  work: Work,
): Promise<Prepared> {
  const quiet = { ...work, findings: new Findings() };
  const reads = [...prepared.dataset.sources];
  const matchOnly = new Set<Model>();
  // The list grows while it is walked, since a key may hold a reference in turn.
  for (const read of reads) {
    const enclosed = others.reads
      .filter((each) => ownerOf(each) === read.source.model)
      .map(({ source }) => source.model);
    for (const model of [...modelsNamedIn(read), ...enclosed]) {
      const unread = others.sources.filter((source) => source.model === model);
      const known = others.reads.filter(({ source }) => source.model === model);
      if (unread.length + known.length === 0 || matchOnly.has(model)) continue;
      matchOnly.add(model);
      for (const each of known) quiet.findings.absorb(each.findings);
      const all = [...(await readAll(unread, project, quiet)), ...known];
      reads.push(...all.sort((a, b) => others.rankOf(a.source) - others.rankOf(b.source)).map(asExternal));
    }
  }
  if (matchOnly.size === 0) return prepared;
  const wider = prepare(reads, quiet);
  if (!quiet.findings.failed) return { ...wider, matchOnly };
  // With a mistake in those files there is no whole run to agree with, and `--only` is the way to get on. But rows
  // that only their nesting or their labels tie together cannot do without each other.
  const isTied = (read: ReadSource) => ownerOf(read) ?? read.part?.columns.some(({ path }) => isMarkPath(path));
  if (reads.some(isTied) || [...matchOnly].some((model) => wider.dataset.isLabelled(model))) {
    work.findings.absorb(quiet.findings);
    return prepared;
  }
  const names = listed([...matchOnly].map(({ name }) => name));
  const message = `the files of ${names} have mistakes, so references to their rows mean whichever are stored with those keys now`;
  work.findings.add({ code: "ignored-file", message, help: "seedbed check shows the mistakes" });
  return prepared;
}

/** For nested rows without a key, the model of the rows that they are inserted with. */
function ownerOf({ part }: ReadSource): Model | undefined {
  const nesting = part?.rules.nesting;
  return nesting?.kind === "keyless" ? nesting.owner : undefined;
}

function modelsNamedIn(read: ReadSource): Model[] {
  const { part } = read;
  const references = part ? [...part.references, ...part.links] : [];
  const owner = ownerOf(read);
  return [
    ...references.flatMap(({ relation, paths }) => modelsAlong(relation.related, paths)),
    ...(owner ? [owner] : []),
  ];
}

/** A key that no row of the source has is still looked up in the database. */
function asExternal(read: ReadSource): ReadSource {
  const { part } = read;
  return part ? { ...read, part: { ...part, rules: { ...part.rules, external: true } } } : read;
}
