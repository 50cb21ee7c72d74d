import type { Config } from "../config/options.ts";
import { chooseKey } from "../dataset/keys.ts";
import { partOf } from "../dataset/part.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import type { Spool } from "../dataset/spool.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Model } from "../schema/model.ts";
import { mostDamaged, noteDamaged } from "../source/damaged.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { HeaderResolver } from "./bind.ts";
import { ColumnBuilder } from "./column-builder.ts";
import type { Task } from "./decode.ts";
import type { DecodePool } from "./decode-pool.ts";
import { withoutRepeats } from "./repeats.ts";

export interface ReadContext {
  readonly config: Config;
  readonly spool: Spool;
  readonly pool: DecodePool;
  readonly signal?: AbortSignal | undefined;
  /** Hears how many rows of the source are read, and what share of it they are. */
  onRows?(source: Source, rows: number, share: number | undefined): void;
}

export async function readSource(source: Source, reader: ReadContext): Promise<ReadSource> {
  const findings = new Findings();
  const read = { source, findings, part: undefined, damaged: [] };
  let sheet: Sheet | undefined;
  try {
    sheet = await source.open(findings);
  } catch (error) {
    findings.caught(error, { origin: source });
  }
  if (!sheet) return { ...read, complete: !findings.failed };

  const { part, complete } = await readSheet(sheet, source, reader, findings);
  if (sheet.rules.mode === "ignore") return { ...read, part, findings: new Findings(), complete };
  reportUnwritable(source.model, sheet, findings);
  return { ...read, part, damaged: sheet.damaged, complete: complete && sheet.damaged.length < mostDamaged };
}

async function readSheet(sheet: Sheet, source: Source, reader: ReadContext, findings: Findings) {
  const { model } = source;
  const { origin, rules, headerAddress: headerLine } = sheet;
  const binder = new HeaderResolver(model, rules, reader.config, findings);
  const builders: ColumnBuilder[] = [];
  const batches: (readonly number[])[] = [];
  let bound = 0;
  let rows = 0;

  function bindNewHeaders(): void {
    for (; bound < sheet.headers.length; bound++) {
      const header = sheet.headers[bound]!;
      const binding = binder.bind(header, { origin, address: headerLine, cell: header.cell });
      if (!binding) continue;
      const builder = new ColumnBuilder(binding, bound, sheet, model, reader.spool);
      for (const lines of batches) builder.add(lines);
      builders.push(builder);
    }
  }

  async function* tasks(): AsyncGenerator<Task> {
    for await (const block of sheet.blocks) {
      reader.signal?.throwIfAborted();
      bindNewHeaders();
      yield { block, columns: builders.map((builder) => builder.decoding("texts" in block)) };
    }
  }

  let complete = true;
  bindNewHeaders();
  try {
    for await (const { addresses: lines, columns, problems, damaged } of reader.pool.run(tasks())) {
      for (const { first, count } of problems) {
        for (const { problem, position } of first) findings.add(problem, { origin, ...position });
        findings.addUnlisted(first[0]!.problem.code, { origin, ...first[0]!.position }, count - first.length);
      }
      for (const text of damaged) noteDamaged(sheet.damaged, text);
      if (lines.length === 0) continue;
      for (const [i, builder] of builders.entries()) builder.add(lines, columns[i]);
      batches.push(lines);
      rows += lines.length;
      reader.onRows?.(source, rows, sheet.progress && sheet.progress.done / sheet.progress.total);
    }
  } catch (error) {
    findings.caught(error, { origin });
    complete = false;
  }

  const lines = ([] as number[]).concat(...batches);
  const columns = builders.map((builder) => builder.finish(lines, findings));
  const key = chooseKey(model, rules, columns);
  const sizes = batches.map(({ length }) => length);
  const part = partOf({
    model,
    rules,
    origin,
    headerLine,
    addresses: lines,
    batches: sizes,
    columns,
    key,
    suspected: binder.suspected,
  });
  // A map that emits nothing, or an empty list of rows, has no columns to be judged by.
  return { part: sheet.headers.length > 0 ? withoutRepeats(part, reader.spool, findings) : undefined, complete };
}

function reportUnwritable(model: Model, { origin, headerAddress: headerLine }: Sheet, findings: Findings): void {
  const { name, unsettable = [], view } = model;
  if (!view && unsettable.length === 0) return;
  const message = view
    ? `${name} is a view`
    : `no row can be inserted into ${name}, because Prisma Client cannot set its required ${listed(unsettable)}`;
  const help = view
    ? "seed the tables behind it"
    : "make each Unsupported or @ignore field optional, or give it a default";
  findings.add({ code: "unwritable-model", message, help }, { origin, address: headerLine });
}
