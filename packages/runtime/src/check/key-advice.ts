import type { Column } from "../dataset/column.ts";
import { columnsFor, type Part } from "../dataset/part.ts";
import { listed } from "../diagnostics/wording.ts";
import { type Field, foreignKeys } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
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

/** What to do about a file that has no key. `uniques` names the columns that would give it one. */
export function keyAdvice(part: Part, uniques: readonly string[]): string {
  const { name } = part.model;
  const key = distinguishing(part);
  const otherwise = `${uniques.length > 0 ? `add ${listed(uniques, "or")} to the file; or ` : ""}set the model's mode to "if-empty" or "append"`;
  if (!key) return `no columns here tell the rows apart, so ${otherwise}`;
  const names = key.map((each) => JSON.stringify(each.name)).join(", ");
  const fields = [...new Set(key.flatMap((each) => each.fields))].map((field) => field.name).join(", ");
  return `set key: [${names}] for ${name} in the config, or give the model @@unique([${fields}]), which these rows obey; or ${otherwise}`;
}

/** Few columns that tell this file's rows apart, and as far as can be guessed are likely to stay as they are. */
function distinguishing(part: Part): readonly Candidate[] | undefined {
  const tellApart = (some: readonly Candidate[]) =>
    some.length > 0 &&
    surelyDistinct(
      [part],
      some.flatMap(({ columns }) => columns.map(({ path }) => path)),
    );
  const candidates = candidatesIn(part).slice(0, mostCandidates);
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
    const isUsable = columns.length > 0 && !columns.some(({ hasGaps }) => hasGaps);
    if (!isUsable || field.list || field.type === "Json" || isSecret(field)) return [];
    if (!relation) return { name: field.name, fields: [field], columns };
    return relation.fields[0] === field ? { name: relation.name, fields: relation.fields, columns } : [];
  });
  return all.sort((a, b) => rankOf(a) - rankOf(b));
}

function rankOf({ name, fields, columns }: Candidate): number {
  const isOptional = fields.some(({ optional }) => optional);
  const isName = columns.some(({ relation, field }) => relation || field.type === "String" || field.type === "Enum");
  return (isOptional ? 4 : 0) + (isName ? 0 : 2) + (naming.test(name) ? 0 : 1);
}
