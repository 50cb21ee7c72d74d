// Reads what a row gives for a relation: keys, rows, or Prisma's nested writes.
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { closest, didYouMean } from "../../diagnostics/suggest.ts";
import { listed, quoted } from "../../diagnostics/wording.ts";
import { labelPath } from "../../schema/labels.ts";
import type { Relation } from "../../schema/model.ts";
import { membersNamed } from "../../schema/names.ts";
import { isCompound, itemsOf, type Member, membersOf, type Node, type Steps } from "./node.ts";

/** One row at the other end of a relation. `steps` lead to `node` from the enclosing row. */
export type Target = { readonly node: Node; readonly steps: Steps } & (
  | { readonly is: "connect" }
  /** An object that stands by itself: a row, unless it is no more than a key. */
  | { readonly is: "object" }
  | { readonly is: "create" }
  /** It is inserted if it is missing, and never updated. */
  | { readonly is: "fallback"; readonly where?: { readonly node: Node; readonly steps: Steps } }
);

export type Complain = (problem: Problem, steps: Steps) => void;

const writes = ["create", "createMany", "connect", "connectOrCreate"];
const otherWrites = ["set", "update", "updateMany", "upsert", "disconnect", "delete", "deleteMany"];

export function targetsOf(relation: Relation, { name, value }: Member, complain: Complain): Target[] {
  const members = membersOf(value);
  const targets =
    members && areWrites(members, relation)
      ? members.flatMap((member) => written(member, [name, member.name], complain))
      : each(value, [name]).map((one): Target => ({ ...one, is: isCompound(one.node) ? "object" : "connect" }));
  const [first, second] = targets;
  if (relation.list || !first || !second) return targets;
  const message = `${relation.name} is one ${relation.related.name}, but here are ${targets.length}`;
  complain({ code: "invalid-value", message, help: "give one" }, second.steps);
  return [first];
}

/** Whether the value has an object such as `{ "$oid": … }`, which can be no row, key or write of this relation. */
export function namesNothing(value: Node, { related }: Relation): boolean {
  const isKnown = ({ name }: Member) =>
    writes.includes(name) || name === labelPath || membersNamed(related, name.replace(/\..*/s, ""), false).length > 0;
  return each(value, []).some(({ node }) => {
    const members = membersOf(node);
    return members?.every((member) => !isKnown(member) && !isCompound(member.value));
  });
}

/** A model may have fields called `create` and `update`, and then these are those. */
function areWrites(members: readonly Member[], { related }: Relation): boolean {
  const isField = ({ name }: Member) => membersNamed(related, name, true).length > 0;
  if (members.every(({ name, value }) => writes.includes(name) && isCompound(value))) return true;
  return members.some((member) => {
    if (writes.includes(member.name) || otherWrites.includes(member.name)) return !isField(member);
    return members.length === 1 && isCompound(member.value) && !isField(member) && !!closest(member.name, writes);
  });
}

/** Wherever Prisma takes a list, it takes one item alone. */
function each(node: Node, steps: Steps): { node: Node; steps: Steps }[] {
  if (node.kind === "null") return [];
  return itemsOf(node)?.map((item, index) => ({ node: item, steps: [...steps, index] })) ?? [{ node, steps }];
}

function written({ name, value }: Member, steps: Steps, complain: Complain): Target[] {
  if (name === "create" || name === "connect") return each(value, steps).map((one) => ({ ...one, is: name }));
  if (name === "createMany") {
    const parts = partsOf(value, steps, ["data"], ["skipDuplicates"], complain);
    const [data, skips] = [parts?.get("data"), parts?.get("skipDuplicates")];
    const is = skips && isTrue(skips) ? "fallback" : "create";
    return data ? each(data, [...steps, "data"]).map((one) => ({ ...one, is })) : [];
  }
  if (name === "connectOrCreate") {
    return each(value, steps).flatMap((one): Target[] => {
      const parts = partsOf(one.node, one.steps, ["where", "create"], [], complain);
      const [where, node] = [parts?.get("where"), parts?.get("create")];
      if (!where || !node) return [];
      const named = { node: where, steps: [...one.steps, "where"] };
      return [{ is: "fallback", node, steps: [...one.steps, "create"], where: named }];
    });
  }
  const { help } = didYouMean(name, otherWrites.includes(name) ? [] : writes, `use ${listed(writes, "or")}`);
  complain({ code: "invalid-value", message: `a relation does not take ${quoted(name)}`, help }, steps);
  return [];
}

/** The members of an object that must have some names and may have others. */
function partsOf(node: Node, steps: Steps, needed: string[], optional: string[], complain: Complain) {
  const parts = new Map(membersOf(node)?.map(({ name, value }) => [name, value]));
  const stray = [...parts.keys()].find((name) => !needed.includes(name) && !optional.includes(name));
  const missing = needed.filter((name) => !parts.has(name));
  if (stray === undefined && missing.length === 0) return parts;
  const write = steps.findLast((step) => typeof step === "string");
  const message = stray === undefined ? `${write} lacks ${listed(missing)}` : `${write} does not take ${quoted(stray)}`;
  const help = `give an object with ${listed(needed)}`;
  complain({ code: "invalid-value", message, help }, stray === undefined ? steps : [...steps, stray]);
  return undefined;
}

function isTrue(node: Node): boolean {
  return node.kind === "value" ? node.value === true : node.kind === "word" && /^true$/i.test(node.text);
}
