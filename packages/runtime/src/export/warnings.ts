import { policyOf } from "../config/modes.ts";
import { rulesFor } from "../config/rules.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { createdField } from "../reconcile/ledger/members.ts";
import { autoIncrementField, type Field, foreignKeys, type Model, type Relation } from "../schema/model.ts";
import type { FolderFiles } from "./merge/folder.ts";
import type { FileRows } from "./merge/folder-rows.ts";
import type { NamedRows } from "./merge/named-rows.ts";
import type { CandidateKey } from "./naming/candidate-keys.ts";
import type { ExportColumn } from "./naming/columns.ts";
import { generatedIds } from "./naming/naming.ts";
import type { ExportJob } from "./request.ts";

export function when(condition: boolean | undefined, problem: Problem): Problem[] {
  return condition ? [problem] : [];
}

/**
 * Notes each link table whose own file this export leaves unchanged. The exported files have no column for its links.
 */
export function linkTableNotes(exported: readonly Model[], { destination }: ExportJob): Problem[] {
  return [...new Set(destination?.sources.map(({ model }) => model))].flatMap((linkTable) => {
    const sides = foreignKeys(linkTable).map(({ related }) => related);
    return when(linkTable.linksOf && !exported.includes(linkTable) && sides.some((side) => exported.includes(side)), {
      code: "suspicious-value",
      severity: "note",
      message: `the links between ${listed(sides.map(({ name }) => name))} have a file of their own, which this export leaves as it is`,
      help: `to bring it up to date, export ${linkTable.name} too`,
    });
  });
}

export function repeatWarnings(model: Model, keys: readonly CandidateKey[] = []): Problem[] {
  return when(
    keys.some(({ declared, repeats }) => declared && repeats),
    {
      code: "duplicate-key",
      severity: "warning",
      message: `some rows of ${model.name} agree on the config's key, so this file will not load`,
      help: "add fields to the key, or remove the extra rows",
    },
  );
}

export function unmatchedWarnings(named: NamedRows | undefined): Problem[] {
  const files = named?.unmatched.map(({ source }) => source.file) ?? [];
  return when(files.length > 0, {
    code: "suspicious-value",
    message: `some rows of ${listed(files)} are not in the database as they are written; if it has them in another form, this file has them too`,
    help: "take them out again, or export from a database that was seeded without them",
  });
}

export function ignoredColumnWarnings({ name }: Model, ignored: readonly ExportColumn[]): Problem[] {
  return when(ignored.length > 0, {
    code: "suspicious-value",
    message: `loading will pass over ${listed(ignored.map(({ header }) => quoted(header)))}, which models.${name}.columns sets to false`,
    help: "take it out of columns if other databases should get these values",
  });
}

/** Warns of a file that relies on auto-increment ids, since those ids may belong to other rows in another database. */
export function counterWarnings(
  { model, key, columns }: { model: Model; key: readonly Field[]; columns: readonly ExportColumn[] },
  files: FolderFiles,
  { choice, configs, destination }: ExportJob,
): Problem[] {
  const rules = rulesFor(configs.folder, model);
  const counter = autoIncrementField(model);
  const hadIds = destination?.existing.some(({ fields }) => counter && fields.includes(counter));
  const isAskedFor = choice.ids || rules.key || hadIds;
  const matching = when(counter && key.includes(counter) && policyOf(rules).needsKey && !isAskedFor, {
    code: "suspicious-value",
    message: `these rows will be matched on ${counter?.name}, a counter, and so overwrite whichever rows of ${model.name} have those ids in another database`,
    help: `set models.${model.name}.key to fields that tell its rows apart, and export again; or, if the ids are the same everywhere, say so with --ids`,
  });
  const relations = [...foreignKeys(model), ...columns.flatMap(({ relation }) => (relation?.links ? relation : []))];
  return [...matching, ...relations.flatMap((relation) => referenceWarnings(relation, columns, files))];
}

/** With the ledger, a new column is not written over another value, and each database has its own times of creation. */
export function timestampWarnings(model: Model, { replaced }: FolderFiles, { request }: ExportJob): Problem[] {
  const created = createdField(model);
  const lacks = (file: FileRows) => file.model === model && file.recorded && created && !file.valuesAt(created.name);
  return when(!request.compact && replaced.some(lacks), {
    code: "suspicious-value",
    message: `this file adds ${created?.name}, for which other databases have times of their own, and will report edit conflicts`,
    help: "export with --compact, or take that column out",
  });
}

/** Warns of rows that only their generated text ids identify, the first time that a file has those ids. */
export function doublingWarnings(model: Model, { destination }: ExportJob): Problem[] {
  const hadIds = destination?.existing.some(({ fields }) => model.id.some((id) => fields.includes(id)));
  return when(!autoIncrementField(model) && !hadIds, {
    code: "suspicious-value",
    message: `these rows have no key but their ids, so they will be doubled in any other database that a script has seeded with them`,
    help: `empty such a database first, with seedbed reset; or set models.${model.name}.key to fields that tell its rows apart, and export again`,
  });
}

/** Warns of a column that refers by a generated id to rows whose seed file does not give that id. */
function referenceWarnings(
  relation: Relation,
  columns: readonly ExportColumn[],
  { loadedTogether }: FolderFiles,
): Problem[] {
  const { name, related, fields, references } = relation;
  const [id] = generatedIds(related);
  if (!id) return [];
  const paths = [`${name}.${id.name}`, fields[references.indexOf(id)]?.name];
  const column = columns.find(({ path }) => paths.includes(path));
  const lacking = loadedTogether.filter((file) => file.model === related && file.size > 0 && !file.valuesAt(id.name));
  return when(column && lacking.length > 0, {
    code: "suspicious-value",
    message: `${column?.header} holds ids that ${listed(lacking.map(({ source }) => source.file))} does not give, so in another database they may mean other rows`,
    help: `give those rows of ${related.name} their ids too, as an export with --ids does`,
  });
}
