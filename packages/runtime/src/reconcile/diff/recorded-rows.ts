// Decides the updates of rows that the ledger records. Each member is merged by itself, so an edit to one field does
// not hold back the file's changes to the others.
import { policyOf } from "../../config/modes.ts";
import type { Part } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Field } from "../../schema/model.ts";
import { constantDefault } from "../../values/codecs.ts";
import { changedFields, updatableFields } from "../compared-fields.ts";
import { tellTime } from "../defaults.ts";
import type { Draft } from "../draft.ts";
import { type Base, baseIn, basesFrom, isAgreed, namesIn, withBases } from "../ledger/bases.ts";
import { digestOfValue } from "../ledger/digest.ts";
import type { Entries, Tracked } from "../ledger/entries.ts";
import { type Entry, isRetiredIn } from "../ledger/entry.ts";
import { type Examined, followCascades } from "../ledger/examine.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { baseOf, isBlank, lostNames, type Member, storedDigest } from "../ledger/members.ts";
import { onEditOf } from "../ledger/on-edit.ts";
import { createdFieldIn, createdIn } from "../ledger/record.ts";
import type { Said } from "../ledger/said.ts";
import type { Matched } from "../match/group.ts";
import type { Update } from "../operations.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { type Obstacle, reportEdit } from "./edit-conflicts.ts";
import { mergeValue, type Owner, type Verdict } from "./merge.ts";

interface Decision {
  readonly member: Member;
  readonly verdict: Verdict;
  /** The digests of what the file says and of what is stored. */
  readonly now: { readonly said: string | undefined; readonly stored: string };
  /** Why a change that would be written cannot be. */
  readonly obstacle?: Obstacle | undefined;
}

interface MergedRow extends Examined {
  readonly draft: Draft;
  stored: StoredRow;
  /** None for a member of which there is nothing new to say. */
  decisions: readonly Decision[];
}

export function ownerOf({ isAdopting }: Entries, { entry }: Tracked): Owner {
  if (entry.app) return "app";
  return isAdopting ? "adopted" : "seedbed";
}

/** Merges a batch of matched rows of one recorded part. */
export class RowMerger {
  readonly #run: Run;
  readonly #ledger: Ledger;
  readonly #entries: Entries;
  readonly #state: TableState;
  readonly #part: Part;
  readonly #members: readonly Member[];
  readonly #updatable: readonly Field[];
  readonly #said: Said;
  readonly #hasCreated: boolean;

  constructor(run: Run, ledger: Ledger, entries: Entries, { state, part }: Matched) {
    this.#run = run;
    this.#ledger = ledger;
    this.#entries = entries;
    this.#state = state;
    this.#part = part;
    this.#said = ledger.said(part);
    this.#hasCreated = createdFieldIn(part) !== undefined;
    const { members } = this.#said;
    const notGiven = entries.retiredFields.filter((field) => !members.some(({ name }) => name === field.name));
    this.#members = [...members, ...notGiven.map((field) => ({ name: field.name, fields: [field] }))];
    this.#updatable = updatableFields(part);
  }

  /** The updates of `referenced` fields alone. The rows come again, so nothing is reported or recorded yet. */
  async renames({ matches }: Matched, referenced: readonly Field[]): Promise<Update[]> {
    return (await this.#merge(matches)).flatMap(({ draft, stored, decisions }) => {
      const changed = fieldsToWrite(draft, stored, decisions).filter(
        (field) => referenced.includes(field) && draft.value(field) !== undefined,
      );
      return changed.length > 0 ? { draft, stored, changed } : [];
    });
  }

  /** Gives the edits that stay, as the updates that would undo them. `updates` changes the drafts, so call it after listing those. */
  async merge({ matches }: Matched, renames?: ReadonlyMap<RowRef, Update["renamedFrom"]>) {
    const rows = await this.#merge(matches, renames);
    const kept = rows.flatMap(({ draft, stored, decisions }) => {
      const changed = decisions.filter(isEdit).flatMap(({ member }) => member.fields);
      return changed.length > 0 ? { draft, stored, changed } : [];
    });
    for (const row of rows) this.#note(row);
    return { kept, updates: () => rows.flatMap((row) => this.#updateOf(row, renames?.get(row.draft.row)) ?? []) };
  }

  /** The rows of which there is anything to say. The app may edit a row at any time, so a row that is to be written is merged again under its lock. */
  async #merge(matches: Matched["matches"], renames?: ReadonlyMap<RowRef, unknown>): Promise<MergedRow[]> {
    const { model, rules } = this.#part;
    const found: MergedRow[] = [];
    for (const { draft, stored } of matches) {
      const tracked = this.#entries.of(draft.row);
      if (stored && tracked) found.push({ draft, stored, tracked, decisions: [] });
    }
    await followCascades(this.#run, this.#entries, found);
    for (const row of found) row.decisions = this.#decide(row);
    const rows = found.filter(({ draft, decisions, tracked: { entry } }) => {
      const lacksCreated = this.#hasCreated && !entry.created;
      return decisions.length > 0 || rules.forceUpdate || renames?.has(draft.row) || lacksCreated || entry.pending;
    });
    const toWrite = rows.filter(
      ({ decisions }) => rules.forceUpdate || decisions.some(({ verdict }) => verdict === "write"),
    );
    const [first] = toWrite;
    if (!first) return rows;

    const select = [...model.fields.values()].filter((field) => first.stored.known(field) !== undefined);
    const keys = toWrite.map(({ stored }) => stored.pick(model.identity));
    const latest = await this.#run.reader.findLocked({ model, select, by: model.identity, keys });
    if (!latest) return rows;
    const byIdentity = new Map(latest.map((row) => [row.keyAt(model.identity), row]));
    for (const row of toWrite) {
      const stored = byIdentity.get(row.stored.keyAt(model.identity));
      row.stored = stored ?? row.stored;
      row.decisions = stored ? this.#decide(row) : [];
      if (!stored) this.#state.note(row.draft.row, "deleted");
    }
    return rows.filter(({ draft }) => this.#state.isStored(draft.row));
  }

  #decide(row: Examined & { draft: Draft }): Decision[] {
    const decisions: Decision[] = [];
    for (const member of this.#members) {
      const decision = this.#decideMember(row, member);
      if (decision) decisions.push(decision);
    }
    if (decisions.length === 0) return decisions;
    // Two references may share a field of their foreign keys, which cannot both stay and change.
    const kept = decisions.filter(isEdit).flatMap(({ member }) => member.fields);
    const needsKept = ({ member }: Decision) =>
      changedFields(row.draft, row.stored, member.fields).some((field) => kept.includes(field));
    return decisions.map((each) =>
      each.verdict === "write" && needsKept(each) ? { ...each, verdict: "conflict" } : each,
    );
  }

  #decideMember({ draft, stored, tracked }: Examined & { draft: Draft }, member: Member): Decision | undefined {
    const { entry } = tracked;
    const { fields, reference } = member;
    const field = fields[0]!;
    const recorded = baseIn(entry.fields, member.name);
    const isRetired = this.#entries.retiredFields.includes(field) && isRetiredIn(entry, member.name);
    let said = this.#said.digest(member, draft.row);
    if (said === undefined && isRetired) said = this.#bringBack(draft, field);
    const isMissing = !!reference && !!draft.missing?.includes(reference);
    if (said === undefined && !isMissing && !draft.isPending(field)) return undefined;

    const isRefreshed = draft.refreshed?.includes(field) === true;
    const isClock = isRefreshed || draft.clockText(field) !== undefined;
    const isStored = isClock ? undefined : !isMissing && changedFields(draft, stored, fields).length === 0;
    if (isStored && isAgreed(recorded, said) && !entry.pending) return undefined;

    const now = { said, stored: storedDigest(member, stored) };
    const value = { digest: now.stored, isBlank: isBlank(fields, stored) };
    const base = baseOf(entry, member, now.stored) ?? inherited(this.#part, entry, said, value);
    if (!isRetired && !fields.some((each) => this.#updatable.includes(each))) {
      return recorded === undefined ? { member, verdict: "agree", now } : undefined;
    }
    const { onInsert, onUpdate } = this.#part.rules;
    const isVariable = reference ? !onInsert && !onUpdate : !isClock && !!draft.expressions?.has(field);
    const owner = ownerOf(this.#entries, tracked);
    let verdict = mergeValue(base, { digest: said, isStored, isVariable }, value, owner);
    if (isRefreshed && owner !== "app") verdict = "write";
    if (isEdit({ verdict }) && onEditOf(this.#ledger, this.#part, draft.row, member) === "overwrite") verdict = "write";
    const obstacle = verdict === "write" ? this.#obstacleTo(draft, member, isMissing) : undefined;
    return { member, verdict: obstacle ? "conflict" : verdict, now, obstacle };
  }

  /** A field that `onRemove` has set, and that the file does not give, gets its default or NULL. */
  #bringBack(draft: Draft, field: Field): string | undefined {
    const value = constantDefault(field) ?? (field.optional ? null : undefined);
    draft.set(field, value);
    return value === undefined ? undefined : digestOfValue(field, value);
  }

  #obstacleTo({ row }: Draft, { fields }: Member, isMissing: boolean): Obstacle | undefined {
    if (this.#state.isDoubtful(row)) return "doubtful row";
    if (this.#state.outside.has(row)) return "outside where";
    if (isMissing) return "deleted referent";
    return this.#state.keyIsTaken.has(row) && fields.some((field) => this.#part.key?.includes(field))
      ? "key is taken"
      : undefined;
  }

  /** Reports the row's conflicts, and records the members in which it agrees with the file. */
  #note({ draft, stored, tracked, decisions }: MergedRow): void {
    const [{ entry }, part] = [tracked, this.#part];
    const isDoubtful = this.#state.isDoubtful(draft.row);
    for (const { member, verdict, obstacle } of decisions.filter(isEdit)) {
      const isRefused = onEditOf(this.#ledger, part, draft.row, member) === "fail";
      const reason = isDoubtful
        ? "doubtful row"
        : (obstacle ?? (entry.app && !baseIn(entry.fields, member.name) ? "app's row" : verdict));
      if (verdict === "conflict" || isRefused)
        reportEdit(this.#run, { part, row: draft.row, member, stored, reason, isRefused });
      this.#state.note(draft.row, "kept", (field) => stored.known(field));
    }
    // A file that has all of a doubtful row's values settles that it is this row.
    if (isDoubtful && decisions.some(isEdit)) return;

    const lost = decisions.length > 0 ? lostNames(part.model, namesIn(entry.fields)) : [];
    const bases = decisions.flatMap(({ member, verdict, now: { said, stored: digest } }): [string, Base][] => {
      const earlier = () =>
        baseOf(entry, member, digest) ??
        inherited(part, entry, said, { digest, isBlank: isBlank(member.fields, stored) });
      const base = verdict === "agree" && said !== undefined ? { said, stored: digest } : earlier();
      return base ? [[member.name, base]] : [];
    });
    const fields = withBases(entry.fields, basesFrom(bases), lost);
    if (fields !== entry.fields || entry.pending) this.#entries.change(tracked, { fields, pending: undefined });
    const created = entry.created ?? createdIn(part, stored);
    if (created !== entry.created) this.#entries.change(tracked, { created });
  }

  #updateOf({ draft, stored, tracked, decisions }: MergedRow, renamedFrom: Update["renamedFrom"]): Update | undefined {
    const { rules } = this.#part;
    const isForced = rules.forceUpdate && policyOf(rules).updates && !this.#state.outside.has(draft.row);
    const writes = decisions.filter(({ verdict }) => verdict === "write");
    if (writes.length === 0 && !isForced && !renamedFrom) return undefined;
    for (const { member } of writes) for (const field of member.fields) tellTime(this.#run.generated, draft, field);
    const changed = [...new Set([...(renamedFrom?.keys() ?? []), ...fieldsToWrite(draft, stored, decisions)])];

    // A hook sees the row as it is to be. It gets the file's value where it has changed that value itself.
    const stays = ({ verdict }: Decision) =>
      isEdit({ verdict }) || (verdict === "leave" && !rules.onUpdate && !isForced);
    const kept = decisions
      .filter(stays)
      .flatMap(({ member }) => member.fields)
      .filter((field) => !changed.includes(field));
    for (const field of kept) draft.set(field, stored.get(field));
    const isWritten = (field: Field) => changed.includes(field) || this.#updatable.includes(field);
    for (const { fields } of this.#members)
      for (const field of fields) if (!isWritten(field)) draft.set(field, undefined);

    const members = this.#members.flatMap((member): [Member, string][] => {
      const decision = decisions.find((each) => each.member === member);
      const digest = decision?.now.said ?? this.#said.digest(member, draft.row);
      return digest !== undefined && !(decision && isEdit(decision)) && member.fields.some(isWritten)
        ? [[member, digest]]
        : [];
    });
    this.#entries.rewritten.set(tracked, new Map(members));
    return { draft, stored, changed, renamedFrom, kept };
  }
}

function isEdit({ verdict }: Pick<Decision, "verdict">): boolean {
  return verdict === "keep" || verdict === "conflict";
}

function fieldsToWrite(draft: Draft, stored: StoredRow, decisions: readonly Decision[]): Field[] {
  const fields = decisions.flatMap(({ verdict, member }) => (verdict === "write" ? member.fields : []));
  return changedFields(draft, stored, [...new Set(fields)]);
}

/** A migration may have renamed a field. Its record is then under a name that the model has lost, and still fits. */
function inherited(
  { model }: Part,
  { fields }: Entry,
  said: string | undefined,
  stored: { digest: string; isBlank: boolean },
) {
  const fits = (base: Base | undefined) => base?.stored === stored.digest || (base?.said === said && !stored.isBlank);
  return lostNames(model, namesIn(fields))
    .map((name) => baseIn(fields, name))
    .find(fits);
}
