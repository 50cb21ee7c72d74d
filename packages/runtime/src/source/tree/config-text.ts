// Finds rows in the text of a config, so that a mistake in one can have its line.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ts } from "ts-morph";
import { isRecord } from "../../config/expectations.ts";
import { locationIn } from "../locate.ts";
import type { WrittenRow } from "./document.ts";
import { deepestNode, type Member, membersOf, type Node, type Span, type Steps } from "./node.ts";

// A bundler cannot follow this name, so an app that calls `seed` does not take in the compiler.
const { ts: compiler }: { ts: typeof ts } = createRequire(import.meta.url)(["ts", "morph"].join("-"));

type Constants = ReadonlyMap<string, ts.Expression>;

/** Each row by its index; none unless the text spells out the very rows that the config has. */
export function rowsAsWritten(file: string, steps: Steps, rows: readonly unknown[]): Map<number, WrittenRow> {
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch {
    return new Map();
  }
  const { statements } = compiler.createSourceFile(file, text, compiler.ScriptTarget.Latest, true);
  const [root] = statements.flatMap((statement) => exportOf(statement) ?? []);
  let node = root && nodeOf(root, constantsIn(statements), 0);
  for (const step of steps) node = node && membersOf(node)?.findLast(({ name }) => name === step)?.value;
  const items = node?.kind === "list" && node.items.length === rows.length ? node.items : [];
  // Code may have sorted or changed the list after it was written.
  if (!items.every((item, index) => agrees(item, rows[index]))) return new Map();
  const locate = ({ start, end }: Span) => locationIn(text, 1, start, end);
  return new Map(items.map((item, index) => [index, { node: item, locate }]));
}

function exportOf(statement: ts.Statement): ts.Expression | undefined {
  if (compiler.isExportAssignment(statement)) return statement.expression;
  if (!compiler.isExpressionStatement(statement) || !compiler.isBinaryExpression(statement.expression))
    return undefined;
  const { left, right } = statement.expression;
  return left.getText() === "module.exports" ? right : undefined;
}

function constantsIn(statements: readonly ts.Statement[]): Constants {
  const lists = statements.filter(compiler.isVariableStatement).map(({ declarationList }) => declarationList);
  const all = lists.flatMap(({ flags, declarations }) => (flags & compiler.NodeFlags.Const ? declarations : []));
  return new Map(all.flatMap(({ name, initializer }) => (initializer ? [[name.getText(), initializer]] : [])));
}

function spanOf(syntax: ts.Node): Span {
  return { start: syntax.getStart(), end: syntax.end };
}

/** The expression that this one only wraps. */
function wrappedIn(syntax: ts.Expression): ts.Expression | undefined {
  if (compiler.isCallExpression(syntax))
    return syntax.expression.getText() === "defineSeeds" ? syntax.arguments[0] : undefined;
  const isTyped =
    compiler.isAsExpression(syntax) || compiler.isSatisfiesExpression(syntax) || compiler.isNonNullExpression(syntax);
  return isTyped || compiler.isParenthesizedExpression(syntax) ? syntax.expression : undefined;
}

/** What is worked out as the config runs is a word, into which nothing can point. */
function nodeOf(syntax: ts.Expression, constants: Constants, depth: number): Node {
  const span = spanOf(syntax);
  const opaque = { kind: "word", text: "", ...span } as const;
  const inner = (each: ts.Expression) => (depth < deepestNode ? nodeOf(each, constants, depth + 1) : opaque);
  const wrapped = wrappedIn(syntax);
  if (wrapped) return inner(wrapped);
  if (compiler.isStringLiteral(syntax)) return { kind: "text", text: syntax.text, ...span };
  if (compiler.isIdentifier(syntax)) {
    const value = constants.get(syntax.text);
    const node = value && inner(value);
    return node?.kind === "list" || node?.kind === "map" ? node : opaque;
  }
  if (compiler.isArrayLiteralExpression(syntax)) {
    const parts = syntax.elements.map((each) => {
      if (!compiler.isSpreadElement(each)) return [inner(each)];
      const spread = inner(each.expression);
      return spread.kind === "list" ? spread.items : undefined;
    });
    return parts.every((part) => part !== undefined) ? { kind: "list", items: parts.flat(), ...span } : opaque;
  }
  if (!compiler.isObjectLiteralExpression(syntax)) return opaque;
  const members = syntax.properties.flatMap((each): readonly Member[] => {
    if (compiler.isSpreadAssignment(each)) return membersOf(inner(each.expression)) ?? [];
    if (compiler.isShorthandPropertyAssignment(each))
      return [{ name: each.name.text, value: inner(each.name), ...spanOf(each) }];
    if (!compiler.isPropertyAssignment(each) || compiler.isComputedPropertyName(each.name)) return [];
    return [{ name: each.name.text, value: inner(each.initializer), ...spanOf(each.name) }];
  });
  return { kind: "map", members, ...span };
}

function agrees(node: Node, row: unknown): boolean {
  const last = new Map(membersOf(node)?.map(({ name, value }) => [name, value]));
  return [...last].every(([name, value]) => value.kind !== "text" || (isRecord(row) && row[name] === value.text));
}
