// Runs `map` on a document's top rows. That comes before nested rows are taken apart, so `map` can pass those on.
import type { Config } from "../../config/options.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import type { Model } from "../../schema/model.ts";
import { noteDamaged } from "../damaged.ts";
import { emittedBy, type MapRow, type NamedCells, threw } from "../functions.ts";
import { markSecrets } from "../secrets.ts";
import { type CodeContext, omitted, type RawCell, sizeOf, textOf } from "../sheet.ts";
import { ownCellOf } from "./cells.ts";
import type { Document, TopRow } from "./document.ts";
import { isCompound, type Member, type Node, rowMembers, valueNode } from "./node.ts";
import type { Places } from "./places.ts";
import { fullBlock } from "./sheets.ts";
import { Slots } from "./slots.ts";
import { givenTwice } from "./unnest.ts";

interface MapContext extends Pick<CodeContext, "environment"> {
  readonly map: MapRow;
  readonly model: Model;
  readonly config: Config;
  readonly places: Places;
  readonly findings: Findings;
}

/** A row that waits for `map`. */
interface Waiting extends TopRow {
  readonly cells: NamedCells;
  /** Its objects and lists, by the text that `map` sees of them. */
  readonly compounds: ReadonlyMap<string, Node>;
}

export async function* mappedRows(document: Document, context: MapContext): AsyncGenerator<Iterable<TopRow>> {
  const { map, model, config, places, environment, findings } = context;
  const slots = new Slots(model, config);
  const { rules } = slots;
  // As in a CSV file, `map` gets a blank for a name that only other rows have. So the rows wait a block at a time.
  const blanks: NamedCells = new Map();

  function read(row: TopRow, members: readonly Member[]): Waiting {
    const [cells, compounds] = [new Map<string, RawCell>(), new Map<string, Node>()];
    for (const member of members) {
      const { name, value } = member;
      if (cells.has(name)) findings.add(givenTwice(member), places.at(row.address, [name]));
      const written = ownCellOf(value, slots.named(name));
      const cell = environment?.read(written, name) ?? written;
      cells.set(name, cell);
      blanks.set(name, omitted);
      if (isCompound(value)) compounds.set(textOf(cell), value);
    }
    return { ...row, cells, compounds };
  }

  /** Under a relation's name, an object or a list is nested rows again, whether it was passed on or is new. */
  function nodeFor(name: string, cell: RawCell, { compounds }: Waiting): Node {
    const asCell = { kind: "cell", cell, start: 0, end: 0 } as const;
    if (!slots.named(name).nests) return asCell;
    const made = typeof cell === "object" && cell?.is === "typed" ? valueNode(cell.value) : undefined;
    return cell === null ? valueNode(null) : (compounds.get(textOf(cell)) ?? made ?? asCell);
  }

  async function emitted(row: Waiting): Promise<TopRow[]> {
    const { node, address } = row;
    const cells = new Map([...blanks, ...row.cells]);
    const placeOf = (name?: string) => places.at(address, name === undefined ? [] : [name]);
    const all = await emittedBy(map, cells, { model, rules, findings, placeOf }).catch((error) => {
      const names = [...cells.keys()].map((name) => ({ name, cell: undefined }));
      findings.add(threw("map", error, markSecrets(names, { model, rules, config }), [...cells.values()]), placeOf());
    });
    if (!all) noteDamaged(document.damaged, [...cells.values()].map(textOf).join(" "));
    return (all ?? []).map((each, index) => {
      const given = [...each].filter(([, cell]) => cell !== omitted);
      const members = given.map(([name, cell]) => ({ name, value: nodeFor(name, cell, row), start: 0, end: 0 }));
      // Nested rows find the row that encloses them by its address, so no two such rows may share one.
      const isApart = index > 0 && members.some(({ value }) => isCompound(value));
      return { node: { ...node, kind: "map", members }, address: isApart ? places.add(address, [], node) : address };
    });
  }

  const waiting: Waiting[] = [];
  let bytes = 0;
  async function* flush(): AsyncGenerator<TopRow[]> {
    bytes = 0;
    for (const row of waiting.splice(0)) yield await emitted(row);
  }
  for await (const rows of document.rows) {
    for (const row of rows) {
      const members = rowMembers(row.node);
      if (!members) {
        // The reader of the rows says what is wrong with this one.
        yield [row];
        continue;
      }
      const next = read(row, members);
      for (const cell of next.cells.values()) bytes += sizeOf(cell);
      if (waiting.push(next) >= fullBlock.rows || bytes >= fullBlock.bytes) yield* flush();
    }
  }
  yield* flush();
}
