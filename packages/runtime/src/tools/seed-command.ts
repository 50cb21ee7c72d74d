import { ts } from "ts-morph";

export const seedCommand = "seedbed apply";

/** What became of a file that should name the seed command. */
export type SeedEdit =
  | { readonly is: "edited"; readonly text: string }
  /** `command` is the source text of the one that is there. */
  | { readonly is: "taken"; readonly command: string }
  /** The config is put together in a way that only running it would show. */
  | { readonly is: "unclear" }
  /** It has a syntax error. */
  | { readonly is: "broken"; readonly reason: string; readonly line: number };

/** Adds `migrations.seed` to the text of a Prisma config, and changes nothing else. */
export function addSeedCommand(text: string, command = seedCommand): SeedEdit {
  const source = ts.createSourceFile("prisma.config.ts", text, ts.ScriptTarget.Latest, true);
  const [error] = ts.transpileModule(text, { reportDiagnostics: true }).diagnostics ?? [];
  if (error?.start !== undefined) {
    const { line } = source.getLineAndCharacterOfPosition(error.start);
    return { is: "broken", reason: ts.flattenDiagnosticMessageText(error.messageText, " "), line: line + 1 };
  }
  const config = objectOf(exportedBy(source));
  const migrations = config && memberOf(config, "migrations");
  if (!config || migrations === "unclear") return { is: "unclear" };

  const quote = /\bfrom\s*(["'])|:\s*(["'])/.exec(text)?.[0].at(-1) ?? '"';
  const seed = `seed: ${quote}${command.replace(/[\\"']/g, "\\$&")}${quote}`;
  if (!migrations) return { is: "edited", text: withMember(text, config, `migrations: { ${seed} }`) };
  const block = objectOf(migrations);
  const existing = block && memberOf(block, "seed");
  if (!block || existing === "unclear") return { is: "unclear" };
  if (existing) return { is: "taken", command: existing.getText() };
  return { is: "edited", text: withMember(text, block, seed) };
}

function exportedBy({ statements }: ts.SourceFile): ts.Node | undefined {
  for (const statement of statements) {
    if (ts.isExportAssignment(statement)) return statement.expression;
    if (ts.isExportDeclaration(statement) && !statement.moduleSpecifier) {
      const { exportClause: clause } = statement;
      const named = clause && ts.isNamedExports(clause) && clause.elements.find(({ name }) => name.text === "default");
      if (named) return named.propertyName;
    }
    if (ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression)) {
      const { left, operatorToken, right } = statement.expression;
      if (left.getText() === "module.exports" && operatorToken.kind === ts.SyntaxKind.EqualsToken) return right;
    }
  }
  return undefined;
}

/** The object literal behind `defineConfig(…)`, `satisfies`, `as`, or a constant of this file. */
function objectOf(start: ts.Node | undefined): ts.ObjectLiteralExpression | undefined {
  const seen = new Set<ts.Node>();
  for (let node = start; node && !seen.has(node); node = behind(node)) {
    if (ts.isObjectLiteralExpression(node)) return node;
    seen.add(node);
  }
  return undefined;
}

/** The expression that has the same value as this one, if the text shows it. */
function behind(node: ts.Node): ts.Node | undefined {
  if (ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node))
    return node.expression;
  if (ts.isCallExpression(node)) {
    const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
    return ts.isIdentifier(callee) && /^define\w*Config$/.test(callee.text) ? node.arguments[0] : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const statements = node.getSourceFile().statements.filter(ts.isVariableStatement);
  const constants = statements.flatMap(({ declarationList }) => declarationList.declarations);
  return constants.find(({ name }) => ts.isIdentifier(name) && name.text === node.text)?.initializer;
}

/** The value of a property. A spread or a computed name may give it too, so nothing is added after one. */
function memberOf({ properties }: ts.ObjectLiteralExpression, name: string): ts.Node | "unclear" | undefined {
  for (const member of properties.toReversed()) {
    if (ts.isSpreadAssignment(member) || ts.isComputedPropertyName(member.name)) return "unclear";
    if (member.name.text !== name) continue;
    if (ts.isShorthandPropertyAssignment(member)) return member.name;
    return ts.isPropertyAssignment(member) ? member.initializer : "unclear";
  }
  return undefined;
}

/** Adds a last property, laid out as the one before it. */
function withMember(text: string, object: ts.ObjectLiteralExpression, member: string): string {
  const close = object.end - 1;
  const last = object.properties.at(-1);
  const contentEnd = text.slice(0, close).trimEnd().length;
  const needsComma = last !== undefined && !object.properties.hasTrailingComma;
  const valueEnd = needsComma ? last.end : contentEnd;
  const before = text.slice(0, valueEnd) + (needsComma ? "," : "") + text.slice(valueEnd, contentEnd);
  const after = text.slice(contentEnd);

  const lineEnd = /\r?\n/.exec(text.slice(contentEnd, close))?.[0];
  if (!lineEnd) return `${before} ${member}${!last && contentEnd === close ? " " : ""}${after}`;
  const indentOf = (node: ts.Node) => text.slice(text.lastIndexOf("\n", node.getStart()) + 1).replace(/[^ \t].*/s, "");
  const indent = last ? indentOf(last) : indentOf(object) + (/^[ \t]+(?=\w)/m.exec(text)?.[0] ?? "  ");
  return `${before}${lineEnd}${indent}${member}${needsComma ? "" : ","}${after}`;
}
