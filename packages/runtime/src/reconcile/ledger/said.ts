import { type Cell, isGap } from "../../dataset/cell.ts";
import type { Column } from "../../dataset/column.ts";
import type { Dataset } from "../../dataset/dataset.ts";
import { claimsNothing } from "../../dataset/keys.ts";
import { type Part, type RowBatch, valuesInColumn } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import { isSeedRow, type Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { isMarkPath } from "../../schema/mark.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { digestOf, digestOfExpression, digestOfText, digestOfValue } from "./digest.ts";
import { type Member, membersOf } from "./members.ts";

type Digests = (row: RowRef) => string | undefined;

/** The ledger's key for a seed row. Undefined while that row has no entry. */
type KeyOfEntry = (model: Model, row: RowRef) => string | undefined;

/** The members that a row is matched on, and their names. */
interface Key {
  readonly members: readonly Member[];
  readonly names: readonly string[];
  /** The names as one text. */
  readonly text: string;
}

function keyOfMembers(members: readonly Member[]): Key {
  const names = members.map(({ name }) => name);
  return { members, names, text: String(names) };
}

const nullDigest = digestOfText("");

/**
 * The digests of what one part's rows say. A reference says which row it means, however it spells that: its digest is
 * the key of that row's entry, so it stays the same when that row is renamed.
 */
export class Said {
  readonly part: Part;
  readonly members: readonly Member[];
  readonly #key: Key;
  readonly #dataset: Dataset;
  readonly #keyOfEntry: KeyOfEntry;
  readonly #digests = new Map<Member, Digests>();
  /** For each member that is a field: the digest of each row's cell. */
  readonly #ofCell = new Map<Member, (string | undefined)[]>();

  constructor(part: Part, dataset: Dataset, keyOfEntry: KeyOfEntry) {
    this.part = part;
    this.members = membersOf(part);
    this.#key = keyOfMembers(this.members.filter(({ fields }) => fields.some((field) => part.key?.includes(field))));
    this.#dataset = dataset;
    this.#keyOfEntry = keyOfEntry;
  }

  /** Digests a batch's cells. Call this for each of the part's batches in turn, before anything else. */
  add({ rows, cells }: RowBatch): void {
    for (const member of this.members) {
      if (member.reference || !member.column) continue;
      const digests = this.#ofCell.get(member) ?? new Array(this.part.rows.size);
      this.#ofCell.set(member, digests);
      const { field } = member.column;
      let at = this.part.rows.indexOf(rows[0]!);
      for (const cell of cells(member.column)) digests[at++] = digestOfCell(field, cell);
    }
  }

  /** Returns undefined if the row says nothing of the member, or names a row that has no entry yet. */
  digest(member: Member, row: RowRef): string | undefined {
    let digests = this.#digests.get(member);
    if (!digests) {
      digests = member.reference ? this.#ofReference(member.reference) : this.#ofField(member);
      this.#digests.set(member, digests);
    }
    return digests(row);
  }

  /** The members that the row is matched on: its key, or all that it gives if a key that Seedbed chose is NULL. */
  keyOf(row: RowRef): Key {
    const { members } = this.#key;
    const isNull = members.length > 0 && members.every((member) => this.digest(member, row) === nullDigest);
    if (!isNull || !claimsNothing(this.part, [null])) return this.#key;
    return keyOfMembers(this.members.filter((member) => this.digest(member, row) !== undefined));
  }

  /** The row's key as one text, as `recordedName` gives it. `former` has cells to take in the place of the row's own. */
  nameOf(row: RowRef, former?: ReadonlyMap<Column, Value>): string | undefined {
    const { members } = this.keyOf(row);
    if (members.length === 1 && !former) return this.digest(members[0]!, row);
    const digests = members.map((member) => {
      const cell = member.column && former?.get(member.column);
      if (cell === undefined) return this.digest(member, row);
      return member.reference ? this.#ofCells(member.reference, [cell]) : digestOf(member.fields, [cell]);
    });
    return digests.length === 0 || digests.includes(undefined) ? undefined : digests.join(" ");
  }

  /** The seed rows that the row's key refers to. */
  referentsInKey(row: RowRef): RowRef[] {
    return this.#key.members.flatMap(({ reference }) =>
      reference ? [this.#dataset.referents(this.part, reference)(row)].filter(isSeedRow) : [],
    );
  }

  #ofField(member: Member): Digests {
    const { hasLabelId, model, rows } = this.part;
    const digests = rows.over(this.#ofCell.get(member) ?? []);
    return hasLabelId && member.fields.some((field) => model.id.includes(field))
      ? (row) => (hasLabelId(row) ? undefined : digests(row))
      : digests;
  }

  #ofReference(reference: Reference): Digests {
    const referentOf = this.#dataset.referents(this.part, reference);
    const columns = reference.columns.map((column) => valuesInColumn(this.part, column));
    return (row) => {
      const referent = referentOf(row);
      if (referent === "unstated") return undefined;
      if (referent === "null") return nullDigest;
      return this.#ofReferent(reference, referent, () => columns.map((valueIn) => valueIn(row) ?? null));
    };
  }

  #ofCells(reference: Reference, cells: readonly Value[]): string | undefined {
    return this.#ofReferent(
      reference,
      this.#dataset.namedBy(reference)?.rows.get(keyOf(cells)) ?? "elsewhere",
      () => cells,
    );
  }

  #ofReferent(
    { relation: { related }, columns }: Reference,
    referent: RowRef | "elsewhere",
    cells: () => readonly Value[],
  ) {
    const table = this.#dataset.table(related);
    if (table && referent !== "elsewhere" && isRecorded(table.partOf(referent)))
      return this.#keyOfEntry(related, referent);
    // A mark says where a row is written, which may change though the row does not.
    if (columns.some(({ path }) => isMarkPath(path))) return digestOfExpression("nested");
    return digestOf(
      columns.map(({ field }) => field),
      cells(),
    );
  }
}

function digestOfCell(field: Field, cell: Cell): string | undefined {
  if (!isGap(cell)) return digestOfValue(field, cell);
  if (cell.is === "clock") return digestOfExpression(cell.text);
  return cell.is === "sql" ? digestOfExpression(cell.sql) : undefined;
}
