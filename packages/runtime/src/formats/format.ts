import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import { type FolderFile, modelOfFile } from "../source/folder.ts";
import type { Input } from "../source/input.ts";
import { rewrite } from "../source/rewrite.ts";
import type { Sheet, Source } from "../source/sheet.ts";

/** A kind of seed file. `registry.ts` lists them all. */
export interface SeedFormat {
  /** The files of a seed folder that may be of this format. */
  readonly extension: RegExp;
  /** Whether each file with that extension is a seed file, whatever it holds. */
  readonly ownsExtension: boolean;
  /**
   * The file's sources; none if it cannot be used, which goes to the findings; and `undefined` if it is of another
   * format. It is asked about any file that may be a seed file, whatever the extension.
   */
  sourcesOf(file: OfferedFile, project: Project, findings: Findings): Promise<Source[] | undefined>;
}

/** A file that is offered to each format in turn. */
export interface OfferedFile extends FolderFile {
  readonly input: Input;
  /** The config or the command line names this very file, so it must be read whatever its extension. */
  readonly named: boolean;
  /** All the models whose `file` names it. */
  readonly namedBy?: readonly Model[];
  /** Whether the config or a cell reads the file for itself. */
  isUsed?(): boolean;
  /** The sources that are loaded before it from the same seed folder. */
  readonly earlier: readonly Source[];
  /** Applies what the command line says. It comes before `map` and `transform`. */
  adjust(sheet: Sheet): Sheet;
}

/** The model that the config or else the file's name gives it. */
export function ownerOf({ model, input }: OfferedFile, { schema }: Project): Model | undefined {
  const found = model ?? modelOfFile(input.file, schema);
  return "code" in found ? undefined : found;
}

/** Whether the file is read even if it is of a kind that the first releases passed over. */
export function isDiscovered({ named }: OfferedFile, { manifest }: Project): boolean {
  return named || manifest.discover === "all";
}

/** A model's file that cannot be read. As a source, it is an error only if the model has no other rows. */
export function failingSource({ input, set, named }: OfferedFile, model: Model, error: unknown): Source {
  if (!(error instanceof Failure)) throw error;
  return { model, set, file: input.file, givesWay: named ? undefined : "file", open: () => Promise.reject(error) };
}

/** A source whose rows go through the model's `map` and `transform`. */
export function sourceFrom(about: Omit<Source, "open">, folder: string, open: Source["open"]): Source {
  return {
    ...about,
    async open(findings) {
      const sheet = await open(findings);
      return sheet && rewrite(sheet, about.model, folder, findings);
    },
  };
}
