// Labels and `$was` are in no table, so an export takes them from the files that it replaces. A key that has been
// edited in the database goes into `$was`, so that other databases rename their row too.

import { rulesFor } from "../../config/rules.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { formerField, isFormerField, labelPath } from "../../schema/labels.ts";
import { autoIncrementField, type Field, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { labelIdsOf } from "../../values/label-id.ts";
import { itemsOf } from "../../values/list.ts";
import type { ExportJob } from "../request.ts";
import { identitiesOf, type Selection } from "../select/selection.ts";
import { renamesIn } from "./edited-keys.ts";
import type { FolderFiles } from "./folder.ts";
import { storedRowsOf } from "./stored-rows.ts";

/** What the folder's files call the stored rows of one model. */
export interface Labels {
  /** The fields of `$label` and `$was` that the replaced files have. */
  readonly fields: readonly Field[];
  /** Whether labels can stand for the ids, since each chosen row has one by which a run finds it. */
  readonly replaceIds: boolean;
  /** A row's cell in `$label` or `$was`, by the `keyOf` of its identity. */
  cellOf(field: Field, identity: Value): Value;
}

export async function labelsByModel(
  reader: Reader,
  reached: ReadonlySet<Model>,
  selection: Selection,
  files: FolderFiles,
): Promise<Map<Model, Labels>> {
  const all = new Map<Model, Labels>();
  const labelled = [...files.remaining, ...files.replaced].filter(
    (file) => file.size > 0 && (file.names.length > 0 || (file.recorded && files.replaced.includes(file))),
  );
  for (const model of new Set(labelled.map((file) => file.model).filter((each) => reached.has(each)))) {
    const cells = new Map<Field, Map<Value, Value>>();
    const fields = new Set<Field>();
    for (const file of labelled.filter((each) => each.model === model)) {
      const isReplaced = files.replaced.includes(file);
      const stored = await storedRowsOf(reader, file);
      for (const { field, path } of file.names.filter(({ field }) => isReplaced || !isFormerField(field))) {
        const [valueIn, known] = [file.valuesAt(path), cells.get(field) ?? new Map<Value, Value>()];
        for (const [identity, { row }] of stored) if (valueIn?.(row)) known.set(identity, valueIn(row) ?? null);
        cells.set(field, known);
        if (isReplaced) fields.add(field);
      }
      for (const { identity, key, former } of isReplaced ? renamesIn(file) : []) {
        const known = cells.get(formerField()) ?? new Map<Value, Value>();
        const names = [...itemsOf(known.get(identity) ?? "[]"), ...former].filter((name) => name !== key);
        cells.set(formerField(), known.set(identity, JSON.stringify([...new Set(names)])));
        if (names.length > 0) fields.add(formerField());
      }
    }
    const labels = [...cells].find(([{ name }]) => name === labelPath)?.[1];
    const isFoundByLabel = (identity: Row) => {
      const label = labels?.get(keyOf(identity));
      return label !== undefined && (model.hasLedger || labelIdsOf(model)?.of(String(label)) === identity[0]);
    };
    all.set(model, {
      fields: [...fields].sort((a, b) => Number(isFormerField(a)) - Number(isFormerField(b))),
      replaceIds: !!labels && (selection.get(model) ?? (await identitiesOf(reader, model))).every(isFoundByLabel),
      cellOf: (field, identity) => cells.get(field)?.get(identity) ?? null,
    });
  }
  return all;
}

/** Each database has given labelled rows ids of its own, so a file that goes by this one's ids would load in no other. */
export function refuseCounterForLabels(model: Model, key: readonly Field[], files: FolderFiles, job: ExportJob): void {
  const counter = autoIncrementField(model);
  if (!counter || !key.includes(counter) || job.choice.ids || rulesFor(job.configs.folder, model).key) return;
  const file = files.replaced.find((each) => each.model === model && each.recorded && !each.key);
  if (!file?.valuesAt(labelPath)) return;
  const message = `the rows of this file go by their labels, but not all the stored rows have one, so the new file would go by ${counter.name}, a counter that differs between databases`;
  const help = `set models.${model.name}.key to fields that tell its rows apart; or, if the ids are the same everywhere, say so with --ids`;
  throw new Failure({ code: "data-loss", message, help }, { origin: file.part.origin });
}
