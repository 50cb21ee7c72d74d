import type { Enclosures, Location, Origin, Place, Position } from "../../diagnostics/diagnostic.ts";
import { loosely } from "../../schema/names.ts";
import { soundsSecret } from "../../schema/secret.ts";
import type { Header } from "../sheet.ts";
import type { Document, WrittenRow } from "./document.ts";
import { type Member, membersOf, type Node, type Span, type Steps } from "./node.ts";

/** Something inside a row, which has an address below 0. */
interface Inner {
  readonly owner: number;
  readonly steps: Steps;
  readonly start: number | undefined;
}

/** What a position points at in a row. */
interface Aim {
  readonly header: Header;
  /** The member's name, and not its value. */
  readonly name: boolean;
}

/** A node, and the member whose value it is or lies in. */
interface Found {
  readonly node: Node;
  readonly member?: Member | undefined;
}

let documents = 0;

/** Gives addresses to a document's nested rows, and finds any of its rows and values again. */
export class Places implements Enclosures {
  readonly id = documents++;
  readonly #document: Document;
  readonly #guarded: boolean;
  readonly #inner: Inner[] = [];
  /** Most nested rows are reached by the same few steps. */
  readonly #ways = new Map<string, Steps>();
  readonly #origin: Origin;

  /** In a `guarded` document, anything beside the value at fault may be a secret. */
  constructor(document: Document, guarded: boolean) {
    this.#document = document;
    this.#guarded = guarded;
    this.#origin = this.originOf([], false);
  }

  add(owner: number, steps: Steps, node?: Node): number {
    const way = steps.join("\0");
    const known = this.#ways.get(way) ?? steps;
    this.#ways.set(way, known);
    return -this.#inner.push({ owner, steps: known, start: node?.start });
  }

  ownerOf(address: number): number | undefined {
    return this.#inner[-address - 1]?.owner;
  }

  /** The place of a row, or of something in it. */
  at(address: number, steps: Steps = []): Place {
    return { origin: this.#origin, address: steps.length > 0 ? this.add(address, steps) : address };
  }

  /** The origin of a sheet with these headers. With `name`, a cell's place is that of its member's name. */
  originOf(headers: readonly Header[], name: boolean): Origin {
    const { file, label, lineAt } = this.#document;
    const aimOf = (cell: number | undefined) => {
      const header = cell === undefined ? undefined : headers[cell];
      return header && { header, name };
    };
    return {
      file,
      enclosures: this,
      label: label && ((address) => this.#label(address)),
      lineOf: lineAt && ((address) => lineAt(this.#wayTo(address).top, this.#inner[-address - 1]?.start)),
      locate: (positions) => this.#locate(positions, aimOf),
    };
  }

  #wayTo(address: number): { top: number; steps: Steps } {
    const inner = this.#inner[-address - 1];
    if (!inner) return { top: address, steps: [] };
    const { top, steps } = this.#wayTo(inner.owner);
    return { top, steps: [...steps, ...inner.steps] };
  }

  #label(address: number, last: Steps = []): string {
    const { top, steps } = this.#wayTo(address);
    const spelled = [...steps, ...last].map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    return `${this.#document.label?.(top)}${spelled.join("")}`;
  }

  async #locate(positions: readonly Position[], aimOf: (cell: number | undefined) => Aim | undefined) {
    const { label, lineAt } = this.#document;
    const written = await this.#document.written(new Set(positions.map(({ address }) => this.#wayTo(address).top)));
    return positions.map(({ address, cell }): Location => {
      const { top, steps } = this.#wayTo(address);
      const [row, aim] = [written.get(top), aimOf(cell)];
      const location = row ? this.#pointInto(row, steps, aim) : { line: lineAt?.(top) };
      const last = aim ? [aim.header.head?.relation?.name ?? aim.header.name] : [];
      return label ? { ...location, label: this.#label(address, last) } : location;
    });
  }

  #pointInto(row: WrittenRow, steps: Steps, aim: Aim | undefined): Location {
    const inner = follow(row.node, steps);
    const cell = aim && cellIn(inner.node, aim.header);
    const { node, member } = cell ?? inner;
    const isName = !!cell?.member && aim?.name === true;
    const span: Span = isName && member ? member : node;
    const location = row.locate(span);
    const { excerpt } = location;
    if (!excerpt || !(this.#guarded || soundsSecret(excerpt.before + excerpt.cell + excerpt.after))) return location;

    const lead =
      member && !isName
        ? (/^(?:"[^"]*"|'[^']*'|[\w.]+)\s*:\s*$/.exec(tail(excerpt.before, span, member))?.[0] ?? "")
        : "";
    const rest = excerpt.before.slice(0, excerpt.before.length - lead.length);
    const before = (/^[\s\-[{]*$/.test(rest) ? rest : "… ") + lead;
    if (isName) return { ...location, excerpt: { before, cell: excerpt.cell, after: "" } };
    const isScalar = node.kind === "text" || node.kind === "word" || node.kind === "null";
    const isShown = isScalar && !!cell && !aim?.header.secret;
    const hidden = isScalar ? "*".repeat(excerpt.cell.length) : excerpt.cell.slice(0, 1);
    return { ...location, excerpt: { before, cell: isShown ? excerpt.cell : hidden, after: "" } };
  }
}

/** The end of `before` from the member's name on; nothing if that is on another line. */
function tail(before: string, span: Span, member: Member): string {
  const length = span.start - member.start;
  return length > 0 && length <= before.length ? before.slice(-length) : "";
}

/** Goes as far as the text shows the way. */
function follow(start: Node, steps: Steps): Found {
  let found: Found = { node: start };
  for (const step of steps) {
    const { node } = found;
    const member = typeof step === "string" ? membersOf(node)?.findLast(({ name }) => name === step) : undefined;
    const next = typeof step === "number" && node.kind === "list" ? node.items[step] : member?.value;
    if (!next) break;
    found = { node: next, member };
  }
  return found;
}

/** The value that a column's cell came from. For a reference, that may lie in a `connect` or a `where`. */
function cellIn(row: Node, { name, head, aliases = [] }: Header): Found | undefined {
  const names = [name, ...aliases, ...(head?.relation ? [head.relation.name] : [])];
  const members = membersOf(row) ?? [];
  const member = names.flatMap((each) => members.find((one) => loosely(one.name) === loosely(each)) ?? [])[0];
  if (!member) return undefined;
  const inside = head?.relation && !head.relation.links ? leafNamed(member.value, head.field.name) : undefined;
  return inside ?? { node: member.value, member };
}

function leafNamed(node: Node, name: string): Found | undefined {
  const members = membersOf(node) ?? [];
  const member = members.find((each) => each.name === name);
  if (member) return { node: member.value, member };
  return members.flatMap(({ value }) => leafNamed(value, name) ?? [])[0];
}
