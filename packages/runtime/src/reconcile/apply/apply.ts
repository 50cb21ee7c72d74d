import { headerOf } from "../../dataset/part.ts";
import type { Table } from "../../dataset/table.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { inTwoRuns, namesOf } from "../diff/edits.ts";
import { insertVerbatim } from "../fast-paths/insert-verbatim.ts";
import { type Operation, type Operations, placeOfEdit, unknownOperation } from "../operations.ts";
import { byField } from "../store.ts";
import type { Applying } from "./applying.ts";
import { TableCounters } from "./counter.ts";
import { callHook } from "./hooks.ts";
import { insertRows } from "./insert.ts";
import { prepareInserts, prepareUpdates } from "./prepare.ts";

type UpdateOperation = Extract<Operation, { kind: "update" }>;

/** Carries out a stream of operations, and calls the user's hooks. */
export async function carryOut(run: Applying, operations: Operations): Promise<void> {
  await carryOutUntilCheck(run, new TableCounters(run), operations);
  await run.writer.flush();
}

/** Returns at the end of the stream, or at the next `check-foreign-keys`. */
async function carryOutUntilCheck(run: Applying, counters: TableCounters, operations: Operations): Promise<void> {
  const { writer } = run;
  // A `for await` would close the stream on an early return.
  for (let next = await operations.next(); !next.done; next = await operations.next()) {
    const operation = next.value;
    switch (operation.kind) {
      case "prepare-insert": {
        const reserved = await counters.reserved(operation.part.model);
        await prepareInserts(run, operation.part, operation.drafts);
        for (const counter of reserved) counter.handOut(operation.drafts);
        break;
      }
      case "prepare-update":
        await prepareUpdates(run, operation.part, operation.updates);
        break;
      case "prepare-links":
      case "prepare-retire":
      case "prepare-delete":
      case "keep":
        break;
      case "record":
        await writer.write(operation.write);
        break;

      case "insert":
        await insertRows(run, operation);
        break;
      case "insert-verbatim":
        await insertVerbatim(run, operation.batch, await counters.reserved(operation.batch.part.model));
        break;
      case "update":
        for (const counter of await counters.of(operation.model)) counter.noteUpdate(operation.fields);
        await (operation.isTemporary ? updateTemporarily(run, operation) : update(run, operation));
        break;
      case "link":
      case "unlink": {
        const links = operation.links.map(({ owner, other, place }) => ({ owner, other, place: () => place }));
        await writer.write({ action: operation.kind, relation: operation.relation, links });
        break;
      }
      case "delete": {
        const { table, identities } = operation;
        const { model, parts } = table;
        const where = byField(model.identity, identities);
        const placeOf = () => headerOf(parts[0]);
        await writer.write({ action: "delete", model, size: identities.length, where, set: [], placeOf });
        break;
      }

      case "start-table":
        await callTableHook(run, operation.table, "onStart", operation.table.parts[0].rules.onStart);
        break;
      case "finish-rows":
        for (const counter of await counters.of(operation.table.model)) await counter.advance();
        break;
      case "end-table": {
        const { table, counts } = operation;
        const { onEnd } = table.parts[0].rules;
        await callTableHook(run, table, "onEnd", onEnd && ((context) => onEnd({ ...context, counts })));
        break;
      }
      case "defer-foreign-keys":
        await writer.deferringForeignKeys(operation.models, () => carryOutUntilCheck(run, counters, operations));
        break;
      case "check-foreign-keys":
        return;
      default:
        unknownOperation(operation);
    }
  }
}

async function callTableHook(
  { writer }: Applying,
  { parts }: Table,
  name: string,
  hook: ((context: { prisma: object }) => unknown) | undefined,
): Promise<void> {
  if (hook) await callHook(writer, name, headerOf(parts[0]), hook);
}

function update({ writer }: Applying, { model, fields, edits }: UpdateOperation): Promise<void> {
  const identities = edits.map(({ stored }) => stored.pick(model.identity));
  const set = fields.map((field) => ({ field, values: edits.map(({ values }) => values.get(field) ?? null) }));
  const placeOf = (index: number) => edits[index] && placeOfEdit(edits[index]);
  const where = byField(model.identity, identities);
  return writer.write({ action: "update", model, size: edits.length, where, set, placeOf });
}

/** If the database refuses a temporary value, the usual advice to change the row would mislead: no file has that value. */
async function updateTemporarily(run: Applying, operation: UpdateOperation): Promise<void> {
  await run.writer.flush();
  try {
    await update(run, operation);
    await run.writer.flush();
  } catch (error) {
    if (!(error instanceof Failure) || error.place?.address === undefined) throw error;
    const message = `another row is to take this row's ${namesOf(operation.fields)}, so it got a temporary one, but ${error.message}`;
    throw new Failure({ ...error.problem, message, help: inTwoRuns }, error.place, error.cause);
  }
}
