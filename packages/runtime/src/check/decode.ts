import { broken, type Cell } from "../dataset/cell.ts";
import { type Packed, packed } from "../dataset/spool.ts";
import type { Origin, Position, Problem } from "../diagnostics/diagnostic.ts";
import { type Findings, listedPerGroup } from "../diagnostics/findings.ts";
import { noteDamaged } from "../source/damaged.ts";
import { type Block, omitted, type SheetRow } from "../source/sheet.ts";
import { splitBlock } from "../source/split.ts";
import { type Convention, Objection, Undecided } from "../values/codec.ts";

import { asLabels, type Decoding, decoderFor } from "./decode-cell.ts";

export interface Task {
  readonly block: Block;
  readonly columns: readonly Decoding[];
}

export interface DecodedColumn {
  readonly packed: Packed;
  /** The address of the first row that proves each convention. */
  readonly proofs: readonly (readonly [Convention, number])[];
  readonly hasUndecided: boolean;
  readonly hasGaps: boolean;
  readonly hasNulls: boolean;
  /** The problems of the cells that are no keys, and were taken for labels. */
  readonly unlessLabels: readonly Tallied[];
}

export interface Decoded {
  readonly addresses: readonly number[];
  readonly columns: readonly DecodedColumn[];
  readonly problems: readonly Tallied[];
  readonly damaged: readonly string[];
}

/** The first problems of one kind in one column, and how many there are in all. */
interface Tallied {
  readonly first: { problem: Problem; position: Position }[];
  count: number;
}

function tallyIn(tallies: Map<string, Tallied>, problem: Problem, position: Position): void {
  const key = `${problem.code} ${position.cell}`;
  const tally = tallies.get(key) ?? { first: [], count: 0 };
  tallies.set(key, tally);
  if (tally.count++ < listedPerGroup) tally.first.push({ problem, position });
}

export function addTallied(findings: Findings, origin: Origin, problems: readonly Tallied[]): void {
  for (const { first, count } of problems) {
    for (const { problem, position } of first) findings.add(problem, { origin, ...position });
    const [sample] = first;
    if (sample) findings.addUnlisted(sample.problem.code, { origin, ...sample.position }, count - first.length);
  }
}

export function decodeBlock({ block, columns }: Task): Decoded {
  const tallies = new Map<string, Tallied>();
  const damaged: string[] = [];
  const report = (problem: Problem, position: Position) => tallyIn(tallies, problem, position);
  const rows = splitBlock(block, (problem, position, text) => {
    report(problem, position);
    noteDamaged(damaged, text);
  });
  const decoded = columns.map((decoding) => decodeColumn(rows, decoding, report));
  return { addresses: rows.map(({ address }) => address), columns: decoded, problems: [...tallies.values()], damaged };
}

function decodeColumn(
  rows: readonly SheetRow[],
  decoding: Decoding,
  report: (problem: Problem, position: Position) => void,
): DecodedColumn {
  const reading = { ...decoding.reading };
  const decode = decoderFor(decoding, reading);
  const proofs = new Map<Convention, number>();
  const unlessLabels = new Map<string, Tallied>();
  const column = { hasUndecided: false, hasGaps: false, hasNulls: false };
  const values = rows.map(({ address, cells }): Cell => {
    const raw = cells[decoding.index];
    if (raw === undefined) {
      column.hasGaps = true;
      return omitted;
    }
    const result = decode(raw);
    if (reading.proof !== undefined) {
      if (!proofs.has(reading.proof)) proofs.set(reading.proof, address);
      reading.convention ??= reading.proof;
      reading.proof = undefined;
    }
    if (typeof result !== "object") return result;
    if (result instanceof Undecided) {
      column.hasUndecided = true;
      return { is: "undecided", raw };
    }
    if (result instanceof Objection) {
      const labels = decoding.takesLabels && result.value === undefined && asLabels(raw, decoding.field, reading);
      if (labels) {
        tallyIn(unlessLabels, result.problem, { address, cell: decoding.cell });
        return labels;
      }
      report(result.problem, { address, cell: decoding.cell });
      column.hasNulls ||= result.value === null;
      return result.value === undefined ? broken : result.value;
    }
    if (result === null) column.hasNulls = true;
    else column.hasGaps = true;
    return result;
  });
  return { ...column, packed: packed(values), proofs: [...proofs], unlessLabels: [...unlessLabels.values()] };
}
