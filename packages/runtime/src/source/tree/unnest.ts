import { isDeepStrictEqual } from "node:util";
import { own } from "../../collections/records.ts";
import { policyOf } from "../../config/modes.ts";
import type { Config } from "../../config/options.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { markOf } from "../../schema/mark.ts";
import { labelField, type Model, oppositeOf, type Relation } from "../../schema/model.ts";
import { textOf } from "../sheet.ts";
import { ownCellOf } from "./cells.ts";
import type { TopRow } from "./document.ts";
import { doubtsIn } from "./doubts.ts";
import { areKey, asRoot, keyFrom, keyIn, type Name, namesOf, suffice } from "./naming.ts";
import { isCompound, jsonOf, type Member, membersOf, type Node, rowMembers } from "./node.ts";
import type { Places } from "./places.ts";
import { linkEntry, nullEntries, referenceEntries, whereEntries, withEntries } from "./references.ts";
import type { Role, Sheets } from "./sheets.ts";
import { type Entry, Slots } from "./slots.ts";
import { type Complain, namesNothing, type Target, targetsOf } from "./targets.ts";

const deepestRow = 100;

/** A row that is being read. */
interface Row {
  readonly slots: Slots;
  readonly address: number;
  readonly depth: number;
  /** It lies in a `connectOrCreate`, so it updates nothing. */
  readonly fallback: boolean;
}

/** What a nested row has from the row that encloses it. */
interface Enclosing {
  readonly owner: Model;
  /** The reference to that row, if this one holds the foreign key. */
  readonly back: readonly Entry[];
  readonly where?: readonly Entry[] | undefined;
}

/** Turns rows that hold rows into ordinary ones, which name each other as the rows of CSV files do. */
export class Unnester {
  readonly #top: Slots;
  readonly #nested = new Map<Model, Slots>();
  readonly #context: { config: Config; places: Places; sheets: Sheets; findings: Findings };
  /** The rows that several rows may each spell out, by their keys. */
  readonly #shared = new Map<string, { node: Node; names: Name[] }>();

  constructor(model: Model, context: { config: Config; places: Places; sheets: Sheets; findings: Findings }) {
    this.#top = new Slots(model, context.config);
    this.#context = context;
  }

  add({ node, address }: TopRow): void {
    this.#row(node, { slots: this.#top, address, depth: 0, fallback: false });
  }

  #slotsOf = (model: Model): Slots => {
    const slots = this.#nested.get(model) ?? new Slots(model, this.#context.config);
    this.#nested.set(model, slots);
    return slots;
  };

  #complaints({ address }: Row): Complain {
    const { findings, places } = this.#context;
    return (problem, steps) => findings.add(problem, places.at(address, steps));
  }

  /** Gives the row's names; none if it is no row. Nobody asks for those of a top row without nested ones. */
  #row(node: Node, row: Row, enclosing?: Enclosing): Name[] {
    const { slots, address } = row;
    const { places, sheets } = this.#context;
    const members = rowMembers(node);
    if (!members) {
      const message = `a row of ${slots.model.name} is an object, and this is none`;
      this.#complaints(row)({ code: "invalid-value", message, help: "give each field by its name" }, []);
      return [];
    }
    const { entries: given, relations } = this.#cellsOf(enclosing ? members : asRoot(members, slots), row);
    if (!enclosing && relations.length === 0) {
      sheets.add(slots, given, address);
      return [];
    }

    // The rows that this one refers to come first, since its key may hold them.
    const complain = this.#complaints(row);
    let entries = given;
    for (const { relation, member } of relations.filter(({ relation }) => relation.fields.length > 0)) {
      entries = withEntries(entries, this.#referenceTo(relation, member, row), complain);
    }
    for (const more of [enclosing?.back, enclosing?.where]) entries = withEntries(entries, more ?? [], complain);
    const key = enclosing?.where ? keyFrom(enclosing.where) : keyIn(entries, slots);
    const names = namesOf(key, entries, slots, markOf(places.id, address));
    if (enclosing && key?.entries && (row.fallback || enclosing.back.length === 0)) {
      const id = JSON.stringify([
        slots.model.name,
        row.fallback,
        key.entries.map(({ slot, cell }) => [slot.path, textOf(cell)]),
      ]);
      const earlier = this.#shared.get(id);
      if (earlier && (row.fallback || isSame(earlier.node, node))) return earlier.names;
      if (!earlier) this.#shared.set(id, { node, names });
    }

    for (const { relation, member } of relations.filter(({ relation }) => relation.links)) {
      const all = targetsOf(relation, member, complain).map((target) => this.#namesOf(target, relation, row));
      entries = withEntries(entries, linkEntry(relation, member, all, slots, complain), complain);
    }
    let role: Role | undefined;
    if (enclosing && key) role = { key: key.fields, nesting: row.fallback ? { kind: "fallback" } : undefined };
    else if (enclosing) role = { nesting: { kind: "keyless", owner: enclosing.owner } };
    sheets.add(slots, entries, address, role);
    for (const { relation, member } of relations) {
      if (!relation.links && relation.fields.length === 0) this.#children(relation, member, names, row);
    }
    return names;
  }

  /** The members that are cells as they stand, and apart from those the ones that hold rows. */
  #cellsOf(members: readonly Member[], row: Row) {
    const entries: Entry[] = [];
    const relations: { relation: Relation; member: Member }[] = [];
    const { slots } = row;
    for (const member of members) {
      const { value } = member;
      const slot = slots.named(member.name);
      const relation = slot.nests;
      // Prisma Client reads a blank reference as two nulls, which must become one column.
      const hasKey =
        !!slot.field &&
        slot.field !== labelField &&
        !(relation && value.kind === "null" && members.some(({ name }) => name === relation.fields[0]?.name));
      const isForTransform =
        relation && hasKey && own(slots.rules.transform, relation.name) && namesNothing(value, relation);
      if (relation && !isForTransform && holdsRows(value, relation, hasKey)) relations.push({ relation, member });
      else if (slots.isRepeated(slot, entries)) this.#complaints(row)(givenTwice(member), [member.name]);
      else {
        entries.push({ slot, cell: ownCellOf(value, slot) });
        for (const { problem, steps } of doubtsIn(value, slot, slots.rules)) {
          this.#complaints(row)(problem, [member.name, ...steps]);
        }
      }
    }
    return { entries, relations };
  }

  #referenceTo(relation: Relation, member: Member, row: Row): Entry[] {
    if (member.value.kind === "null") return nullEntries(relation, row.slots);
    const [target] = targetsOf(relation, member, this.#complaints(row));
    const [name] = target ? this.#namesOf(target, relation, row) : [];
    return name ? referenceEntries(relation, name, row.slots) : [];
  }

  /** The rows that hold the foreign key of this relation. */
  #children(relation: Relation, member: Member, [name = []]: Name[], row: Row): void {
    const complain = this.#complaints(row);
    const targets = targetsOf(relation, member, complain);
    const opposite = oppositeOf(relation);
    if (!opposite && targets.length > 0) complain(cannotNest(relation), [member.name]);
    if (!opposite) return;
    const slots = this.#slotsOf(relation.related);
    const back = referenceEntries(opposite, name, slots);
    for (const target of targets) this.#namesOf(target, relation, row, back);
  }

  /** Reads one row at the other end of a relation. With `back`, that row is the one that refers. */
  #namesOf(target: Target, relation: Relation, row: Row, back: readonly Entry[] = []): Name[] {
    const { places, sheets, config } = this.#context;
    const slots = this.#slotsOf(relation.related);
    const complain = this.#complaints(row);
    const { node, steps } = target;
    const given = membersOf(node)?.map(({ name }) => slots.named(name)) ?? [];
    const fields = [...new Set(given.flatMap((slot) => (slot.nests ?? slot.relation)?.fields ?? slot.field ?? []))];
    const isKey = given.every((slot) => slot.nests?.fields.length ?? slot.field) && areKey(fields, slots);
    const inherited = back.flatMap(({ slot }) => slot.relation?.fields ?? []);
    const connects =
      target.is === "connect" || (target.is === "object" && isKey && !suffice([...fields, ...inherited], slots));

    const asked = target.is === "fallback" ? target.where : connects && target;
    const where = asked ? whereEntries(asked, slots, { slotsOf: this.#slotsOf, config, complain }) : undefined;
    if (where?.length === 0) return [];
    if (where && back.length > 0) {
      const address = places.add(row.address, asked ? asked.steps : steps, node);
      const role = { nesting: { kind: "connect" }, key: keyFrom(where).fields } as const;
      sheets.add(slots, withEntries(where, back, this.#complaints({ ...row, address })), address, role);
    }
    if (where && connects) return [where.map(({ slot, cell }) => ({ path: slot.path, cell }))];

    if (row.depth >= deepestRow) {
      const message = `rows are nested more than ${deepestRow} deep here`;
      const help = "name the inner rows by their keys; in code, look for an object that holds itself";
      throw new Failure({ code: "limit-exceeded", message, help }, places.at(row.address));
    }
    const fallback = row.fallback || target.is === "fallback" || (isKey && back.length === 0);
    const inner = { slots, address: places.add(row.address, steps, node), depth: row.depth + 1, fallback };
    const names = this.#row(node, inner, { owner: row.slots.model, back, where });
    // A row that is not loaded can be named only by what the database may have.
    return policyOf(slots.rules).inserts ? names : names.slice(0, -1);
  }
}

/** Whether a relation's value is more than a cell: one key, or a list of keys for a many-to-many relation. */
function holdsRows(value: Node, relation: Relation, hasKey: boolean): boolean {
  if (!relation.links && relation.fields.length === 0) return true;
  if (value.kind === "null") return !hasKey;
  if (value.kind === "list" && relation.links && hasKey) return value.items.some(isCompound);
  if (value.kind === "value" && Array.isArray(value.value) && relation.links && hasKey)
    return value.value.some((item) => isCompound({ ...value, value: item }));
  return isCompound(value);
}

function isSame(first: Node, second: Node): boolean {
  if (first.kind === "value" && second.kind === "value") return isDeepStrictEqual(first.value, second.value);
  return jsonOf(first) === jsonOf(second);
}

export function givenTwice({ name }: Member): Problem {
  return { code: "duplicate-column", message: `this row gives ${name} twice`, help: "remove one of the two" };
}

function cannotNest({ name, model, related }: Relation): Problem {
  const message = `the generated module does not say which relation of ${related.name} is the other side of ${model.name}.${name}`;
  return {
    code: "stale-output",
    message,
    help: `run prisma generate, or give these rows in a seed file of ${related.name}`,
  };
}
