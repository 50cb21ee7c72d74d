import type { Column } from "../dataset/column.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { labelColumnOf } from "../dataset/labels.ts";
import { columnsFor, type Part } from "../dataset/part.ts";
import { countsOnPositions } from "../dataset/positions.ts";
import { listed } from "../diagnostics/wording.ts";
import { type Field, foreignKeys } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { labelIdsOf } from "../values/label-id.ts";
import { surelyDistinct } from "./distinct.ts";

/** A field, or a relation with its foreign key, that a key could have. */
interface Candidate {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly columns: readonly Column[];
}

/** Each try reads the candidates' columns, which may be long. */
const mostCandidates = 12;

const naming = /^(?:slug|code|key|sku|email|name|title|label)$/i;

/** The last words in the names of those numbers, dates and enums that tell which row is meant. */
const identifying = /^(?:id|number|no|code|key|name|type|kind|year|month|day|date|position|index|version|level)$/i;

/** The last words in the names of texts that change while the row stays the same. */
const changing = /^(?:status|state|stage|amount|price|total|balance)$/i;

/** What to do about a file that has no key. `uniques` names the columns that would give it one. */
export function keyAdvice(part: Part, dataset: Dataset, uniques: readonly string[]): string {
  const { model } = part;
  const isLabelEnough = model.hasLedger || labelIdsOf(model) !== undefined;
  const key = distinguishing(part, dataset.table(model)?.parts ?? [part]);
  const names = key?.map(({ name }) => JSON.stringify(name)).join(", ");
  const fields = [...new Set(key?.flatMap((each) => each.fields))].map(({ name }) => name).join(", ");
  const remedies = [
    countsOnPositions(dataset, model) && positionsAdvice(model.name),
    labelColumnOf(part) && !isLabelEnough
      ? "a label alone needs an id that is a generated text, or the ledger (seedbed init --ledger)"
      : `give each row a $label${isLabelEnough ? "" : ", and add the ledger (seedbed init --ledger)"}`,
    key &&
      `set key: [${names}] for ${model.name} in the config, or give the model @@unique([${fields}]), which these rows obey`,
    uniques.length > 0 && `add ${listed(uniques, "or")} to the file`,
    `set mode: "if-empty" or "append" for ${model.name}`,
  ];
  return remedies.filter(Boolean).join("; or ");
}

export function positionsAdvice(model: string): string {
  return `set idsByPosition: true for ${model} in the config, if other rows count on its rows having the ids 1, 2, 3 in order`;
}

/**
 * Few columns that tell the rows apart, and as far as can be guessed are likely to stay as they are. The config's key
 * holds for `all` the parts of the model, so it must do for each of them.
 */
function distinguishing(part: Part, all: readonly Part[]): readonly Candidate[] | undefined {
  const pathsOf = (some: readonly Candidate[]) => some.flatMap(({ columns }) => columns.map(({ path }) => path));
  const tellApart = (some: readonly Candidate[]) => some.length > 0 && surelyDistinct(all, pathsOf(some));
  const isEverywhere = (path: string) =>
    all.every(({ columns }) => columns.some((column) => column.path === path && !column.hasGaps));
  const candidates = candidatesIn(part)
    .filter((candidate) => pathsOf([candidate]).every(isEverywhere))
    .slice(0, mostCandidates);
  if (!tellApart(candidates)) return undefined;
  // The least likely go first, if the rest can do without them.
  // A row's owner stays, though: the app's rows of other owners may well have the same title.
  const owner = candidates.find(
    ({ columns, fields }) => columns[0]?.relation && !fields.some(({ optional }) => optional),
  );
  return candidates.reduceRight((key: readonly Candidate[], candidate) => {
    if (candidate === owner) return key;
    const rest = key.filter((each) => each !== candidate);
    const isOwnerAlone = rest.length === 1 && rest[0] === owner;
    return tellApart(rest) && !isOwnerAlone ? rest : key;
  }, candidates);
}

function candidatesIn(part: Part): Candidate[] {
  const all = [...part.model.fields.values()].flatMap((field): Candidate | [] => {
    const columns = columnsFor(part, field);
    const relation = foreignKeys(part.model).find((each) => each === columns[0]?.relation);
    if (columns.length === 0 || isSecret(field)) return [];
    if (!relation) return mayIdentify(field, part) ? { name: field.name, fields: [field], columns } : [];
    return relation.fields[0] === field ? { name: relation.name, fields: relation.fields, columns } : [];
  });
  return all.sort((a, b) => rankOf(a) - rankOf(b));
}

/** An amount or a state may tell today's rows apart, but editing it would make another row. */
function mayIdentify(field: Field, { model }: Part): boolean {
  if (foreignKeys(model).some(({ fields }) => fields.includes(field))) return true;
  const lastWord = field.name.split(/_|(?<=[a-z])(?=[A-Z])/).at(-1) ?? "";
  if (field.list) return false;
  if (field.type === "String") return !changing.test(lastWord);
  return ["Int", "BigInt", "DateTime", "Enum"].includes(field.type) && identifying.test(lastWord);
}

function rankOf({ name, fields, columns }: Candidate): number {
  const isOptional = fields.some(({ optional }) => optional);
  const isName = columns.some(({ relation, field }) => relation || field.type === "String" || field.type === "Enum");
  return (isOptional ? 4 : 0) + (isName ? 0 : 2) + (naming.test(name) ? 0 : 1);
}
