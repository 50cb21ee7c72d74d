// `$label` and `$was` are columns of a seed file that no table has. They say which row is meant, and are never written.
import { type Field, labelField } from "./model.ts";

export const labelPath = labelField.name;
export const formerStep = "$was";

const formerFields = new Map<string, Field>();

/** The field that `$was` holds, or with a member of the key, `code.$was`. It is a list of texts. */
export function formerField(member?: string): Field {
  const name = member === undefined ? formerStep : `${member}.${formerStep}`;
  const field = formerFields.get(name) ?? { ...labelField, list: true, name, column: name };
  formerFields.set(name, field);
  return field;
}

export function isFormerField(field: Field): boolean {
  return formerFields.get(field.name) === field;
}

/** Whether the path ends at a label: the row's own, or that of a row which it refers to. */
export function isLabelPath(path: string): boolean {
  return path === labelPath || path.endsWith(`.${labelPath}`);
}
