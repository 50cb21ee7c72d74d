import { type Env, envsIn, isEnv, textOfEnv, withEnvTexts } from "../config/env.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { asGiven, type Field } from "../schema/model.ts";
import type { Objection, Value } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import type { CellBlock, RawCell, Sheet } from "./sheet.ts";

/** A variable's text, and the field that it was read for. */
export interface EnvUse {
  readonly variable: string;
  readonly text: string;
  readonly field: Field | undefined;
}

/** Reads `env()` for one run, and remembers what it has read, which no output may show. */
export class Environment {
  readonly #uses = new Map<string, EnvUse>();

  /** The fields that an `env()` has been read for, set or not. Under `map` only the header's name is known. */
  readonly filled = new Set<Field | string>();

  get uses(): EnvUse[] {
    return [...this.#uses.values()];
  }

  /** Notes the variables in a value from code, and gives a problem for each that is unset. */
  take(value: unknown, field: Field | undefined): Problem[] {
    return envsIn(value).flatMap((each) => {
      const { variable } = each;
      if (field) this.filled.add(field);
      const text = process.env[variable];
      if (text) this.#uses.set(`${variable} ${field?.name}`, { variable, text, field });
      return textOfEnv(each) === undefined ? missing(each) : [];
    });
  }

  /** The sheet with each variable's text in its cell. */
  fill(sheet: Sheet): Sheet {
    const cellAt = (cell: RawCell, at: number) => {
      const { name = "", head } = sheet.headers[at] ?? {};
      return head ? this.#cellFor(cell, head.field) : this.read(cell, name);
    };
    async function* blocks(): AsyncGenerator<CellBlock> {
      for await (const block of sheet.blocks) {
        if (!("rows" in block)) throw new Error("Rows from code are never text.");
        const rows = block.rows.map((row) =>
          row.cells.some(isUnread) ? { ...row, cells: row.cells.map(cellAt) } : row,
        );
        yield { rows };
      }
    }
    return { ...sheet, blocks: blocks() };
  }

  /** The same for one cell, whose name stands for no field yet. */
  read(cell: RawCell, name: string): RawCell {
    if (isUnread(cell)) this.filled.add(name);
    return this.#cellFor(cell, undefined);
  }

  #cellFor(cell: RawCell, field: Field | undefined): RawCell {
    if (typeof cell === "string" || cell === null) return cell;
    if (cell.is === "copy") return { ...cell, cell: this.#cellFor(cell.cell, field) };
    if (cell.is === "items") return { ...cell, items: cell.items.map((item) => this.#cellFor(item, field)) };
    if (cell.is !== "env") return cell;
    const [problem] = this.take(cell.value, field);
    if (problem) return { is: "problem", problem };
    const value = withEnvTexts(cell.value);
    return typeof value === "string" ? value : { is: "typed", value };
  }
}

/** Whether the cell waits for the environment. */
export function isUnread(cell: RawCell): boolean {
  if (typeof cell === "string" || cell === null) return false;
  if (cell.is === "items") return cell.items.some(isUnread);
  return cell.is === "copy" ? isUnread(cell.cell) : cell.is === "env";
}

/** For one of `insertValues` or `updateValues` whose variables are all set. */
export function valueOfEnv(value: unknown, field: Field, timeZone: string | undefined): Value | Objection {
  const codec = codecFor(asGiven(field));
  if (!isEnv(value)) return codec.fromClient(withEnvTexts(value));
  return codec.parse(textOfEnv(value) ?? "", { convention: ".", declared: true, timeZone });
}

function missing({ variable }: Env): Problem {
  return {
    code: "missing-env",
    message: `the environment variable ${variable} is not set`,
    help: `set ${variable}, or give env() a fallback; a .env file counts once the Prisma config loads it`,
  };
}
