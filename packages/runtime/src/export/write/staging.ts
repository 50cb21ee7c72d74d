import * as fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import { displayPath } from "../../source/input.ts";

export function exists(file: string): boolean {
  return withFileErrors(file, () => fs.lstatSync(file, { throwIfNoEntry: false })) !== undefined;
}

export function wouldOverwrite(file: string, how: string): Failure {
  const problem = { message: "this file is there already", help: `write elsewhere, or replace it with ${how}` };
  return new Failure({ code: "data-loss", ...problem }, { origin: { file: displayPath(file) } });
}

function withFileErrors<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const message = `cannot write here: ${messageOf(error).replace(/, \w+( '.*)?$/s, "")}`;
    const help = "check the path, the rights to it, and the space that is left";
    throw new Failure({ code: "setup-error", message, help }, { origin: { file: displayPath(file) } }, error);
  }
}

export interface StagedFile {
  /** The path that holds the file's bytes until the commit. */
  readonly temporary: string;
  append(bytes: Uint8Array): void;
}

/** Writes files in a hidden folder beside their destinations, and then moves all of them into place, or none. */
export class Staging {
  readonly #folder: string;
  readonly #hidden: string;
  /** The outermost folder that had to be created, which is removed again if it stays empty. */
  readonly #made: string | undefined;
  readonly #temporaries = new Map<string, string>();

  constructor(folder: string) {
    this.#folder = folder;
    this.#made = withFileErrors(folder, () => fs.mkdirSync(folder, { recursive: true }));
    this.#hidden = withFileErrors(folder, () => fs.mkdtempSync(path.join(folder, ".seedbed-")));
    process.on("exit", this.close);
  }

  /** Starts a file. If the file was started before, its content is discarded. */
  begin(file: string): StagedFile {
    const temporary = this.#temporaries.get(file) ?? path.join(this.#hidden, String(this.#temporaries.size));
    this.#temporaries.set(file, temporary);
    const pack = /\.gz$/i.test(file) ? gzipSync : (bytes: Uint8Array) => bytes;
    withFileErrors(file, () => fs.writeFileSync(temporary, pack(Buffer.alloc(0))));
    return { temporary, append: (bytes) => withFileErrors(file, () => fs.appendFileSync(temporary, pack(bytes))) };
  }

  /** Leaves a started file out of the commit. */
  discard(file: string): void {
    this.#temporaries.delete(file);
  }

  /** Moves the files into place and removes `obsolete`. It is synchronous, so that no signal is handled halfway. */
  commit(obsolete: readonly string[] = []): void {
    for (const [file, temporary] of this.#temporaries) withFileErrors(file, () => flush(temporary));
    const undo: (() => void)[] = [];
    try {
      for (const file of [...this.#temporaries.keys(), ...obsolete]) {
        const [temporary, backup] = [this.#temporaries.get(file), path.join(this.#hidden, `old-${undo.length}`)];
        const existed = exists(file);
        withFileErrors(file, () => {
          // The backup keeps the old file's permissions, and the new file gets them too.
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

  /** Removes the hidden folder, and any folder that was created and is still empty. */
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
