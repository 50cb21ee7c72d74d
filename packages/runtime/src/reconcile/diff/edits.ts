// Writing to stored rows, and making sure that the rows which refer to them come along.

import { grouped } from "../../collections/lists.ts";
import { Failure, type Place } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { sameValue } from "../../values/codecs.ts";
import type { Applying } from "../apply/applying.ts";
import { byField, type LinkWrite, type Referrer } from "../store.ts";
import type { StoredRow } from "../stored-row.ts";

/** Values to write to one stored row. */
export interface Edit {
  /** What is known of the row, with its identity. It follows the writes. */
  readonly stored: StoredRow;
  readonly values: Map<Field, Value>;
  place(): Place;
}

/** Those of an edit's fields in which the row has, or may have, another value. */
export function changedBy({ stored, values }: Edit): Field[] {
  const isNew = ([field, value]: [Field, Value]) => {
    const old = stored.known(field);
    return old === undefined || !sameValue(field, value, old);
  };
  return [...values].filter(isNew).map(([field]) => field);
}

/** `most` is the number of rows that one statement may write. */
export async function writeEdits(run: Applying, model: Model, edits: readonly Edit[], most = 5000): Promise<void> {
  const fieldsOf = ({ values }: Edit) => [...values.keys()].sort((a, b) => a.position - b.position);
  const shapeOf = (edit: Edit) =>
    fieldsOf(edit)
      .map(({ position }) => position)
      .join();
  for (const alike of grouped(edits, shapeOf).values()) {
    const fields = fieldsOf(alike[0]);
    for (let from = 0; from < alike.length && fields.length > 0; from += most) {
      await keepingReferrers(run, model, fields, alike.slice(from, from + most));
    }
  }
}

async function write({ writer }: Applying, model: Model, fields: readonly Field[], edits: readonly Edit[]) {
  const where = byField(
    model.identity,
    edits.map(({ stored }) => stored.pick(model.identity)),
  );
  const set = fields.map((field) => ({ field, values: edits.map(({ values }) => values.get(field)!) }));
  await writer.write({ action: "update", model, size: edits.length, where, set, placeOf: (i) => edits[i]?.place() });
  for (const { stored, values } of edits) for (const [field, value] of values) stored.set(field, value);
}

/** A foreign key may set its rows to NULL, or leave them behind. So they are counted before and after. */
async function keepingReferrers(run: Applying, model: Model, fields: readonly Field[], edits: readonly Edit[]) {
  const uniqueFields = model.uniques.flat();
  const renames = fields.some((field) => uniqueFields.includes(field)) ? edits.map(changedBy) : [];
  const change = uniqueFields.filter((field) => renames.some((changed) => changed.includes(field)));
  const [first] = edits;
  if (!first || change.length === 0) return write(run, model, fields, edits);

  const what = listed([...new Set(change)].map(({ name }) => name));
  const count = async () => {
    const identities = edits.map(({ stored }) => stored.pick(model.identity));
    const { found, hidden } = await run.reader.referrers({ model, identities, change, names: () => false });
    for (const { reason, help } of hidden) {
      const message = `it cannot be told whether changing ${what} would cut rows off from this one: ${reason}`;
      throw new Failure({ code: "row-in-use", message, help }, first.place());
    }
    const byRow = grouped(found, ({ to }) => to);
    const counts = new Map(edits.map((edit) => [edit, totals(byRow.get(edit.stored.keyAt(model.identity)) ?? [])]));
    return { found, counts };
  };
  const { found, counts: before } = await count();
  const loose = new Set(
    found.flatMap(({ relation, enforced }) =>
      relation?.links && (!enforced || relation.related === model) ? relation : [],
    ),
  );
  await carryingLinks(run, loose, edits, () => write(run, model, fields, edits));
  if (found.length === 0) return;
  const { counts: after } = await count();
  for (const [edit, had] of before) {
    const [through] = [...had].find(([name, number]) => number > (after.get(edit)?.get(name) ?? 0)) ?? [];
    if (through === undefined) continue;
    const message = `changing this row's ${what} would cut it off from the rows that refer to it by ${through}`;
    const help = "keep the value; or first point those rows elsewhere, or make that relation onUpdate: Cascade";
    throw new Failure({ code: "row-in-use", message, help }, edit.place());
  }
}

/**
 * With no foreign key, neither the database nor Prisma Client takes a row's links along to its new id. Nor does
 * MySQL, for a row that links to itself.
 */
async function carryingLinks(
  { reader, writer }: Applying,
  relations: ReadonlySet<Relation>,
  edits: readonly Edit[],
  rename: () => Promise<void>,
): Promise<void> {
  const taken: (() => LinkWrite)[] = [];
  for (const relation of relations) {
    const { model, related } = relation;
    const byId = new Map(edits.map((edit) => [edit.stored.keyAt(model.identity), edit]));
    const links = (await reader.links(relation, [...byId.keys()])).flatMap((link) => {
      const edit = byId.get(link.owner);
      return edit ? { ...link, place: edit.place } : [];
    });
    if (links.length === 0) continue;
    await writer.write({ action: "unlink", relation, links });
    const renamed = (id: Value) => byId.get(id)?.stored.keyAt(model.identity) ?? id;
    const follow = ({ owner, other, place }: (typeof links)[number]) => {
      return { owner: renamed(owner), other: related === model ? renamed(other) : other, place };
    };
    taken.push(() => ({ action: "link", relation, links: links.map(follow) }));
  }
  await rename();
  for (const restored of taken) await writer.write(restored());
}

function totals(referrers: readonly Referrer[]): Map<string, number> {
  const byName = grouped(referrers, ({ through }) => through);
  return new Map([...byName].map(([name, some]) => [name, some.reduce((sum, { count }) => sum + count, 0)]));
}
