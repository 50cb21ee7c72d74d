import * as fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import { displayPath } from "../../source/input.ts";

export function exists(file: string): boolean {
  return touching(file, () => fs.lstatSync(file, { throwIfNoEntry: false })) !== undefined;
}

export function wouldOverwrite(file: string, how: string): Failure {
  const problem = { message: "this file is there already", help: `write elsewhere, or replace it with ${how}` };
  return new Failure({ code: "data-loss", ...problem }, { origin: { file: displayPath(file) } });
}

function touching<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const message = `cannot write here: ${messageOf(error).replace(/, \w+( '.*)?$/s, "")}`;
    const help = "check the path, the rights to it, and the space that is left";
    throw new Failure({ code: "setup-error", message, help }, { origin: { file: displayPath(file) } }, error);
  }
}

export interface StagedFile {
  /** Where its bytes are until the commit. */
  readonly temporary: string;
  append(bytes: Uint8Array): void;
}

/** Files that grow in a hidden folder beside their places, and then take those places all together or not at all. */
export class Staging {
  readonly #folder: string;
  readonly #hidden: string;
  /** The outermost folder that was made for these files. */
  readonly #made: string | undefined;
  readonly #temporaries = new Map<string, string>();

  constructor(folder: string) {
    this.#folder = folder;
    this.#made = touching(folder, () => fs.mkdirSync(folder, { recursive: true }));
    this.#hidden = touching(folder, () => fs.mkdtempSync(path.join(folder, ".seedbed-")));
    process.on("exit", this.close);
  }

  /** Begins a file, or begins it again. */
  begin(file: string): StagedFile {
    const temporary = this.#temporaries.get(file) ?? path.join(this.#hidden, String(this.#temporaries.size));
    this.#temporaries.set(file, temporary);
    const pack = /\.gz$/i.test(file) ? gzipSync : (bytes: Uint8Array) => bytes;
    touching(file, () => fs.writeFileSync(temporary, pack(Buffer.alloc(0))));
    return { temporary, append: (bytes) => touching(file, () => fs.appendFileSync(temporary, pack(bytes))) };
  }

  /** Gives up a file that was begun. */
  discard(file: string): void {
    this.#temporaries.delete(file);
  }

  /** Removes `obsolete` too. It never yields, so that no signal is handled halfway. */
  commit(obsolete: readonly string[] = []): void {
    for (const [file, temporary] of this.#temporaries) touching(file, () => flush(temporary));
    const undo: (() => void)[] = [];
    try {
      for (const file of [...this.#temporaries.keys(), ...obsolete]) {
        const [temporary, backup] = [this.#temporaries.get(file), path.join(this.#hidden, `old-${undo.length}`)];
        const existed = exists(file);
        touching(file, () => {
          // A copy keeps the rights of the old file, which the new one takes over.
          if (existed) fs.copyFileSync(file, backup, fs.constants.COPYFILE_FICLONE);
          if (existed && temporary) fs.chmodSync(temporary, fs.statSync(backup).mode);
          if (temporary) fs.renameSync(temporary, file);
          else fs.rmSync(file);
        });
        undo.push(() => (existed ? fs.renameSync(backup, file) : fs.rmSync(file)));
      }
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw error;
    }
  }

  /** Leaves nothing behind but what was committed. */
  readonly close = (): void => {
    process.off("exit", this.close);
    fs.rmSync(this.#hidden, { recursive: true, force: true });
    for (let folder = this.#folder; this.#made && folder.length >= this.#made.length; folder = path.dirname(folder)) {
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
  };
}

function flush(file: string): void {
  const descriptor = fs.openSync(file, "r+");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
