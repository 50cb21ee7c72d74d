import { ambiguousReference, type Mention, mentionsOf, unknownReference } from "../check/references.ts";
import { type Dataset, Target } from "../dataset/dataset.ts";
import { type Part, placeOf, type Reference } from "../dataset/part.ts";
import { Halt } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import type { Field, Relation } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { distinct, findByPaths } from "./lookup.ts";
import type { Reader, Row } from "./store.ts";

const keysPerLookup = 10_000;

/** The fields of the target that a foreign key, or a link, holds. */
function referencedBy(relation: Relation): readonly Field[] {
  return relation.links ? relation.related.identity : relation.references;
}

/** Finds the rows that references name in the database, for those that no seed row answers. */
export class StoredTargets {
  readonly #reader: Reader;
  readonly #dataset: Dataset;
  readonly #findings: Findings;
  readonly #found = new Map<Reference, Map<Value, Row[]>>();

  constructor(reader: Reader, dataset: Dataset, findings: Findings) {
    this.#reader = reader;
    this.#dataset = dataset;
    this.#findings = findings;
  }

  /** Resolves every reference that leaves the seed files, so that all misses are reported before the first write. */
  async resolveAll(parts: readonly Part[]): Promise<void> {
    for (const part of parts) {
      for (const reference of [...part.references, ...part.links]) {
        const mentions = mentionsOf(reference, this.#dataset, (target) => target === Target.elsewhere);
        let some: Mention[] = [];
        for (const mention of mentions) {
          if (some.push(mention) < keysPerLookup) continue;
          await this.#resolve(part, reference, some);
          some = [];
        }
        await this.#resolve(part, reference, some);
      }
    }
    if (this.#findings.failed) throw new Halt();
  }

  /** For each mention, the referenced fields of the one row that it names. */
  async resolve(part: Part, reference: Reference, mentions: readonly Mention[]): Promise<Row[]> {
    const rows = await this.#resolve(part, reference, mentions);
    if (this.#findings.failed) throw new Halt();
    return rows;
  }

  /** The SQL condition that narrows references to this relation's target, if there is one. */
  conditionFor(relation: Relation): string | undefined {
    const sources = this.#dataset.sources.filter(({ source }) => source.model === relation.related);
    return sources.findLast(({ part }) => part?.rules.condition !== undefined)?.part?.rules.condition;
  }

  async #resolve(part: Part, reference: Reference, mentions: readonly Mention[]): Promise<Row[]> {
    const { relation, paths } = reference;
    const found = this.#found.get(reference) ?? new Map<Value, Row[]>();
    this.#found.set(reference, found);
    const keys = distinct(mentions.map(({ values }) => values).filter((values) => !found.has(keyOf(values))));
    if (keys.length > 0) {
      const scope = reference.direct ? undefined : { condition: this.conditionFor(relation) };
      const query = { model: relation.related, paths, select: referencedBy(relation), scope };
      for (const [i, rows] of (await findByPaths(this.#reader, query, keys)).entries())
        found.set(keyOf(keys[i]!), rows);
    }

    const misses = mentions.filter(({ values }) => found.get(keyOf(values))!.length !== 1);
    const candidates = misses.length > 0 ? await this.#candidates(reference) : [];
    for (const { row, values } of misses) {
      const place = placeOf(part, row, reference.columns[0]);
      const otherwise = `correct the cell, or add that ${relation.related.name} to the database or to a seed file`;
      const help = () => ({ help: didYouMean(String(values[0]), candidates, otherwise).help });
      if (found.get(keyOf(values))!.length > 1)
        this.#findings.add(ambiguousReference(reference, values, " in the database"), place);
      else this.#findings.add(unknownReference(reference, values, " in the database"), place, help);
    }
    return mentions.map(({ values }) => found.get(keyOf(values))![0]!);
  }

  /** Stored keys to suggest from, where a key is one text. */
  async #candidates({ relation, paths }: Reference): Promise<string[]> {
    const field = paths.length === 1 ? relation.related.fields.get(paths[0]!) : undefined;
    if (field?.type !== "String" || isSecret(field)) return [];
    const rows = await this.#reader.find({ model: relation.related, select: [field], limit: 5000 });
    return rows.flatMap(([value]) => (typeof value === "string" ? value : []));
  }
}
