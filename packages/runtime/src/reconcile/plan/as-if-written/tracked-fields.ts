import { type Field, fieldAt, foreignKeys, type Model } from "../../../schema/model.ts";
import { mayRepeatKey } from "../../match/matcher.ts";
import type { ReconcileRequest } from "../../run.ts";
import { fieldsReadBy } from "./filter.ts";

/**
 * Returns, for a model, the fields that the stream may read again after writing them. A plan keeps only those in
 * memory: what names or links rows, what a scope tests, and whole rows where they are matched on all their columns.
 */
export function trackedFields({ dataset, undeclared }: ReconcileRequest): (model: Model) => Field[] {
  const tracked = new Set(undeclared.flatMap(({ fields, references }) => [...fields, ...references]));
  for (const table of dataset.tables) {
    for (const part of table.parts) {
      const { model, rules, key = [], references, links } = part;
      const { matching } = rules.scope;
      const named = [...references, ...links].flatMap(({ relation, paths }) =>
        paths.map((path) => fieldAt(relation.related, path).field),
      );
      const tested = [...fieldsReadBy(model, matching).values()].flat();
      const own = matching.length > 0 || mayRepeatKey(table, part) ? model.fields.values() : key;
      for (const field of [...named, ...tested, ...own]) tracked.add(field);
    }
  }
  return (model) => {
    const naming = [...model.uniques.flat(), ...foreignKeys(model).flatMap(({ fields }) => fields)];
    return [...model.fields.values()].filter((field) => tracked.has(field) || naming.includes(field));
  };
}
