import { positionsAdvice } from "../../check/key-advice.ts";
import { ambiguousReference, unknownReference } from "../../check/references.ts";
import { inBatches } from "../../collections/lists.ts";
import type { Filter } from "../../config/scope.ts";
import type { Dataset } from "../../dataset/dataset.ts";
import { type Mention, mentionsOf } from "../../dataset/mentions.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import { isByPosition } from "../../dataset/positions.ts";
import type { Reference } from "../../dataset/reference.ts";
import { Halt, type Place } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { type Model, modelsAlong } from "../../schema/model.ts";
import { isSecretWhenStored } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { distinct, findByPaths } from "../lookup.ts";
import type { Reader } from "../store.ts";
import type { Row, StoredRow } from "../stored-row.ts";

/** The one stored row that a key names, and the first cell with that key. */
interface Answer {
  readonly mention: Mention;
  row: StoredRow;
  /** A draft has taken its foreign key from this answer. */
  used: boolean;
}

/** Finds the rows that references name in the database, for those that no seed row answers. */
export class StoredReferents {
  readonly #reader: Reader;
  readonly #dataset: Dataset;
  readonly #findings: Findings;
  readonly #writes: boolean;
  readonly #answers = new Map<Reference, { part: Part; byKey: Map<Value, Answer> }>();

  /** The models that cascades have changed since the last refresh. */
  readonly #cascaded = new Set<Model>();

  /** The models for which `idsByPosition` has been offered. */
  readonly #withoutIds = new Set<Model>();

  /** An SQL filter can see the run's own rows only if the run `writes`. */
  constructor(reader: Reader, dataset: Dataset, findings: Findings, writes: boolean) {
    this.#reader = reader;
    this.#dataset = dataset;
    this.#findings = findings;
    this.#writes = writes;
  }

  /** Resolves every reference that leaves the seed files, so that all misses are reported before the first write. */
  async resolveAll(parts: readonly Part[]): Promise<void> {
    for (const part of parts) {
      for (const reference of [...part.references, ...part.links].filter(({ undeclared }) => !undeclared)) {
        let some: Mention[] = [];
        for (const mention of mentionsOf(part, reference, this.#dataset, (referent) => referent === "elsewhere")) {
          if (this.#answers.get(reference)?.byKey.has(keyOf(mention.values))) continue;
          if (some.push(mention) < 10_000) continue;
          await this.#learn(part, reference, some, false);
          some = [];
        }
        await this.#learn(part, reference, some, false);
      }
    }
    if (this.#findings.failed) throw new Halt();
  }

  /** Returns a function from a mention's values to its stored row. Unless `lenient`, a mention without a row is an error. */
  async resolve(part: Part, reference: Reference, mentions: readonly Mention[], lenient = false) {
    const byKey = await this.#learn(part, reference, mentions, lenient);
    if (this.#findings.failed) throw new Halt();
    return (values: Row): StoredRow | undefined => {
      const answer = byKey.get(keyOf(values));
      if (answer) answer.used = true;
      return answer?.row;
    };
  }

  /** The stored rows of this model that cells name, by identity, each with the relation of such a cell. */
  *named(model: Model): Generator<[identity: Value, relation: string]> {
    for (const [{ relation }, { byKey }] of this.#answers) {
      if (relation.related !== model) continue;
      for (const { row } of byKey.values())
        yield [row.keyAt(model.identity), `${relation.model.name}.${relation.name}`];
    }
  }

  /** Whether even a seed row must be looked up, since only the database can tell if that row is in the scope. */
  looksUpSeedRows(reference: Reference): boolean {
    return this.#writes && !reference.relation.links && this.#filtersFor(reference).length > 0;
  }

  noteCascade(model: Model): void {
    this.#cascaded.add(model);
  }

  /** Looks the rows up again, after writes to these models. A reference means the row that has its key once the run is over. */
  async refresh(models: readonly Model[]): Promise<void> {
    const written = [...models, ...this.#cascaded];
    this.#cascaded.clear();
    for (const [reference, { part, byKey }] of this.#answers) {
      const { related } = reference.relation;
      if (!modelsAlong(related, reference.paths).some((model) => written.includes(model))) continue;
      for (const answers of inBatches([...byKey.values()])) {
        const rowsFor = await this.#find(
          reference,
          answers.map(({ mention }) => mention.values),
        );
        for (const answer of answers) {
          const rows = rowsFor(answer.mention.values);
          const isOther = (row: StoredRow) => row.keyAt(related.identity) !== answer.row.keyAt(related.identity);
          const [row, second] = rows;
          if (row && !second && !(answer.used && isOther(row))) answer.row = row;
          else this.#reportChanged(part, reference, answer.mention, rows.length);
        }
      }
    }
    if (this.#findings.failed) throw new Halt();
  }

  async #learn(part: Part, reference: Reference, mentions: readonly Mention[], lenient: boolean) {
    const { byKey } = this.#answers.get(reference) ?? { byKey: new Map<Value, Answer>() };
    // The references of a table that is only matched are not written, so their answers need not stay true.
    if (!lenient) this.#answers.set(reference, { part, byKey });
    const open = mentions.filter(({ values }) => !byKey.has(keyOf(values)));
    if (open.length === 0) return byKey;

    const rowsFor = await this.#find(reference, distinct(open.map(({ values }) => values)));
    let candidates: string[] | undefined;
    for (const mention of open) {
      const { values } = mention;
      const [row, second] = rowsFor(values);
      if (row && !second) {
        if (!byKey.has(keyOf(values))) byKey.set(keyOf(values), { mention, row, used: false });
        continue;
      }
      if (lenient) continue;
      const place = placeOf(part, mention.row, reference.columns[0]);
      if (isByPosition(reference, this.#dataset)) {
        this.#reportPositions(reference, values, place);
        continue;
      }
      const known = candidates ?? (await this.#candidates(reference));
      candidates = known;
      const otherwise = `correct the cell, or add that ${reference.relation.related.name} to the database or to a seed file`;
      const help = () => ({ help: didYouMean(String(values[0]), known, otherwise).help });
      if (second) this.#findings.add(ambiguousReference(reference, values, " in the database"), place);
      else this.#findings.add(unknownReference(reference, values, " in the database"), place, help);
    }
    return byKey;
  }

  /** One option mends all the misses of a model's ids, so only the first is reported. */
  #reportPositions(reference: Reference, values: Row, place: Place): void {
    const { related } = reference.relation;
    if (this.#withoutIds.has(related)) return;
    this.#withoutIds.add(related);
    const problem = unknownReference(reference, values, " in the database");
    const message = `${problem.message}, and the seed rows of ${related.name} have no ids`;
    this.#findings.add(
      { ...problem, message, help: `${positionsAdvice(related.name)}; or name the row by its key` },
      place,
    );
  }

  #reportChanged(part: Part, reference: Reference, { row, values }: Mention, found: number): void {
    const when = ", once this run has written its rows,";
    const help = "this run changes the row that had that key; name it by the key that the seed files give it";
    const problem =
      found > 1 ? ambiguousReference(reference, values, when) : { ...unknownReference(reference, values, when), help };
    this.#findings.add(problem, placeOf(part, row, reference.columns[0]));
  }

  #find(reference: Reference, keys: readonly Row[]) {
    const { related: model, references } = reference.relation;
    const select = [...model.identity, ...references];
    return findByPaths(
      this.#reader,
      { model, paths: reference.paths, select, filters: this.#filtersFor(reference) },
      keys,
    );
  }

  /** The filters of the related model's last file that narrows references. */
  #filtersFor({ relation, direct }: Reference): readonly Filter[] {
    const parts = this.#dataset.sources.flatMap(({ part }) =>
      !direct && part?.model === relation.related ? part : [],
    );
    return parts.map(({ rules }) => rules.scope.references).findLast(({ length }) => length > 0) ?? [];
  }

  /** Stored keys to suggest from, where a key is one text. */
  async #candidates({ relation, paths }: Reference): Promise<string[]> {
    const field = relation.related.fields.get(paths.join());
    if (field?.type !== "String" || isSecretWhenStored(field)) return [];
    const rows = await this.#reader.find({ model: relation.related, select: [field], limit: 5000 });
    return rows.map((row) => row.get(field)).filter((value) => typeof value === "string");
  }
}
