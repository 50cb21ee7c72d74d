import { PassThrough } from "node:stream";
import type { Config } from "../../config/options.ts";
import type { Nesting, Rules } from "../../config/rules.ts";
import type { Origin } from "../../diagnostics/diagnostic.ts";
import { type Field, foreignKeys, labelField, type Model, type Relation } from "../../schema/model.ts";
import { markSecrets } from "../secrets.ts";
import { type Header, omitted, type RawCell, type Sheet, type SheetRow, sizeOf } from "../sheet.ts";
import type { Document } from "./document.ts";
import type { Places } from "./places.ts";
import type { Entry, Slot, Slots } from "./slots.ts";

/** How a nested row is to be treated. */
export interface Role {
  readonly nesting?: Nesting | undefined;
  /** What it is matched on. */
  readonly key?: readonly Field[] | undefined;
}

/** Hears of each sheet before its first block. */
export type OnSheet = (sheet: Sheet, model: Model, nested: boolean) => void;

/** A block is full with this many rows, or with cells of this size. */
export const fullBlock = { rows: 4000, bytes: 2 ** 19 };

/** How a row names the rows of each relation that it mentions. */
type Ways = Map<Relation, string>;

/** A sheet that is still being filled. */
class OpenSheet {
  readonly headers: (Header & { aliases: string[] })[] = [];
  readonly blocks = new PassThrough({ objectMode: true });
  readonly ways: Ways = new Map();
  readonly columns = new Map<string, number>();
  readonly names: Origin;
  rows: SheetRow[] = [];
  bytes = 0;

  constructor(places: Places) {
    this.names = places.originOf(this.headers, true);
  }

  flush(): void {
    if (this.rows.length > 0) this.blocks.write({ rows: this.rows });
    this.rows = [];
    this.bytes = 0;
  }
}

/** Where the cells of a row with these slots go. */
interface Layout {
  readonly slots: readonly Slot[];
  readonly sheet: OpenSheet;
  readonly cells: readonly number[];
  readonly width: number;
}

/** The sheets of one model's rows with one role, and the layouts of the last few kinds of row. */
interface Group {
  readonly sheets: OpenSheet[];
  recent: Layout[];
}

/**
 * Sorts a document's rows into sheets. The columns of one sheet make one reference for each relation, so a row that
 * names a relation's row by other fields than the rows before it, or that has another role, starts another sheet.
 */
export class Sheets {
  /** Blocks have been handed on since this was last cleared. */
  hasFlushed = false;
  readonly #context: { document: Document; places: Places; config: Config; onSheet: OnSheet };
  readonly #groups = new Map<Slots, Map<string, Group>>();

  constructor(document: Document, places: Places, config: Config, onSheet: OnSheet) {
    this.#context = { document, places, config, onSheet };
  }

  /** `role` is for a nested row. */
  add(slots: Slots, entries: readonly Entry[], address: number, role?: Role): void {
    const group = this.#groupOf(slots, role);
    let layout = group.recent.find((each) => fits(each, entries));
    if (!layout) {
      layout = this.#layOut(group.sheets, slots, entries, address, role);
      group.recent = [layout, ...group.recent.slice(0, 15)];
    }
    const { sheet, cells: indexes, width } = layout;
    const cells: RawCell[] = new Array(width).fill(omitted);
    for (let i = 0; i < entries.length; i++) {
      const { cell } = entries[i]!;
      cells[indexes[i]!] = cell;
      sheet.bytes += sizeOf(cell);
    }
    if (sheet.rows.push({ address, cells }) < fullBlock.rows && sheet.bytes < fullBlock.bytes) return;
    sheet.flush();
    this.hasFlushed = true;
  }

  close(): void {
    for (const { sheets } of [...this.#groups.values()].flatMap((byRole) => [...byRole.values()])) {
      for (const sheet of sheets) {
        sheet.flush();
        sheet.blocks.end();
      }
    }
  }

  #groupOf(slots: Slots, role: Role | undefined) {
    const { nesting, key = [] } = role ?? {};
    const owner = nesting?.kind === "keyless" ? nesting.owner.name : "";
    const name = role ? `${nesting?.kind} ${owner} ${key.map(({ position }) => position)}` : "";
    const known = this.#groups.get(slots)?.get(name);
    if (known) return known;
    const group: Group = { sheets: [], recent: [] };
    this.#groups.set(slots, (this.#groups.get(slots) ?? new Map()).set(name, group));
    return group;
  }

  #layOut(sheets: OpenSheet[], slots: Slots, entries: readonly Entry[], address: number, role?: Role): Layout {
    const { document, places, config, onSheet } = this.#context;
    const { model } = slots;
    const ways = slots.flat ? [] : [...waysOf(entries, model)];
    const known = sheets.find((each) => ways.every(([relation, way]) => (each.ways.get(relation) ?? way) === way));
    const sheet = known ?? new OpenSheet(places);
    for (const [relation, way] of ways) sheet.ways.set(relation, way);

    const rules = rulesOf(slots.rules, role);
    const cells = entries.map(({ slot }) => columnOf(sheet, slot, address, { model, rules, config }));
    if (!known) {
      sheets.push(sheet);
      const { headers, blocks } = sheet;
      const [origin, { progress }] = [places.originOf(headers, false), document];
      onSheet({ origin, rules, headers, headerAddress: address, blocks, damaged: [], progress }, model, !!role);
    }
    return { slots: entries.map(({ slot }) => slot), sheet, cells, width: Math.max(-1, ...cells) + 1 };
  }
}

function fits({ slots }: Layout, entries: readonly Entry[]): boolean {
  if (slots.length !== entries.length) return false;
  for (let i = 0; i < slots.length; i++) if (slots[i] !== entries[i]!.slot) return false;
  return true;
}

function waysOf(entries: readonly Entry[], model: Model): Ways {
  const ways: Ways = new Map();
  const slots = entries.map(({ slot }) => slot);
  for (const relation of new Set([...foreignKeys(model), ...slots.flatMap((slot) => slot.relation ?? [])])) {
    const isPart = (slot: Slot) =>
      slot.relation ? slot.relation === relation : !!slot.field && relation.fields.includes(slot.field);
    const paths = slots.filter(isPart).map(({ path }) => path);
    if (paths.length > 0) ways.set(relation, paths.sort().join());
  }
  return ways;
}

function columnOf(sheet: OpenSheet, slot: Slot, address: number, context: Parameters<typeof markSecrets>[1]): number {
  const { name, path, field, relation } = slot;
  const cell = sheet.columns.get(path) ?? sheet.headers.length;
  const known = sheet.headers[cell];
  if (known) {
    if (known.name !== name && !known.aliases.includes(name)) known.aliases.push(name);
    return cell;
  }
  const head = field && { path, field, relation };
  const header = { name, cell, head, place: { origin: sheet.names, address, cell } };
  sheet.columns.set(path, cell);
  sheet.headers.push({ ...header, secret: markSecrets([header], context)[0]?.secret, aliases: [] });
  return cell;
}

function rulesOf(rules: Rules, { nesting, key }: Role = {}): Rules {
  if (!nesting) return rules;
  if (nesting.kind === "keyless") return { ...rules, nesting };
  const onRepeat = nesting.kind === "fallback" ? () => "drop" as const : undefined;
  return { ...rules, nesting, key: key?.includes(labelField) ? undefined : key?.map(({ name }) => name), onRepeat };
}
