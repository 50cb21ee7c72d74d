import { counted } from "../../diagnostics/wording.ts";
import type { Batch, LinkWrite, RowWrite } from "../../reconcile/store.ts";
import type { Row, StoredRow } from "../../reconcile/stored-row.ts";
import type { Field } from "../../schema/model.ts";
import { linkTable } from "../catalog/link-table.ts";
import type { BatchStatement } from "../connection/batches.ts";
import type { KeyedSource } from "../dialects/statements.ts";
import type { CountedWrites } from "./counted-writes.ts";
import { fieldsOf, type RowWriter, sliceOf } from "./rows.ts";
import { type Sql, sourceMaker } from "./sql.ts";
import { SqlReader } from "./sql-reader.ts";

/** The bulk writer. It sends a batch in one statement, with the rows in parameters. */
export class SqlWriter implements RowWriter {
  readonly #sql: Sql;
  readonly #writes: CountedWrites;
  readonly #fallback: RowWriter | undefined;

  /**
   * `fallback` takes a row that has no values, one that is too large for a statement, and one whose id SQL cannot tell.
   * A client that has only SQL has no fallback. It is one for PostgreSQL, which takes all such rows.
   */
  constructor(sql: Sql, writes: CountedWrites, fallback: RowWriter | undefined) {
    this.#sql = sql;
    this.#writes = writes;
    this.#fallback = fallback;
  }

  async write(write: RowWrite, subject?: string): Promise<void> {
    const { action, model, size, where, set, placeOf } = write;
    if (action === "insert" && set.length === 0 && this.#fallback) return this.#fallback.write(write);
    const sourceOf = await sourceMaker(this.#sql, model, fieldsOf(where));
    const whole = sourceOf(write);
    const isTooLarge = whole.bytes > this.#sql.dialect.statements.mostBytes;
    if (isTooLarge && size === 1 && this.#fallback) return this.#fallback.write(write);
    if (isTooLarge && size > 1) {
      await this.write(sliceOf(write, 0, size >>> 1), subject);
      return this.write(sliceOf(write, size >>> 1, size), subject);
    }
    const sqlFor = await this.#sqlMaker(write);
    const statement = (from: number, to: number) => {
      const source = to - from === size ? whole : sourceOf(sliceOf(write, from, to));
      const { label, run } = this.#sql.session.statement(sqlFor(source), source.params);
      return { label: `${label} (${counted(to - from, "row")})`, run };
    };
    await this.#writes.send(model, action, { size, statement, placeOf }, subject);
  }

  link({ action, relation, links }: LinkWrite): Promise<void> {
    const { model, owner, other } = linkTable(relation);
    const columns = [
      { field: owner, values: links.map((link) => link.owner) },
      { field: other, values: links.map((link) => link.other) },
    ];
    const batch = { model, size: links.length, placeOf: (index: number) => links[index]?.place() };
    const subject = `the links of ${relation.model.name}.${relation.name}`;
    return action === "link"
      ? this.write({ ...batch, action: "insert", where: [], set: columns }, subject)
      : this.write({ ...batch, action: "delete", where: columns, set: [] }, subject);
  }

  async insertOne(batch: Batch, select: readonly Field[]): Promise<StoredRow[]> {
    const { model, set, placeOf } = batch;
    const { dialect, session } = this.#sql;
    if (set.length === 0 && this.#fallback) return this.#fallback.insertOne(batch, select);
    const source = (await sourceMaker(this.#sql, model, []))(batch);
    const label = (await this.#sqlMaker({ ...batch, action: "insert" }))(source);
    const insert = dialect.statements.insertOne(batch, label, source.params);
    const isTooLarge = source.bytes > dialect.statements.mostBytes;
    if (this.#fallback && (!insert || isTooLarge)) return this.#fallback.insertOne(batch, select);
    if (!insert) throw new RangeError(`SQL cannot tell the id of a new ${model.name}`);

    const keys: Row[] = [];
    const run = async () => {
      const identity = await insert();
      return identity ? keys.push(identity) : 0;
    };
    await this.#writes.send(model, "insert", { size: 1, placeOf, statement: () => ({ label, run }) });
    await session.flush();
    return new SqlReader(this.#sql).find({ model, select, by: model.identity, keys });
  }

  /** Makes one statement of several inserts, or deletes. `combine` is the dialect's way to join them. */
  async combined(
    batches: readonly Batch[],
    combine: (inserts: string[]) => string,
    action: "insert" | "delete" = "insert",
  ): Promise<BatchStatement> {
    const inserts: { start: number; batch: Batch; sql(count: number, params: unknown[]): string }[] = [];
    let size = 0;
    for (const batch of batches) {
      const sourceOf = await sourceMaker(this.#sql, batch.model, fieldsOf(batch.where));
      const sqlFor = await this.#sqlMaker({ ...batch, action });
      const sql = (count: number, params: unknown[]) => {
        const source = sourceOf(sliceOf(batch, 0, Math.max(0, count)), params.length);
        params.push(...source.params);
        return sqlFor(source);
      };
      inserts.push({ start: size, batch, sql });
      size += batch.size;
    }
    const statement = (_: number, to: number) => {
      const params: unknown[] = [];
      return this.#sql.session.statement(combine(inserts.map(({ start, sql }) => sql(to - start, params))), params);
    };
    const placeOf = (index: number) => {
      const insert = inserts.findLast(({ start }) => start <= index);
      return insert?.batch.placeOf(index - insert.start);
    };
    return { size, statement, placeOf, indivisible: true };
  }

  async #sqlMaker({ action, model, where, set }: RowWrite): Promise<(source: KeyedSource) => string> {
    const { dialect, catalog } = this.#sql;
    const { names, statements } = dialect;
    const name = names.table(model);
    switch (action) {
      case "delete":
        return (source) => statements.delete(name, source);
      case "update":
        return (source) => {
          const assignments = set.map(
            ({ field }, i) => `${names.quote(field.column)} = ${source.values[where.length + i]}`,
          );
          return statements.update(name, source, assignments);
        };
      case "insert": {
        const into = {
          name,
          table: await catalog.table(model),
          columns: fieldsOf(set).map(await catalog.columns(model)),
        };
        return (source) => statements.insert(into, source);
      }
    }
  }
}
