import { fastPaths } from "../config/fast-paths.ts";
import { policyOf } from "../config/modes.ts";
import type { Config } from "../config/options.ts";
import { chooseKey } from "../dataset/keys.ts";
import { partOf } from "../dataset/part.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { bytesIn, type Spool } from "../dataset/spool.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Provider } from "../schema/data.ts";
import type { Model, Relation } from "../schema/model.ts";
import { mostDamaged, noteDamaged } from "../source/damaged.ts";
import type { Block, CodeContext, Sheet, Source } from "../source/sheet.ts";
import { batchesOf, type DecodedBlock } from "./batches.ts";
import { ColumnBuilder } from "./column-builder.ts";
import { addTallied, type Task } from "./decode.ts";
import type { DecodePool } from "./decode-pool.ts";
import { HeaderResolver, withoutLabels } from "./headers.ts";
import { withoutRepeats } from "./repeats.ts";

export interface ReadContext {
  readonly config: Config;
  readonly provider: Provider;
  readonly spool: Spool;
  readonly pool: DecodePool;
  readonly signal?: AbortSignal | undefined;
  /** Without it, functions that make rows are not called, and their rows count as unknown. */
  readonly code?: CodeContext;
  /** Hears how many rows of the source are read, and what share of it they are. */
  onRows?(source: Source, rows: number, share: number | undefined): void;
}

/** The source itself, then each of its branches. */
export async function readSource(source: Source, context: ReadContext): Promise<[ReadSource, ...ReadSource[]]> {
  const branches: Promise<ReadSource>[] = [];
  const own = await readOne(source, context, (branch) => {
    const read = readOne(branch, context);
    // It is awaited below, unless the source itself throws first.
    read.catch(() => {});
    branches.push(read);
  });
  const { complete, damaged } = own;
  const rest = await Promise.all(branches);
  return [
    own,
    ...rest.map((read) => ({ ...read, complete: read.complete && complete, damaged: [...damaged, ...read.damaged] })),
  ];
}

async function readOne(source: Source, context: ReadContext, onBranch?: (branch: Source) => void): Promise<ReadSource> {
  const findings = new Findings();
  const read = { source, findings, part: undefined, damaged: [] };
  let sheet: Sheet | undefined;
  try {
    sheet = await source.open(findings, onBranch, context.code);
  } catch (error) {
    findings.caught(error, { origin: source });
    return { ...read, complete: false };
  }
  if (!sheet) return { ...read, complete: !findings.failed };

  const { part, complete, unlessLabelled } = await readSheet(sheet, source, context, findings);
  if (!policyOf(sheet.rules).inserts) return { ...read, part, findings: new Findings(), complete };
  if (!source.branches) reportUnwritable(source.model, sheet, findings);
  const { damaged } = sheet;
  return { ...read, part, unlessLabelled, damaged, complete: complete && damaged.length < mostDamaged };
}

async function readSheet(sheet: Sheet, source: Source, context: ReadContext, findings: Findings) {
  const { model } = source;
  const { origin, rules, headerAddress } = sheet;
  const resolver = new HeaderResolver(model, rules, context.config, findings);
  const builders: ColumnBuilder[] = [];
  const blocks: DecodedBlock[] = [];
  const unlessLabelled = new Map<Model, Findings>();
  let resolved = 0;
  let rows = 0;

  function heldFor({ related }: Relation): Findings {
    const held = unlessLabelled.get(related) ?? new Findings();
    unlessLabelled.set(related, held);
    return held;
  }

  function resolveNewHeaders(): void {
    for (const header of sheet.headers.slice(resolved)) {
      resolved++;
      const place = header.place ?? { origin, address: headerAddress, cell: header.cell };
      const head = resolver.resolve(header, place);
      if (!head) continue;
      const problem = withoutLabels(head);
      if (problem && head.relation) heldFor(head.relation).add(problem, place);
      const builder = new ColumnBuilder(head, header, sheet, model, context.spool);
      for (const { addresses } of blocks) builder.add(addresses);
      builders.push(builder);
    }
  }

  async function* tasks(): AsyncGenerator<Task> {
    const { batchRows } = fastPaths();
    for await (const whole of sheet.blocks) {
      context.signal?.throwIfAborted();
      resolveNewHeaders();
      for (const block of cut(whole, batchRows)) {
        yield { block, columns: builders.map((builder) => builder.decoding("texts" in block)) };
      }
    }
  }

  let complete = true;
  resolveNewHeaders();
  try {
    for await (const { addresses, columns, problems, damaged } of context.pool.run(tasks())) {
      addTallied(findings, origin, problems);
      for (const [i, { unlessLabels }] of columns.entries()) {
        const relation = builders[i]?.head.relation;
        if (relation && unlessLabels.length > 0) addTallied(heldFor(relation), origin, unlessLabels);
      }
      for (const text of damaged) noteDamaged(sheet.damaged, text);
      if (addresses.length === 0) continue;
      for (const [i, builder] of builders.entries()) builder.add(addresses, columns[i]);
      blocks.push({ addresses, bytes: columns.reduce((total, { packed }) => total + bytesIn(packed), 0) });
      rows += addresses.length;
      context.onRows?.(source, rows, sheet.progress && sheet.progress.done / sheet.progress.total);
    }
  } catch (error) {
    findings.caught(error, { origin });
    complete = false;
  }

  const addresses = ([] as number[]).concat(...blocks.map((block) => block.addresses));
  const batches = batchesOf(blocks, context.provider);
  const columns = builders.map((builder) => builder.finish(addresses, batches, findings));
  const key = chooseKey(model, rules, columns);
  const part = partOf({
    model,
    rules,
    origin,
    headerAddress,
    addresses,
    batches: batches.map((batch) => batch.rows),
    columns,
    key,
    suspected: resolver.suspected,
  });
  // A map that emits nothing has no columns to be judged by.
  return {
    part: sheet.headers.length > 0 || rows > 0 ? withoutRepeats(part, context.spool, findings) : undefined,
    complete,
    unlessLabelled,
  };
}

/** Cuts a block into blocks of at most `size` rows. */
function cut(block: Block, size: number): Block[] {
  const { length } = "texts" in block ? block.texts : block.rows;
  if (length <= size) return [block];
  return Array.from({ length: Math.ceil(length / size) }, (_, index) => {
    const slice = <T>(all: readonly T[]) => all.slice(index * size, (index + 1) * size);
    if ("rows" in block) return { rows: slice(block.rows) };
    return { layout: block.layout, texts: slice(block.texts), addresses: slice(block.addresses) };
  });
}

function reportUnwritable(model: Model, { origin, headerAddress }: Sheet, findings: Findings): void {
  const { name, unsettable = [], view } = model;
  if (!view && unsettable.length === 0) return;
  const message = view
    ? `${name} is a view`
    : `no row can be inserted into ${name}, because Prisma Client cannot set its required ${listed(unsettable)}`;
  const help = view
    ? "seed the tables behind it"
    : "take @ignore off such a field, make it optional, or give it a default: dbgenerated() if a trigger fills it";
  findings.add({ code: "unwritable-model", message, help }, { origin, address: headerAddress });
}
