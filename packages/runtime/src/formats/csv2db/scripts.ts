import { readFileSync } from "node:fs";
import { format } from "node:util";
import { createContext, runInContext } from "node:vm";
import { Failure, type Place } from "../../diagnostics/diagnostic.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { withoutPasswords } from "../../diagnostics/wording.ts";
import { displayPath } from "../../source/input.ts";
import { escapeRegExp } from "../../values/pattern.ts";

export type ScriptFunction = (...args: unknown[]) => unknown;

/** On the JVM a script's strings are Java's too, so scripts call these on cells. There, patterns are regular expressions. */
const javaStrings = `{
  const { replaceAll } = String.prototype;
  const methods = {
    equals(other) { return String(this) === other; },
    equalsIgnoreCase(other) { return this.toLowerCase() === other?.toLowerCase(); },
    isEmpty() { return this.length === 0; },
    contains(part) { return this.includes(part); },
    matches(pattern) { return new RegExp("^(?:" + pattern + ")$").test(this); },
    replaceFirst(pattern, by) { return this.replace(new RegExp(pattern), by); },
    replaceAll(pattern, by) {
      return replaceAll.call(this, typeof pattern === "string" ? new RegExp(pattern, "g") : pattern, by);
    },
  };
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(String.prototype, name, { value, writable: true, configurable: true });
}`;

const javaName =
  /^ReferenceError: (javax?|javafx|org|com|edu|Java|Packages|JavaImporter|JavaAdapter|importPackage|importClass) is not defined/;

/** A job's script files, run in one global scope. They are the user's own code: this is no sandbox. */
export class Scripts {
  readonly #context: Record<string, unknown>;
  readonly #files: string[] = [];

  constructor(files: readonly string[]) {
    const print = (...values: unknown[]) => void process.stderr.write(`${format(...values)}\n`);
    // The compatibility script only prepares the use of Java classes, which is reported where it happens.
    const load = (file: string) => (file.startsWith("nashorn:") ? undefined : this.#run(file));
    this.#context = createContext({ print, load, console: { log: print, info: print, warn: print, error: print } });
    runInContext(javaStrings, this.#context);
    for (const file of files) this.#run(file);
  }

  #find(name: string): ScriptFunction | undefined {
    if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) return undefined;
    try {
      // A const at the top of a script is no property of the global object.
      const value: unknown = runInContext(name, this.#context);
      return typeof value === "function" ? (value as ScriptFunction) : undefined;
    } catch {
      return undefined;
    }
  }

  helpForMissing(name: string): string | undefined {
    return didYouMean(name, Object.keys(this.#context), "declare it in a file that scripting lists").help;
  }

  /** The function of that name, if there is one. Its use of Java is a `Failure`; any other error names the function. */
  functionNamed(name: string): ScriptFunction | undefined {
    const target = this.#find(name);
    if (!target) return undefined;
    return (...args) => {
      try {
        return target(...args);
      } catch (error) {
        if (error instanceof Failure || error instanceof ScriptError) throw error;
        const place = this.#placeOf(error);
        const where = place?.address ? ` (${place.origin.file}:${place.address})` : "";
        throw javaFailure(error, place) ?? new ScriptError(`${name} threw: ${saidBy(error)}${where}`);
      }
    };
  }

  #run(file: string): void {
    const filename = displayPath(file);
    this.#files.push(filename);
    try {
      runInContext(readFileSync(file, "utf8"), this.#context, { filename });
    } catch (error) {
      if (error instanceof Failure) throw error;
      const place = this.#placeOf(error) ?? { origin: { file: filename } };
      const message = `this script could not be loaded: ${withoutPasswords(saidBy(error))}`;
      const help = "mend it; it must be standard JavaScript, without Nashorn's extensions such as for each";
      throw javaFailure(error, place) ?? new Failure({ code: "invalid-config", message, help }, place);
    }
  }

  #placeOf(error: unknown): Place | undefined {
    const stack = String((error as { stack?: unknown } | undefined)?.stack);
    const [, file, line] = new RegExp(`(${this.#files.map(escapeRegExp).join("|")}):(\\d+)`).exec(stack) ?? [];
    return file ? { origin: { file }, address: Number(line) } : undefined;
  }
}

/** What a script's function threw for one call. */
export class ScriptError extends Error {}

function javaFailure(error: unknown, place: Place | undefined): Failure | undefined {
  const name = javaName.exec(saidBy(error))?.[1];
  if (!name) return undefined;
  const message = `this script uses Java classes, through ${name}, and Seedbed runs scripts without Java`;
  const help = "write that part in plain JavaScript; a plain object will do for a HashMap";
  return new Failure({ code: "invalid-config", message, help }, place);
}

/** A script's own errors come from its context, and keep their names: `SyntaxError: …`. */
function saidBy(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
