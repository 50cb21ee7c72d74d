import { grouped } from "../../collections/lists.ts";
import { policyOf } from "../../config/modes.ts";
import { fieldsBehind } from "../../config/rules.ts";
import { describeFields } from "../../dataset/describe.ts";
import { claimsNothing, columnOfKey } from "../../dataset/keys.ts";
import { columnsFor, givenFields, type Part, placeOf } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Table } from "../../dataset/table.ts";
import { Failure, mention } from "../../diagnostics/diagnostic.ts";
import { type Field, foreignKeys, isUnique, isUnsupported, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { keepsMicroseconds } from "../../values/microseconds.ts";
import { changedFields, comparableFields } from "../compared-fields.ts";
import type { Draft } from "../draft.ts";
import { recognize } from "../ledger/recognize.ts";
import { distinct, type Found, findByKey, inBatchesOfBytes, type KeyQuery } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { Reader } from "../store.ts";
import type { Row, StoredRow } from "../stored-row.ts";
import { type Asked, refuseEquatedKeys } from "./equated-keys.ts";
import { readLocated } from "./located.ts";
import type { Match } from "./match.ts";
import { refuseOtherRows } from "./positions.ts";

/** Whether the check, which sees only the files, may have missed that two of the table's rows mean the same stored row. */
export function mayCollide({ parts }: Table): boolean {
  const [part, other] = parts;
  const columns = part.key?.flatMap((field) => columnsFor(part, field)) ?? [];
  return (
    other !== undefined ||
    columns.some((each) => each.relation || each.hasGaps || each.hasNulls || isUnsupported(each.field))
  );
}

/** Whether two stored rows could come to have the part's key, since no constraint rules that out. */
export function mayRepeatKey(table: Table, { model, key = [] }: Part): boolean {
  const isEnforced = isUnique(model, key) && key.every(({ optional }) => !optional);
  return !isEnforced && mayCollide(table);
}

/** The one place where seed rows meet stored rows. A stored row answers to at most one seed row. */
export class Matcher {
  readonly #reader: Reader;
  readonly #run: Run;
  /** The seed row that has claimed each stored row, by identity. Only tables whose rows may collide have an entry. */
  readonly #claims: ReadonlyMap<Model, { readonly table: Table; readonly rows: Map<Value, RowRef> }>;

  readonly #held: { part: Part; drafts: Draft[]; fields: readonly Field[] }[] = [];

  /** The foreign keys within a cycle. Their values are not known for sure until all of its rows are matched. */
  readonly #cyclic: readonly Field[];

  constructor(run: Run, tables: readonly Table[], onCycle = false) {
    this.#reader = run.reader;
    this.#run = run;
    const isInCycle = ({ related }: Relation) => onCycle && tables.some(({ model }) => model === related);
    this.#cyclic = tables.flatMap(({ model }) =>
      foreignKeys(model)
        .filter(isInCycle)
        .flatMap(({ fields }) => fields),
    );
    this.#claims = new Map(tables.filter(mayCollide).map((table) => [table.model, { table, rows: new Map() }]));
  }

  /** The stored rows have their identity, their key and `fields`. Some drafts may be held back for `matchRest`. */
  async *match(part: Part, drafts: readonly Draft[], fields: readonly Field[]): AsyncGenerator<Match[]> {
    const hasOtherKeys = this.#claims.get(part.model)?.table.parts.some(({ key }) => key !== part.key);
    const held = hasOtherKeys ? drafts.filter(isKeyless) : [];
    if (held.length > 0) this.#held.push({ part, drafts: held, fields });
    yield* this.#matchInBatches(part, held.length > 0 ? drafts.filter((draft) => !isKeyless(draft)) : drafts, fields);
  }

  /** Matches the rows whose inferred key is NULL. They come last, or they might take a stored row that another key names. */
  async *matchRest(): AsyncGenerator<{ part: Part; matches: Match[] }> {
    for (const { part, drafts, fields } of this.#held.splice(0)) {
      for await (const matches of this.#matchInBatches(part, drafts, fields)) yield { part, matches };
    }
  }

  /** The stored cells may be much larger than the files' own. */
  async *#matchInBatches(part: Part, drafts: readonly Draft[], fields: readonly Field[]): AsyncGenerator<Match[]> {
    const { model, key: by = [], rules, naturalKey } = part;
    const select = naturalKey ? [...fields, ...naturalKey] : fields;
    const keyOfDraft = (draft: Draft) => (by.length > 0 && policyOf(rules).needsKey ? draft.values(by) : undefined);
    for await (const some of inBatchesOfBytes(this.#reader, { model, by, select }, drafts, keyOfDraft)) {
      const matches = await this.#match(part, some, select);
      if (naturalKey) refuseOtherRows(this.#run, matches, naturalKey);
      yield matches;
    }
  }

  async #match(part: Part, drafts: readonly Draft[], fields: readonly Field[]): Promise<Match[]> {
    const { model, key: by = [], rules } = part;
    const state = this.#run.states.get(model);
    if (!state || !policyOf(rules).needsKey) return drafts.map((draft) => ({ draft, stored: undefined }));
    const query = { model, by, select: [...model.identity, ...by, ...fields], filters: rules.scope.matching };
    const isLocated = (draft: Draft) => state.locatedAt(part, draft.row) !== undefined;
    const keys: Row[] = [];
    for (const draft of drafts) {
      const key = isLocated(draft) ? undefined : keyIn(draft);
      if (key && !claimsNothing(part, key)) keys.push(key);
    }
    const found = await findByKey(this.#reader, query, keys);
    const withKey = (draft: Draft) => {
      const key = keyIn(draft);
      return (key && found.get(keyOf(key))) ?? [];
    };
    await recognize(this.#run, state, drafts, withKey);
    if (state.reserved.size === 0 && !drafts.some(isLocated)) return this.#matchByKey(part, drafts, query, found);

    const located = await readLocated(this.#reader, state, query, drafts.filter(isLocated), found);
    for (const { draft, stored } of located) if (stored && !state.isDoubtful(draft.row)) this.#claim(draft, stored);
    if (located.length === drafts.length) return located;
    const free = [...found.values()].flat().filter((row) => !state.reserved.has(row.keyAt(model.identity)));
    const others = drafts.filter((draft) => !isLocated(draft));
    const byKey = await this.#matchByKey(
      part,
      others,
      query,
      grouped(free, (row) => row.keyAt(by)),
    );
    return [...located, ...byKey].sort((a, b) => a.draft.row - b.draft.row);
  }

  /** `found` has the stored rows with the drafts' keys. */
  async #matchByKey(part: Part, drafts: readonly Draft[], query: KeyQuery, found: Map<Value, Found>): Promise<Match[]> {
    const { by } = query;
    const asked: Asked[] = [];
    const keyless: Draft[] = [];
    for (const draft of drafts) {
      const key = keyIn(draft);
      if (key && claimsNothing(part, key)) keyless.push(draft);
      else if (key) asked.push({ draft, key });
    }
    const matches = asked.map(({ draft, key }) => {
      const all = found.get(keyOf(key));
      return { draft, stored: all && this.#claim(draft, theOnly(all, draft, by)) };
    });
    await refuseEquatedKeys(this.#reader, part, asked, found);
    if (asked.length === drafts.length && !mayLieOutside(part)) return matches;

    const rows = new Map(matches.flatMap(({ draft, stored }) => (stored ? [[draft, stored] as const] : [])));
    // An inferred key that is NULL cannot identify a row, so such a row is matched on all its columns.
    for (const [draft, row] of await this.#identical(part, keyless, query)) rows.set(draft, this.#claim(draft, row));
    if (!mayLieOutside(part)) return drafts.map((draft) => ({ draft, stored: rows.get(draft) }));
    const unmatched = drafts.filter((draft) => !rows.has(draft));
    const outside = await this.#identical(part, unmatched, { ...query, filters: [] }, this.#cyclic);
    for (const [draft, row] of outside) this.#claim(draft, row);
    return drafts.map((draft) => ({
      draft,
      stored: rows.get(draft) ?? outside.get(draft),
      isOutside: outside.has(draft),
    }));
  }

  #claim(draft: Draft, row: StoredRow): StoredRow {
    const { identity, name } = draft.part.model;
    const claims = this.#claims.get(draft.part.model);
    if (!claims) return row;
    const other = claims.rows.get(row.keyAt(identity));
    claims.rows.set(row.keyAt(identity), draft.row);
    if (other === undefined) return row;
    const theirs = claims.table.partOf(other);
    const where = mention(placeOf(theirs, other, columnOfKey(theirs)));
    const message = `this row and the one at ${where} both match the stored ${name} with ${describeFields(identity, row)}`;
    const help = `set the key of ${name} to the fields that tell its rows apart, or correct one of the two`;
    throw new Failure(
      { code: "ambiguous-key", message, help },
      placeOf(draft.part, draft.row, columnOfKey(draft.part)),
    );
  }

  /** Finds, for each draft, an unclaimed stored row with the same key and values, but for the `open` fields. */
  async #identical(part: Part, drafts: readonly Draft[], query: KeyQuery, open: readonly Field[] = []) {
    const rows = new Map<Draft, StoredRow>();
    const keys = distinct(drafts.map(keyIn).filter((key) => key !== undefined));
    if (keys.length === 0) return rows;
    // Even a field that is written on insert alone tells the rows of one scope from those of another.
    const compared = [...new Set([...comparableFields(part), ...fieldsBehind(part.model, part.rules.scope.mentions)])];
    const found = await findByKey(this.#reader, { ...query, select: [...query.select, ...compared] }, keys);

    // Many rows may have one key. The fields that every draft has as plain text sort them into short lists.
    const isExact = (field: Field) => field.type !== "Json" && !(drafts[0]?.cutsTimes && keepsMicroseconds(field));
    const isOpen = (draft: Draft, field: Field) => open.includes(field) || draft.refreshed?.includes(field);
    const plain = compared.filter(
      (field) => isExact(field) && drafts.every((draft) => draft.values([field]) && !isOpen(draft, field)),
    );
    const isTaken = (row: StoredRow) =>
      [this.#claims.get(part.model)?.rows, this.#run.states.get(part.model)?.reserved].some((taken) =>
        taken?.has(row.keyAt(part.model.identity)),
      );
    const sorting = [...query.by, ...plain];
    const alike = grouped([...found.values()].flat(), (row) => row.keyAt(sorting));
    for (const draft of drafts) {
      const values = draft.values(sorting);
      const candidates = values ? alike.get(keyOf(values)) : undefined;
      const known = compared.filter((field) => !isOpen(draft, field));
      const row = candidates?.find((each) => !isTaken(each) && changedFields(draft, each, known).length === 0);
      if (!row) continue;
      candidates?.splice(candidates.indexOf(row), 1);
      rows.set(draft, row);
    }
    return rows;
  }
}

/** A key that holds the id of a row which is not stored yet is no stored row's, and so is undefined. */
function keyIn(draft: Draft): Row | undefined {
  return draft.part.key && draft.values(draft.part.key);
}

function isKeyless(draft: Draft): boolean {
  const key = keyIn(draft);
  return key !== undefined && claimsNothing(draft.part, key);
}

/** A seed row whose own values put it outside the scope would never match, and be inserted on every run. */
function mayLieOutside(part: Part): boolean {
  const { matching, mentions } = part.rules.scope;
  const given = [...givenFields(part), ...part.references.map(({ relation }) => relation)].map(({ name }) => name);
  return matching.length > 0 && mentions.every((name) => given.includes(name));
}

export function theOnly(rows: Found, draft: Draft, by: readonly Field[]): StoredRow {
  if (rows.length === 1) return rows[0];
  const message = `${rows.length} rows of ${draft.part.model.name} in the database have ${describeFields(by, rows[0])}`;
  const help = "add fields to the key, narrow the rows with where, or remove the extra rows";
  throw new Failure({ code: "ambiguous-key", message, help }, draft.place(by[0]));
}

export function notFoundAgain(draft: Draft, by: readonly Field[], suspects: string | undefined): Failure {
  const names = by.map(({ name }) => name).join(" and ");
  const cause = suspects
    ? `${suspects} may have changed or hidden it`
    : "a policy may hide it, or its column change it";
  const message = `this row cannot be found by its ${names} once it is written: ${cause}`;
  const help = `write ${names} in the file as it gets stored, or set the model's key to other fields`;
  return new Failure({ code: "database-error", message, help }, draft.place(by[0]));
}
