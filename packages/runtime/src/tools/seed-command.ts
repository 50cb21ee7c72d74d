import { parse } from "@babel/parser";

export const seedCommand = "seedbed apply";

/** What became of a file that should name the seed command. */
export type SeedEdit =
  | { readonly is: "edited"; readonly text: string }
  /** `command` is the source text of the one that is there. */
  | { readonly is: "taken"; readonly command: string }
  /** The config is put together in a way that only running it would show. */
  | { readonly is: "unclear" };

type Program = ReturnType<typeof parse>["program"];
type Expression = Extract<Program["body"][number], { type: "ExpressionStatement" }>["expression"];
type ObjectLiteral = Extract<Expression, { type: "ObjectExpression" }>;
type Member = ObjectLiteral["properties"][number];
type Node = Expression | Extract<Member, { type: "ObjectProperty" }>["value" | "key"] | Program["body"][number];

/** Adds `migrations.seed` to the text of a Prisma config, and changes nothing else. Throws for a syntax error. */
export function addSeedCommand(text: string): SeedEdit {
  const { program } = parse(text, { sourceType: "unambiguous", plugins: ["typescript"] });
  const config = objectOf(exportedBy(program, text), program);
  const migrations = config && memberOf(config, "migrations");
  if (!config || migrations === "unclear") return { is: "unclear" };

  const quote = /\bfrom\s*(["'])|:\s*(["'])/.exec(text)?.[0].at(-1) ?? '"';
  const seed = `seed: ${quote}${seedCommand}${quote}`;
  if (!migrations) return { is: "edited", text: withMember(text, config, `migrations: { ${seed} }`) };
  const block = objectOf(migrations, program);
  const existing = block && memberOf(block, "seed");
  if (!block || existing === "unclear") return { is: "unclear" };
  if (existing) return { is: "taken", command: text.slice(existing.start!, existing.end!) };
  return { is: "edited", text: withMember(text, block, seed) };
}

function exportedBy(program: Program, text: string): Node | undefined {
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
    if (statement.type === "TSExportAssignment") return statement.expression;
    if (statement.type === "ExportNamedDeclaration" && !statement.source) {
      const named = statement.specifiers.find(({ exported }) => nameOf(exported) === "default");
      if (named?.type === "ExportSpecifier") return named.local;
    }
    if (statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression") {
      const { left, right } = statement.expression;
      if (text.slice(left.start!, left.end!) === "module.exports") return right;
    }
  }
  return undefined;
}

/** The object literal behind `defineConfig(…)`, `satisfies`, `as`, or a constant of this file. */
function objectOf(node: Node | null | undefined, program: Program, depth = 0): ObjectLiteral | undefined {
  if (!node || depth > 20) return undefined;
  const inner = (next: Node | null | undefined) => objectOf(next, program, depth + 1);
  switch (node.type) {
    case "ObjectExpression":
      return node;
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return inner(node.expression);
    case "CallExpression": {
      const [argument] = node.arguments;
      const callee = node.callee.type === "MemberExpression" ? node.callee.property : node.callee;
      const defines = callee.type === "Identifier" && /^define\w*Config$/.test(callee.name);
      const isValue = argument?.type !== "SpreadElement" && argument?.type !== "ArgumentPlaceholder";
      return defines && isValue ? inner(argument) : undefined;
    }
    case "Identifier": {
      const constants = program.body
        .map((statement) => (statement.type === "ExportNamedDeclaration" ? statement.declaration : statement))
        .flatMap((statement) => (statement?.type === "VariableDeclaration" ? statement.declarations : []));
      return inner(constants.find(({ id }) => id.type === "Identifier" && id.name === node.name)?.init);
    }
    default:
      return undefined;
  }
}

function nameOf(key: Node): string | undefined {
  return key.type === "Identifier" ? key.name : key.type === "StringLiteral" ? key.value : undefined;
}

/** The value of a property. A spread or a computed name may give it too, so nothing is added after one. */
function memberOf({ properties }: ObjectLiteral, name: string): Node | "unclear" | undefined {
  for (const member of properties.toReversed()) {
    if (member.type === "SpreadElement" || member.computed) return "unclear";
    if (nameOf(member.key) === name) return member.type === "ObjectProperty" ? member.value : "unclear";
  }
  return undefined;
}

/** Adds a last property, laid out as the one before it. */
function withMember(text: string, object: ObjectLiteral, member: string): string {
  const [open, close] = [object.start!, object.end! - 1];
  const last = object.properties.at(-1);
  const contentEnd = text.slice(0, close).trimEnd().length;
  const hasComma = object.extra?.trailingComma !== undefined;
  const lineEnd = /\r?\n/.exec(text.slice(contentEnd, close))?.[0];
  const indentAt = (at: number) => /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", at) + 1))![0];
  const indent = last ? indentAt(last.start!) : indentAt(open) + (/^[ \t]+(?=\w)/m.exec(text)?.[0] ?? "  ");
  const added = lineEnd
    ? `${lineEnd}${indent}${member}${hasComma || !last ? "," : ""}`
    : ` ${member}${!last && contentEnd === close ? " " : ""}`;
  const valueEnd = last && !hasComma ? last.end! : contentEnd;
  const comma = last && !hasComma ? "," : "";
  return text.slice(0, valueEnd) + comma + text.slice(valueEnd, contentEnd) + added + text.slice(contentEnd);
}
