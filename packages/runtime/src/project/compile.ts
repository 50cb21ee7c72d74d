// Makes a function of a module's text, with jiti for TypeScript and ES modules.
import { runInThisContext } from "node:vm";
import type { Jiti } from "jiti";

/** What a module's code is given. The last two are what jiti turns `import` and `import.meta.resolve` into. */
export interface ModuleScope {
  readonly exports: object;
  readonly require: (specifier: string) => unknown;
  readonly module: object;
  readonly __filename: string;
  readonly __dirname: string;
  readonly jitiImport: (specifier: string) => Promise<unknown>;
  readonly jitiESMResolve: (specifier: string) => string;
}

export interface Compiled {
  readonly text: string;
  /** The text is plain CommonJS, and runs as it is. */
  readonly isCommonJs: boolean;
  run(scope: ModuleScope): unknown;
}

const names: (keyof ModuleScope)[] = [
  "exports",
  "require",
  "module",
  "__filename",
  "__dirname",
  "jitiImport",
  "jitiESMResolve",
];

const compiled = new Map<string, Compiled>();

/** With `async`, the module's imports are awaited, and `run` may give a promise. */
export function compile(file: string, text: string, async: boolean, jiti: () => Jiti): Compiled {
  const key = `${async} ${file}`;
  const known = compiled.get(key);
  if (known?.text === text) return known;
  const plain = asCommonJs(file, text);
  const transformed = () => jiti().transform({ filename: file, source: text, ts: /tsx?$/.test(file), async });
  const result = { text, isCommonJs: plain !== undefined, run: plain ?? functionOf(file, transformed(), async) };
  compiled.set(key, result);
  return result;
}

function asCommonJs(file: string, text: string): Compiled["run"] | undefined {
  // Code that is run this way has no import() of its own.
  if (!/\.c?js$/.test(file) || /\bimport\s*\(/.test(text)) return undefined;
  try {
    return functionOf(file, text.replace(/^#!/, "//"), false);
  } catch {
    // It is an ES module, or has a syntax error, which jiti reports with its place.
    return undefined;
  }
}

function functionOf(filename: string, code: string, async: boolean): Compiled["run"] {
  // The code starts on the first line, so that errors have the file's own line numbers.
  const source = `(${async ? "async " : ""}function (${names.join(", ")}) { ${code}\n})`;
  const body: (...args: unknown[]) => unknown = runInThisContext(source, { filename, displayErrors: false });
  return (scope) =>
    body.apply(
      scope.exports,
      names.map((name) => scope[name]),
    );
}

/** For a text with a syntax error, jiti gives code that exports the error. */
export function throwSyntaxError(exports: unknown): void {
  const error = Object(exports).__JITI_ERROR__;
  if (error) throw new Error(`${error.code}: ${error.message} \n ${error.filename}:${error.line}:${error.column}`);
}
