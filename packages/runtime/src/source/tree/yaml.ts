import {
  type Alias,
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { quoted } from "../../diagnostics/wording.ts";
import { tooDeep, Unreadable } from "./json-parser.ts";
import { deepestNode, type Member, type Node, type Span } from "./node.ts";
import type { WholeFormat } from "./whole-text.ts";

/** What aliases may add to a file, in characters. An empty value counts as a few too. */
const mostExpanded = 64 * 2 ** 20;
const leastSize = 16;

const coreTags = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|binary|timestamp|map|seq|merge))$/;

export const yaml: WholeFormat = { name: "YAML", mostMiB: 4, rootsIn, rowsIn };

function malformed(message: string, help: string, offset: number): Unreadable {
  return new Unreadable({ code: "malformed-file", message, help }, offset);
}

/** A file may have several documents, each a list of rows. */
function rowsIn(text: string): Node[] {
  return rootsIn(text).flatMap((node) => {
    if (node.kind !== "list") throw malformed("this is not a list of rows", 'start each row with "- "', node.start);
    return node.items;
  });
}

function rootsIn(text: string): Node[] {
  const converter = new Converter(text);
  // Under the failsafe schema every scalar is text, as it is written.
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, merge: false, prettyErrors: false });
  // YAML allows a carriage return alone as a line end, and the parser does not.
  return [...composer.compose(tokensOf(text.replace(/\r(?!\n)/g, "\n")))].flatMap(({ errors: [error], contents }) => {
    if (error) {
      // What follows a colon in the parser's words may be the file's own text.
      const what = error.message
        .replace(/(?:: | ["*&!\\]).*/s, "")
        .replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
      const help = "mend it; indent with spaces, and put text in quotes if it has a colon or starts with a sign";
      throw malformed(`this is not YAML: ${what}`, help, error.pos[0]);
    }
    const node = contents && converter.convert(contents, 0).node;
    return !node || node.kind === "null" ? [] : node;
  });
}

/** The composer recurses, so the depth is held to its limit before it gets there. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > deepestNode + 2) throw tooDeep(parser.offset);
  }
  yield* parser.end();
}

/** A node, with how large and how deep it is once its aliases are spelled out. */
interface Measured {
  readonly node: Node;
  readonly size: number;
  readonly height: number;
}

class Converter {
  readonly #anchors = new Map<string, Measured>();
  readonly #text: string;
  #expanded = 0;

  constructor(text: string) {
    this.#text = text;
  }

  convert(parsed: ParsedNode, depth: number): Measured {
    const span = { start: parsed.range[0], end: parsed.range[1] };
    if (isAlias(parsed)) return this.#alias(parsed, span, depth);
    if (parsed.tag !== undefined && !coreTags.test(parsed.tag)) {
      throw malformed(
        "this value has a tag, which Seedbed does not know",
        'if the "!" is text, put it in quotes',
        span.start,
      );
    }
    if (parsed.anchor) this.#anchors.delete(parsed.anchor);
    let measured: Measured;
    if (isMap(parsed)) measured = this.#map(parsed, span, depth + 1);
    else if (isSeq(parsed)) {
      const items = parsed.items.map((item) => this.convert(item, depth + 1));
      measured = around({ kind: "list", items: items.map(({ node }) => node), ...span }, items);
    } else measured = { node: scalarOf(parsed, span, this.#text), size: leastSize + span.end - span.start, height: 0 };
    if (parsed.anchor) this.#anchors.set(parsed.anchor, measured);
    return measured;
  }

  #alias({ source }: Alias, span: Span, depth: number): Measured {
    const measured = this.#anchors.get(source);
    if (!measured) {
      const help =
        'set its anchor further up, and outside the value that uses it; if the "*" is text, put it in quotes';
      throw malformed("this alias has no anchor", help, span.start);
    }
    if (depth + measured.height > deepestNode) throw tooDeep(span.start);
    this.#expanded += measured.size;
    if (this.#expanded > mostExpanded) {
      const message = "the aliases of this file stand for more than 64 MiB";
      throw new Unreadable({ code: "limit-exceeded", message, help: "use fewer aliases inside anchors" }, span.start);
    }
    return { ...measured, node: { ...measured.node, ...span } };
  }

  #map({ items }: YAMLMap.Parsed, span: Span, depth: number): Measured {
    const [own, merged, inner]: [Member[], Member[], Measured[]] = [[], [], []];
    for (const { key, value } of items) {
      const measuredKey = this.convert(key, depth);
      const { start, end, ...name } = measuredKey.node;
      if (name.kind === "list" || name.kind === "map")
        throw malformed("this name is no text", "put it in quotes", start);
      const measured = value
        ? this.convert(value, depth)
        : { node: { kind: "null", start: end, end } as const, size: leastSize, height: 0 };
      inner.push(measuredKey, measured);
      const text = "text" in name ? name.text : String(isScalar(key) ? key.value : "");
      if (name.kind === "word" && text === "<<") merged.push(...mergedMembers(measured.node));
      else own.push({ name: text, value: measured.node, start, end });
    }
    const names = new Set(own.map(({ name }) => name));
    const inherited = merged.filter(({ name }) => !names.has(name) && names.add(name));
    return around({ kind: "map", members: [...inherited, ...own], ...span }, inner);
  }
}

function around(node: Node, inner: readonly Measured[]): Measured {
  const size = inner.reduce((sum, each) => sum + each.size, leastSize);
  return { node, size, height: 1 + inner.reduce((most, { height }) => Math.max(most, height), 0) };
}

function mergedMembers(node: Node): Member[] {
  return (node.kind === "list" ? node.items : [node]).flatMap((each) => {
    if (each.kind === "map") return each.members;
    throw malformed(`${quoted("<<")} merges mappings, and this is none`, "give it the alias of a mapping", each.start);
  });
}

/** People put a space after the `#` of a comment, and none in `#ff0000` or `Issue #42`. */
const closeComment = /[ \t]*#[^\s#]/y;

function scalarOf({ type, tag, source }: Scalar.Parsed, span: Span, text: string): Node {
  const isText = tag === undefined ? type !== "PLAIN" : /(?:^!|:str|:binary)$/.test(tag);
  if (isText) return { kind: "text", text: source, ...span };
  closeComment.lastIndex = span.end;
  const isCut = closeComment.test(text);
  if (/^(?:~|null|Null|NULL|)$/.test(source)) return { kind: "null", isCut: isCut && source === "", ...span };
  return { kind: "word", text: source, isCut, ...span };
}
