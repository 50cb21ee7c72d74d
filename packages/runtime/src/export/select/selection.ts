import { inBatches } from "../../collections/lists.ts";
import { modelConfig } from "../../config/rules.ts";
import { DatabaseFailure } from "../../database/connection/errors.ts";
import type { Database } from "../../database/database.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { distinct, findByIdentity } from "../../reconcile/lookup.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row, StoredRow } from "../../reconcile/stored-row.ts";
import { linkModelsOf } from "../../schema/link-models.ts";
import { type Field, foreignKeys, type Model, oppositeOf, type Relation, type Schema } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { type ExportJob, isExportable } from "../request.ts";

/** For each model, the identities of its chosen rows, or undefined if all its rows are chosen. */
export type Selection = ReadonlyMap<Model, readonly Row[] | undefined>;

/** The rows that a request asks for, before those that belong to other seed files are taken out. */
export interface Chosen {
  /** The models that get a file, in the schema's order. */
  readonly models: readonly Model[];
  /** The rows of the models that the request names. */
  readonly roots: Selection;
  /** The rows of `roots`, and with `--where` also the rows that they refer to. */
  readonly selection: Selection;
  /** For each many-to-many relation, the side whose file lists the links. */
  readonly links: readonly Relation[];
  /** The exported models, and every model that they refer to, directly or through others. */
  readonly reached: ReadonlySet<Model>;
}

/** Finds the rows to export. `listed` has the sides of many-to-many relations that the seed files have a column for. */
export async function choose(database: Database, listed: readonly Relation[], job: ExportJob): Promise<Chosen> {
  const { schema } = job.project;
  const { models: named, where, singleModel } = job.choice;
  const withFiles = [...named, ...(job.destination?.sources.map(({ model }) => model) ?? [])];
  const sides = linkSides(schema, named, job.destination?.existing.flatMap((file) => file.links) ?? [], listed);
  const links = sides.filter((side) => !withFiles.some(({ linksOf, table }) => linksOf && table === side.links?.table));
  const expect = (model: Model) => database.expect(model, [...model.fields.values()]);
  const roots = new Map<Model, Row[] | undefined>();
  for (const model of named) {
    await expect(model);
    roots.set(model, await filtered(database, model, [where, modelConfig(job.configs.folder, model).where]));
  }
  const undeclared = await database.undeclaredRelations(where ? schema.models.values() : []);
  const follow = (model: Model) =>
    [
      ...referencesOf(model, links),
      ...undeclared.filter((each) => each.model === model && each.fields.length > 0),
    ].filter(({ related }) => isExportable(related) && (!singleModel || related === model));
  const selection = where ? await withReferred(database, roots, follow) : roots;
  const models = [...schema.models.values(), ...linkModelsOf(schema)].filter((model) => selection.has(model));
  for (const model of models) await expect(model);
  const reached = new Set(models);
  for (const model of reached) for (const { related } of referencesOf(model, links)) reached.add(related);
  return { models, roots, selection, links, reached };
}

/**
 * Picks the side of each many-to-many relation whose file lists the links. The first preference that differs decides.
 */
function linkSides(
  schema: Schema,
  named: readonly Model[],
  here: readonly Relation[],
  anywhere: readonly Relation[],
): Relation[] {
  const all = [...schema.models.values()].flatMap((model) => [...model.relations.values()].filter((r) => r.links));
  const fitsOneCell = (model: Model) => model.uniques.some(([field, other]) => field && !other && !field.generated);
  const preferences: ((relation: Relation) => number)[] = [
    ({ model }) => +isExportable(model),
    (relation) => +here.includes(relation),
    (relation) => +anywhere.includes(relation),
    ({ model }) => +named.includes(model),
    ({ related }) => +fitsOneCell(related),
    // The model with more fields lists the links, as posts list their tags.
    ({ model }) => model.fields.size,
    (relation) => -all.indexOf(relation),
  ];
  return all.filter((relation) => {
    const opposite = oppositeOf(relation);
    if (!opposite) return true;
    const decisive = preferences.find((preference) => preference(relation) !== preference(opposite));
    return decisive && decisive(relation) > decisive(opposite);
  });
}

/** The relations by which a model's file refers to other rows. */
export function referencesOf(model: Model, links: readonly Relation[]): Relation[] {
  return [...foreignKeys(model), ...links.filter((relation) => relation.model === model)];
}

/**
 * Reads the identity and these fields of the given rows, or of all rows without `identities`, in no particular order.
 */
export function readRows(
  reader: Reader,
  model: Model,
  identities: readonly Row[] | undefined,
  fields: readonly Field[],
): Promise<StoredRow[]> {
  if (identities) return findByIdentity(reader, model, identities, fields);
  return reader.find({ model, select: [...new Set([...model.identity, ...fields])] });
}

/** Reads as `readRows` does, and returns the values of the given fields alone. */
export async function readFields(...query: Parameters<typeof readRows>): Promise<Row[]> {
  const [, , , fields] = query;
  return (await readRows(...query)).map((row) => row.pick(fields));
}

export function identitiesOf(reader: Reader, model: Model): Promise<Row[]> {
  return readFields(reader, model, undefined, model.identity);
}

/** The identities of the rows that pass all these Prisma filters, or undefined if there is no filter. */
export async function filtered(
  reader: Reader,
  model: Model,
  filters: readonly (object | undefined)[],
): Promise<Row[] | undefined> {
  const where = { AND: filters.filter((filter) => filter !== undefined) };
  if (where.AND.length === 0) return undefined;
  try {
    const rows = await reader.find({ model, select: model.identity, filters: [{ where }] });
    return rows.map((row) => row.pick(model.identity));
  } catch (error) {
    if (!(error instanceof DatabaseFailure) || error.kind !== "refusal") throw error;
    const message = `Prisma refused the filter for ${model.name}: ${error.said}`;
    throw new Failure({ code: "invalid-config", message, help: "write it as the where of findMany" }, undefined, error);
  }
}

/** Adds the rows that the chosen rows refer to, directly or through others. */
async function withReferred(
  reader: Reader,
  roots: Selection,
  follow: (model: Model) => readonly Relation[],
): Promise<Selection> {
  const chosen = new Map<Model, Map<Value, Row>>([...roots.keys()].map((model) => [model, new Map()]));
  const waiting = new Map<Model, Row[]>();
  const add = (model: Model, identities: readonly Row[]) => {
    for (const identity of identities) {
      const known = chosen.get(model) ?? new Map<Value, Row>();
      if (known.has(keyOf(identity))) continue;
      chosen.set(model, known.set(keyOf(identity), identity));
      const next = waiting.get(model) ?? [];
      next.push(identity);
      waiting.set(model, next);
    }
  };
  for (const [model, rows] of roots) add(model, rows ?? (await identitiesOf(reader, model)));

  // A model that gains rows is added to the map again, so this loop visits it again.
  for (const [model, rows] of waiting) {
    waiting.delete(model);
    for (const relation of follow(model)) {
      for (const batch of inBatches(rows)) add(relation.related, await referred(reader, relation, batch));
    }
  }
  return new Map([...chosen].map(([model, rows]) => [model, [...rows.values()]]));
}

/** The identities of the rows that the given rows refer to through a relation. */
export async function referred(reader: Reader, relation: Relation, identities: readonly Row[]): Promise<Row[]> {
  const { model, related, fields, references } = relation;
  if (relation.links) return (await reader.links(relation, identities.flat())).map(({ other }) => [other]);
  const keys = distinct(await readFields(reader, model, identities, fields)).filter((key) => !key.includes(null));
  const rows = await reader.find({ model: related, select: related.identity, by: references, keys });
  return rows.map((row) => row.pick(related.identity));
}
