import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import type { Code } from "../diagnostics/codes.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { locationIn } from "../source/locate.ts";

/** The tree of a JSON text, in which comments and trailing commas are allowed. `code` is for a syntax error. */
export function treeOf(text: string, file: string, code: Code): Node {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "this JSON is nested too deep";
    throw new Failure({ code: "limit-exceeded", message, help: "flatten it" }, { origin: { file } });
  }
  const [first] = errors;
  if (tree && !first) return tree;
  const what = first ? printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&") : "value expected";
  // No excerpt, since the line may hold a password.
  const { line, column } = locationIn(text, 1, first?.offset ?? 0, first?.offset ?? 0);
  throw new Failure(
    { code, message: `this is not JSON: ${what.toLowerCase()}`, help: "mend it; names and text take double quotes" },
    { origin: { file }, address: line, location: { line, column } },
  );
}

export function membersOf({ type, children = [] }: Node): { name: string; key: Node; value: Node }[] {
  if (type !== "object") return [];
  return children.flatMap(({ children: [key, value] = [] }) => (key && value ? { name: key.value, key, value } : []));
}

/** Nothing for a node that is no array. */
export function elementsOf({ type, children }: Node): Node[] | undefined {
  return type === "array" ? children : undefined;
}

/** A node as it is written, so that a long number keeps its digits. */
export function sourceText(text: string, { offset, length }: Node): string {
  return text.slice(offset, offset + length);
}
