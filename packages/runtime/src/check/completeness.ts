import { own } from "../collections/records.ts";
import { policyOf } from "../config/modes.ts";
import { fieldsBehind } from "../config/rules.ts";
import { isOmitted } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { labelColumnOf, labelsIn } from "../dataset/labels.ts";
import { cellsIn, columnsFor, headerOf, type Part, placeOf } from "../dataset/part.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import { keylessStep } from "../schema/mark.ts";
import { type Field, findingUniques, foreignKeys, needsValue } from "../schema/model.ts";
import { keyAdvice } from "./key-advice.ts";

/** Reports what a part lacks for its rows to be matched and inserted: a key, a column, a cell. */
export function checkCompleteness(part: Part, dataset: Dataset, findings: Findings): void {
  const { model, rules, suspected } = part;
  // That a view takes no rows is reported already.
  if (model.view || rules.nesting?.kind === "connect") return;
  const { needsKey } = policyOf(rules);
  const key = needsKey ? (part.key ?? fieldsBehind(model, rules.key)) : [];
  const required = [...model.fields.values()].filter(
    (field) => key.includes(field) || (needsValue(field) && own(rules.insertValues, field.name) === undefined),
  );
  const nameOf = (field: Field) => foreignKeys(model).find(({ fields }) => fields.includes(field))?.name ?? field.name;

  const absent = required.filter((field) => columnsFor(part, field).length === 0);
  const missing = absent.filter(({ name }) => !suspected.has(name));
  for (const name of new Set(missing.map(nameOf))) {
    const inKey = missing.some((field) => nameOf(field) === name && key.includes(field));
    const [lack, add] = part.origin.enclosures
      ? ["this row does not give", "it"]
      : ["there is no column for", "the column"];
    const message = `${lack} ${name}, which ${inKey ? "is in the key of" : "is required in"} ${model.name}`;
    const fields = listed(missing.filter((field) => nameOf(field) === name).map((field) => field.name));
    const help = `add ${add}, or ${inKey ? "change the key" : `give ${fields} a default or insertValues`}`;
    findings.add({ code: "missing-column", message, help }, headerOf(part));
  }

  const wouldHave = (field: Field) =>
    absent.includes(field) || suspected.has(field.name) || columnsFor(part, field).length > 0;
  const restsOnKeyless = !part.key && part.columns.some(({ path }) => path.endsWith(keylessStep));
  const labelIn = labelsIn(part);
  const isKeyless =
    needsKey &&
    (restsOnKeyless || (key.length === 0 && !findingUniques(model).some((unique) => unique.every(wouldHave))));
  if (isKeyless && labelIn && model.hasLedger) {
    for (const row of part.rows) if (labelIn(row) === undefined) findings.add(unnamed(part), placeOf(part, row));
  } else if (isKeyless) {
    const choices = findingUniques(model).map((unique) => [...new Set(unique.map(nameOf))].join(" with "));
    const message = `nothing in this file tells which ${model.name} a row is, so a second run would insert it again`;
    findings.add({ code: "no-key", message, help: keyAdvice(part, dataset, choices) }, headerOf(part));
  }

  const reported = new Set<string>();
  for (const field of required) {
    for (const column of columnsFor(part, field).filter(({ hasGaps }) => hasGaps)) {
      const name = nameOf(field);
      const message = `${name} ${key.includes(field) ? "is in the key" : "is required"}, but this row does not give it`;
      const help = needsValue(field) ? "give it a value" : "give it a value, or set the model's key to other fields";
      const cellIn = cellsIn(part, column);
      for (const row of part.rows) {
        if (!isOmitted(cellIn(row)) || reported.has(`${row} ${name}`)) continue;
        if (model.hasLedger && labelIn?.(row) !== undefined && !needsValue(field)) continue;
        reported.add(`${row} ${name}`);
        if (column.header === labelColumnOf(part)?.header) findings.add(unnamed(part), placeOf(part, row, column));
        else findings.add({ code: "missing-value", message, help }, placeOf(part, row, column));
      }
    }
  }
}

function unnamed({ model }: Part): Problem {
  const message = `this ${model.name} has neither a label nor a key, so a second run would insert it again`;
  return { code: "no-key", message, help: "give it a $label" };
}
