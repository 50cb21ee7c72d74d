// The cells by which one row names another that it encloses, is nested in, or connects to.
import type { Config } from "../../config/options.ts";
import { naturalKey } from "../../config/rules.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { listed, quoted, withArticle } from "../../diagnostics/wording.ts";
import { isMarkPath } from "../../schema/mark.ts";
import { type Model, pairsOf, type Relation } from "../../schema/model.ts";
import { type RawCell, textOf } from "../sheet.ts";
import { cellOf } from "./cells.ts";
import type { Name } from "./naming.ts";
import { isCompound, type Member, membersOf, type Node, type Steps } from "./node.ts";
import type { Entry, Slots } from "./slots.ts";
import type { Complain } from "./targets.ts";

export function referenceEntries(relation: Relation, name: Name, slots: Slots): Entry[] {
  return name.map(({ path, cell }) => ({ slot: slots.at(`${relation.name}.${path}`), cell }));
}

/** A blank reference to a model whose key has several fields. */
export function nullEntries(relation: Relation, slots: Slots): Entry[] {
  const name = relation.references.map((field) => ({ path: field.name, cell: null }));
  return referenceEntries(relation, name, slots);
}

/**
 * A row's cells with some more. What the row says already must agree, as does the foreign key of a row that Prisma
 * Client has read with `include`.
 */
export function withEntries(entries: readonly Entry[], more: readonly Entry[], complain: Complain): Entry[] {
  const relation = more[0]?.slot.derived ? more[0].slot.relation : undefined;
  const isOwn = (entry: Entry) => !entry.slot.relation && relation?.fields.some((field) => field === entry.slot.field);
  const hasForeignKey = !!relation && entries.filter(isOwn).length === relation.fields.length;
  const pathOf = ({ slot }: Entry) => {
    const pair = relation && pairsOf(relation).find(({ field }) => !slot.relation && field === slot.field);
    return pair ? `${relation?.name}.${pair.reference.name}` : slot.path;
  };
  const kept = entries.filter((entry) => {
    const { slot, cell } = entry;
    const overlaps = (!!relation && slot.relation === relation) || (hasForeignKey && isOwn(entry));
    const other = more.find((each) => each.slot.path === (overlaps ? pathOf(entry) : slot.path));
    if (!overlaps && !other) return true;
    if (!other || textOf(other.cell) !== textOf(cell)) {
      const from = relation ? `the nesting gives ${relation.name}` : "where gives it another value";
      const message = `this row cannot have ${withArticle(slot.name)} of its own, because ${from}`;
      complain({ code: "duplicate-column", message, help: `remove ${slot.name}` }, [slot.name]);
    }
    return false;
  });
  return [...kept, ...more];
}

interface WhereContext {
  slotsOf(model: Model): Slots;
  readonly config: Config;
  readonly complain: Complain;
}

/** The cells of a key: a value of the natural key, or an object as Prisma's `where` is. None if it has a mistake. */
export function whereEntries(
  { node, steps }: { node: Node; steps: Steps },
  slots: Slots,
  context: WhereContext,
): Entry[] {
  const { model } = slots;
  const members = membersOf(node);
  const natural = members || isCompound(node) || node.kind === "null" ? undefined : naturalKey(context.config, model);
  if (natural !== undefined) return [{ slot: slots.at(natural), cell: cellOf(node, slots.at(natural)) }];
  if (!members?.length) {
    const help = `give an object with ${listed((model.uniques[0] ?? []).map(({ name }) => name)) || "its key"}`;
    context.complain({ code: "invalid-value", message: `this does not name ${withArticle(model.name)}`, help }, steps);
    return [];
  }
  const all = members.map((member) => conditionEntries(member, [...steps, member.name], slots, context));
  return all.every(({ length }) => length > 0) ? all.flat() : [];
}

function conditionEntries({ name, value: node }: Member, steps: Steps, slots: Slots, context: WhereContext): Entry[] {
  const slot = slots.named(name);
  const { nests } = slot;
  const inner = membersOf(node)?.map((member) => member.name);
  if (inner && nests?.fields.length) {
    const entries = whereEntries({ node, steps }, context.slotsOf(nests.related), context);
    return entries.map(({ slot: { path }, cell }) => ({ slot: slots.at(`${nests.name}.${path}`), cell }));
  }
  if (slot.field && !slot.relation?.links) return [{ slot, cell: cellOf(node, slot) }];
  // Prisma gives the fields of a compound key in an object of their own, under a name that the schema may choose.
  const isCompoundKey = slots.model.uniques.some(
    (key) => key.length > 1 && key.every((each) => inner?.includes(each.name)),
  );
  if (isCompoundKey) return whereEntries({ node, steps }, slots, context);
  const fields = [...slots.model.fields.keys()];
  const { help } = didYouMean(name, fields, `use ${listed(fields, "or")}`);
  const message = `${quoted(name)} is no field by which to name ${withArticle(slots.model.name)}`;
  context.complain({ code: "unknown-column", message, help }, steps);
  return [];
}

/** One cell for all of a row's links. Each has its names in `all`, and one field must do for those without a mark. */
export function linkEntry(
  relation: Relation,
  member: Member,
  all: readonly Name[][],
  slots: Slots,
  complain: Complain,
): Entry[] {
  const linked = all
    .filter(({ length }) => length > 0)
    .map((names) => names.flatMap((name) => (name.length === 1 ? name : [])));
  const cellAt = (names: Name, path: string): RawCell | undefined =>
    (names.find((name) => name.path === path) ?? names.find((name) => isMarkPath(name.path)))?.cell;
  const paths = [...linked.flat().map(({ path }) => path), ...relation.related.identity.map(({ name }) => name)];
  const path = paths.find((each) => !isMarkPath(each) && linked.every((names) => cellAt(names, each) !== undefined));
  if (path !== undefined) {
    const items = linked.map((names) => cellAt(names, path) ?? null);
    return [{ slot: slots.at(`${relation.name}.${path}`), cell: { is: "items", items } }];
  }
  const message = `the rows that ${relation.name} connects to are not all named by one field`;
  const help = `name each ${relation.related.name} by the same unique field, or by its id`;
  complain({ code: "invalid-value", message, help }, [member.name]);
  return [];
}
