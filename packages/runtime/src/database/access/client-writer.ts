import { grouped, inBatches } from "../../collections/lists.ts";
import { isRecord } from "../../config/expectations.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import { isIdOrForeignKey, lostMicroseconds } from "../../reconcile/cut-times.ts";
import { type Batch, byRow, type LinkWrite, type RowWrite } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnsupported } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import { hasMicroseconds } from "../../values/microseconds.ts";
import type { ModelApi } from "../connection/driver.ts";
import { type AccessByModel, beyondClient } from "./access.ts";
import { selecting, storedRowOf } from "./client-values.ts";
import type { CountedWrites } from "./counted-writes.ts";
import type { MixedReader } from "./mixed-reader.ts";
import type { ModelCalls } from "./model-calls.ts";
import { fieldsOf, type RowWriter, sliceOf, slicesOf } from "./rows.ts";

interface Parts {
  readonly calls: ModelCalls;
  readonly writes: CountedWrites;
  readonly reader: MixedReader;
  readonly access: AccessByModel;
  warn(problem: Problem): void;
}

/** Writes through the model API, where extensions see it. It works on every provider. */
export class ClientWriter implements RowWriter {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async write(write: RowWrite): Promise<void> {
    const { action, model, size, set, placeOf } = write;
    const { calls, writes } = this.#parts;
    if (model.linksOf) {
      const links = byRow(set, size).map(([owner = null, other = null], at) => ({
        owner,
        other,
        place: () => placeOf(at),
      }));
      return this.link({ action: "link", relation: model.linksOf, links });
    }
    this.#checkValues(write);
    const { method, most, send } = this.#callFor(write);
    for (const batch of slicesOf(write, most)) {
      const statement = (from: number, to: number) => {
        const label = most === 1 ? method : `${method} (${counted(to - from, "row")})`;
        return calls.call(model, label, async (api) => countIn(await send(api, sliceOf(batch, from, to))));
      };
      await writes.send(model, action, { size: batch.size, placeOf: batch.placeOf, statement });
    }
  }

  /** The method that makes a write, and the most rows that one call may have. */
  #callFor({ action, model, where, set }: RowWrite) {
    const { calls } = this.#parts;
    const { args } = calls;
    const [by, fields] = [fieldsOf(where), fieldsOf(set)];
    return {
      insert: {
        method: "createMany",
        // This stays within the parameter limit of MySQL, where a refused batch is undone only if it is one statement.
        most: Math.min(
          1000,
          Math.floor((calls.session.connection.driver.mostParams ?? 30_000) / model.fields.size) || 1,
        ),
        send: (api: ModelApi, { set, size }: Batch) =>
          api.createMany({ data: byRow(set, size).map((row) => args.data(fields, row)) }),
      },
      update: {
        method: "updateMany",
        most: 1,
        send: (api: ModelApi, { where, set }: Batch) =>
          api.updateMany({
            where: args.equal(by, byRow(where, 1).flat()),
            data: args.data(fields, byRow(set, 1).flat()),
          }),
      },
      delete: {
        method: "deleteMany",
        most: calls.keysPerFilter(by.length),
        send: (api: ModelApi, { where, size }: Batch) => api.deleteMany({ where: args.among(by, byRow(where, size)) }),
      },
    }[action];
  }

  async insertOne(batch: Batch, select: readonly Field[]): Promise<StoredRow[]> {
    const { model, set, placeOf } = batch;
    const { calls, writes, reader } = this.#parts;
    this.#checkValues(batch);
    const known = select.filter((field) => !isUnsupported(field));
    const args = { data: calls.args.data(fieldsOf(set), byRow(set, 1).flat()), select: selecting(known) };
    const saved: StoredRow[] = [];
    const create = async (api: ModelApi) => {
      const record: unknown = await api.create(args);
      return isRecord(record) ? saved.push(storedRowOf(known, record)) : 0;
    };
    await writes.send(model, "insert", { size: 1, placeOf, statement: () => calls.call(model, "create", create) });
    await calls.session.flush();
    await reader.unmask(model, select, saved);
    return saved;
  }

  async link(write: LinkWrite): Promise<void> {
    const { action, relation, links } = write;
    const { model, related, name } = relation;
    const { calls, writes, reader } = this.#parts;
    const byOwner = grouped(links, ({ owner }) => owner);
    for (const [owner, all] of byOwner) {
      for (const some of inBatches(all, calls.keysPerFilter(2))) {
        const others = some.map(({ other }) => calls.args.data(related.identity, [other]));
        const args = {
          where: calls.args.data(model.identity, [owner]),
          data: { [name]: { [action === "link" ? "connect" : "disconnect"]: others } },
          select: selecting(model.identity),
        };
        const statement = () => calls.call(model, "update", (api) => api.update(args).then(() => undefined));
        await writes.send(
          model,
          action,
          { size: 1, placeOf: all[0].place, statement },
          `the links of ${model.name}.${name}`,
        );
      }
    }

    // The model API does not say how many links it has changed, so they are read back.
    const stored = await reader.links(relation, [...byOwner.keys()]);
    const pairs = new Set(stored.map(({ owner, other }) => keyOf([owner, other])));
    const missed = links.find(({ owner, other }) => pairs.has(keyOf([owner, other])) !== (action === "link"));
    const what = `a link of ${name} was not ${action === "link" ? "made" : "removed"}`;
    if (missed) throw await writes.swallowed(model, what, missed.place());
  }

  /** Prisma Client has no `Unsupported` values and no microseconds. Neither is lost in silence. */
  #checkValues({ model, where, set, placeOf }: Batch): void {
    const { reason, given } = this.#parts.access.of(model);
    const why = reason ?? "the row is too large for a statement, or only Prisma Client knows the relations to it";
    for (const column of [...where, ...set]) {
      const { field, values } = column;
      if (isUnsupported(field)) throw beyondClient(model, field, why, "write this value by hand");
      const at = field.type === "DateTime" ? values.findIndex((value) => hasMicroseconds(field, value)) : -1;
      if (at < 0) continue;
      const isKey = where.includes(column) || isIdOrForeignKey(model, field);
      const problem = lostMicroseconds(model, field, isKey, why);
      if (isKey) throw new Failure(problem, placeOf(at));
      // If the whole model goes through the client, the files' cells have had their warnings already.
      if (reason === undefined || !given.includes(field)) this.#parts.warn(problem);
    }
  }
}

/** An extension may answer with anything. Then only reading the rows back can tell what was written. */
function countIn(result: unknown): number | undefined {
  return isRecord(result) && typeof result.count === "number" ? result.count : undefined;
}
