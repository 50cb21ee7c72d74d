// Finds rows in the text of a config, so that a mistake in one can have its line.
import { readFileSync } from "node:fs";
import { parse } from "@babel/parser";
import { isRecord } from "../../config/expectations.ts";
import { locationIn } from "../locate.ts";
import type { WrittenRow } from "./document.ts";
import { deepestNode, type Member, membersOf, type Node, type Span, type Steps } from "./node.ts";

type Statement = ReturnType<typeof parse>["program"]["body"][number];
type Syntax = Extract<Statement, { type: "ExpressionStatement" }>["expression"];
type Constants = ReadonlyMap<string, Syntax>;

/** Each row by its index; none unless the text spells out the very rows that the config has. */
export function rowsAsWritten(file: string, steps: Steps, rows: readonly unknown[]): Map<number, WrittenRow> {
  let text: string;
  let statements: Statement[];
  try {
    text = readFileSync(file, "utf8");
    statements = parse(text, { sourceType: "unambiguous", plugins: ["typescript"], errorRecovery: true }).program.body;
  } catch {
    return new Map();
  }
  const root = statements.flatMap((statement) => exportOf(statement) ?? [])[0];
  let node = root && nodeOf(root, constantsIn(statements), 0);
  for (const step of steps) node = node && membersOf(node)?.findLast(({ name }) => name === step)?.value;
  const items = node?.kind === "list" && node.items.length === rows.length ? node.items : [];
  // Code may have sorted or changed the list after it was written.
  if (!items.every((item, index) => agrees(item, rows[index]))) return new Map();
  const locate = ({ start, end }: Span) => locationIn(text, 1, start, end);
  return new Map(items.map((item, index) => [index, { node: item, locate }]));
}

function exportOf(statement: Statement): Syntax | undefined {
  if (statement.type === "ExportDefaultDeclaration") {
    const { declaration } = statement;
    const isDeclared = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
    return isDeclared || declaration.type === "TSDeclareFunction" ? undefined : declaration;
  }
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") return;
  const { left, right } = statement.expression;
  return left.type === "MemberExpression" && "name" in left.object && left.object.name === "module" ? right : undefined;
}

function constantsIn(statements: readonly Statement[]): Constants {
  const declared = statements.map((each) => (each.type === "ExportNamedDeclaration" ? each.declaration : each));
  const all = declared.flatMap((each) =>
    each?.type === "VariableDeclaration" && each.kind === "const" ? each.declarations : [],
  );
  return new Map(all.flatMap(({ id, init }) => (id.type === "Identifier" && init ? [[id.name, init]] : [])));
}

/** What is worked out as the config runs is a word, into which nothing can point. */
function nodeOf(syntax: Syntax, constants: Constants, depth: number): Node {
  const span = { start: syntax.start ?? 0, end: syntax.end ?? 0 };
  const opaque = { kind: "word", text: "", ...span } as const;
  const inner = (each: Syntax) => (depth < deepestNode ? nodeOf(each, constants, depth + 1) : opaque);
  switch (syntax.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
      return inner(syntax.expression);
    case "Identifier": {
      const value = constants.get(syntax.name);
      const node = value && inner(value);
      return node?.kind === "list" || node?.kind === "map" ? node : opaque;
    }
    case "CallExpression": {
      const [first] = syntax.arguments;
      const defines = syntax.callee.type === "Identifier" && syntax.callee.name === "defineSeeds";
      return defines && first && first.type !== "SpreadElement" && first.type !== "ArgumentPlaceholder"
        ? inner(first)
        : opaque;
    }
    case "StringLiteral":
      return { kind: "text", text: syntax.value, ...span };
    case "ArrayExpression": {
      const parts = syntax.elements.map((each) => {
        if (each?.type !== "SpreadElement") return [each ? inner(each) : opaque];
        const spread = inner(each.argument);
        return spread.kind === "list" ? spread.items : undefined;
      });
      return parts.every((part) => part !== undefined) ? { kind: "list", items: parts.flat(), ...span } : opaque;
    }
    case "ObjectExpression": {
      const members = syntax.properties.flatMap((each): readonly Member[] => {
        if (each.type === "SpreadElement") return membersOf(inner(each.argument)) ?? [];
        if (each.type !== "ObjectProperty" || each.computed) return [];
        const { key, value } = each;
        const name = key.type === "Identifier" ? key.name : "value" in key && String(key.value);
        const isPattern = value.type === "RestElement" || value.type.endsWith("Pattern");
        if (name === false || isPattern) return [];
        return [{ name, value: inner(value as Syntax), start: key.start ?? 0, end: key.end ?? 0 }];
      });
      return { kind: "map", members, ...span };
    }
    default:
      return opaque;
  }
}

function agrees(node: Node, row: unknown): boolean {
  const last = new Map(membersOf(node)?.map(({ name, value }) => [name, value]));
  return [...last].every(([name, value]) => value.kind !== "text" || (isRecord(row) && row[name] === value.text));
}
