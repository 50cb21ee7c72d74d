import type { Origin, Place, Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { listed, quoted } from "../../diagnostics/wording.ts";
import type { Body } from "../../source/sheet.ts";

/** Some text of the settings, and where it stands. */
export interface Stated {
  readonly text: string;
  readonly place: Place;
}

/** `column = table(a##b)`. */
export interface StatedReference {
  readonly column: Stated;
  readonly table: Stated;
  readonly by: Stated;
}

/** What a DBSeeder file says, in either form, before the schema has been asked. */
export interface DbSeederFile {
  readonly headerAddress: number;
  readonly settingsPlace: Place;
  readonly columns: readonly { readonly name: string; readonly isList: boolean }[];
  readonly table: Stated | undefined;
  readonly action: Stated | undefined;
  readonly condition: Stated | undefined;
  readonly keys: readonly Stated[];
  readonly references: readonly StatedReference[];
  readonly hasRows: boolean;
  /** The cells as they are written. */
  body(columns: BodyColumns, findings: Findings): Body & { origin: Origin };
}

/** What the schema says of a file's columns. */
export interface BodyColumns {
  /** Those that take a JSON array whole, and not as a list. */
  readonly json: ReadonlySet<string>;
  /** The cells that an excerpt may show, if the file can hold secrets. */
  readonly shown: readonly number[] | undefined;
}

export function columnNamed(header: string): DbSeederFile["columns"][number] {
  return { name: header.replace(/\s*\[\]$/, ""), isList: header.endsWith("[]") };
}

/** `noun` is what the name should have been: "setting". */
export function unknownName(noun: string, name: string, names: readonly string[]): Problem {
  const { help } = didYouMean(name, names, `use ${listed(names, "or")}`);
  return { code: "invalid-config", message: `DBSeeder has no ${noun} ${quoted(name)}`, help };
}
