import { fieldAt } from "../schema/model.ts";
import { isSecretWhenStored } from "../schema/secret.ts";
import { itemCodecFor } from "../values/codecs.ts";
import type { Dataset } from "./dataset.ts";
import { pathsFor } from "./keys.ts";
import { labelsIn } from "./labels.ts";
import type { Part } from "./part.ts";
import type { RowRef } from "./row-ref.ts";

/** What a command line may call a seed row: its label, and the values of its key with commas between them. */
export function namesOfRow(dataset: Dataset, part: Part, row: RowRef): { text: string; isSecret: boolean }[] {
  const { model, key } = part;
  const [table, label] = [dataset.table(model), labelsIn(part)?.(row)];
  const paths = (key && pathsFor(part, key)) ?? [];
  const fields = paths.map((path) => fieldAt(model, path).field);
  const values = table ? dataset.keyColumns(table, paths).map((valueIn) => valueIn?.(row)) : [];
  const texts = values.map((value, i) =>
    value === null || value === undefined ? "" : itemCodecFor(fields[i]!).format(value),
  );
  const hasKey = values.length > 0 && !values.includes(undefined);
  return [
    ...(label === undefined ? [] : [{ text: label, isSecret: false }]),
    ...(hasKey ? [{ text: texts.join(), isSecret: fields.some(isSecretWhenStored) }] : []),
  ];
}

/** The command that makes one row what the files say. */
export function restoreCommand(dataset: Dataset, part: Part, row: RowRef): string {
  const name = namesOfRow(dataset, part, row).find(({ isSecret }) => !isSecret)?.text ?? "KEY";
  const argument = `${part.model.name}:${name}`;
  return `seedbed apply --restore ${/^[\w:,.@+/-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`}`;
}
