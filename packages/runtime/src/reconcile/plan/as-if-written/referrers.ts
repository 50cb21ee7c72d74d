import { folded } from "../../../diagnostics/suggest.ts";
import type { Field, Model, Relation } from "../../../schema/model.ts";
import { keyOf } from "../../../values/codecs.ts";
import { distinct } from "../../lookup.ts";
import { foreignKeysTo } from "../../references/cascades.ts";
import type { Reader, Referrer, ReferrerLookup, Referrers } from "../../store.ts";
import type { WrittenLinks } from "./links.ts";
import type { TracedRow, WrittenRows } from "./rows.ts";

interface Sources {
  readonly database: Reader;
  readonly rows: WrittenRows;
  readonly links: WrittenLinks;
  readonly undeclared: readonly Relation[];
}

/**
 * The referrers that rows would have by now. The database's answer holds for every relation that the plan has not
 * touched. The others are worked out again from the written rows and links.
 */
export async function referrersAsIfWritten(sources: Sources, lookup: ReferrerLookup): Promise<Referrers> {
  const { database, rows, links, undeclared } = sources;
  const { model, identities, change } = lookup;
  const by = model.identity;
  const isAtStake = (fields: readonly Field[]) => change === "delete" || fields.some((field) => change.includes(field));
  const incoming = foreignKeysTo(model, undeclared).filter(({ references }) => isAtStake(references));
  const touchedKeys = incoming.filter(
    (relation) =>
      rows.affects(relation.model, relation.fields, relation) ||
      (lookup.names(relation.model) && rows.affects(relation.model, relation.model.identity)),
  );
  const touchedLinks = [...model.relations.values()].filter(
    (each) => each.links && isAtStake(by) && links.affects(each),
  );

  const select = [...model.uniques.flat(), ...incoming.flatMap(({ references }) => references)];
  const targets = await rows.trace({ model, select, by, keys: identities });
  const byStored = new Map(targets.flatMap((each) => (each.stored ? [[each.stored.keyAt(by), each]] : [])));
  const { found: stored, whyIncomplete } = await database.referrers({
    ...lookup,
    identities: targets.flatMap(({ stored }) => (stored ? [stored.pick(by)] : [])),
    names: (other: Model) => lookup.names(other) || touchedKeys.some((relation) => relation.model === other),
  });
  const withIdentityNow = (referrer: Referrer) => ({
    ...referrer,
    to: byStored.get(referrer.to)?.row.keyAt(by) ?? referrer.to,
  });
  const about = (relation: Relation, through: string) => ({
    through,
    ...stored.find((each) => each.relation === relation),
    relation,
    count: 1,
  });

  const touched: (Relation | undefined)[] = [...touchedKeys, ...touchedLinks];
  const found: Referrer[][] = [stored.filter(({ relation }) => !touched.includes(relation)).map(withIdentityNow)];
  for (const relation of touchedKeys) {
    const common = about(relation, `${relation.model.name}.${relation.name}`);
    found.push((await referringRows(rows, relation, targets)).map((each) => ({ ...common, ...each })));
    found.push((await unreadable(rows, relation, stored)).map(withIdentityNow));
  }
  for (const relation of touchedLinks) {
    const common = about(relation, `links from ${relation.related.name}`);
    const now = await links.find(relation, identities.flat());
    found.push(now.map(({ owner, other }) => ({ ...common, to: owner, from: [other] })));
  }

  const byIdentity = new Map(targets.map((each) => [each.row.keyAt(by), each]));
  const isCutOff = ({ to, relation, overwrittenOnUpdate }: Referrer) => {
    const target = byIdentity.get(to);
    const fields = relation?.references ?? (change === "delete" ? [] : change);
    return overwrittenOnUpdate && target?.stored && target.stored.keyAt(fields) !== target.row.keyAt(fields);
  };
  return { found: found.flat().filter((referrer) => !isCutOff(referrer)), whyIncomplete };
}

/** The rows that would refer to the targets through this relation by now. */
async function referringRows(rows: WrittenRows, relation: Relation, targets: readonly TracedRow[]) {
  const { model, fields, references, related } = relation;
  const named = targets.map(({ row }) => row).filter((row) => !row.pick(references).includes(null));
  const exact = new Map(named.map((row) => [row.keyAt(references), row]));
  // A collation may let a foreign key differ in case from the key that it names.
  const loose = new Map(named.map((row) => [folded(String(row.keyAt(references))), row]));
  const keys = named.map((row) => row.pick(references));
  return (await rows.trace({ model, select: model.identity, by: fields, keys })).flatMap(({ row }) => {
    const target = exact.get(row.keyAt(fields)) ?? loose.get(folded(String(row.keyAt(fields)))) ?? named[0];
    return target ? { to: target.keyAt(related.identity), from: row.pick(model.identity) } : [];
  });
}

/** The stored referrers that a client extension hides from ordinary reads. No operation can have changed those. */
async function unreadable(rows: WrittenRows, relation: Relation, stored: readonly Referrer[]): Promise<Referrer[]> {
  const own = stored.filter((referrer) => referrer.relation === relation);
  const readable = await rows.identitiesNow(relation.model, distinct(own.flatMap(({ from }) => (from ? [from] : []))));
  return own.filter(({ from }) => !from || !readable.has(keyOf(from)));
}
