import type { Stats } from "node:fs";
import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { ancestors } from "../project/modules.ts";
import { isInside } from "../source/external-file.ts";
import type { Layout } from "./layout.ts";

/** A save may be several writes, and chokidar drops those that follow a change within 50 ms. */
const debounceMs = 80;

/** What editors and spreadsheets keep beside a file that is open. */
const scratchFile = /^(\.|~\$|#.*#$|node_modules$|4913$)|~$/;

/** Hears when anything that a check depends on is changed, made or removed. */
export class Watcher {
  readonly #onChange: (files: string[]) => void;
  readonly #onError: (error: unknown) => void;
  readonly #changed = new Set<string>();
  #current: { watcher: FSWatcher; subject: string } | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(onChange: (files: string[]) => void, onError: (error: unknown) => void) {
    this.#onChange = onChange;
    this.#onError = onError;
  }

  /** Watches this layout and these further files from now on. Resolves once no change can be missed. */
  async follow(layout: Layout, others: readonly string[] = []): Promise<void> {
    const { root, schema, seeds } = layout;
    const files = [...layout.files, ...others].filter((file) => !seeds || !isInside(seeds, file));
    const subject = JSON.stringify([schema, seeds, files]);
    if (subject === this.#current?.subject) return;

    // Watching from above, down the paths that matter, also sees folders that are removed and made again.
    const watched = [schema, ...(seeds ? [seeds] : []), ...files];
    const top = ancestors(root).find((folder) => watched.every((each) => isInside(folder, each))) ?? root;
    const onTheWay = new Set(watched.flatMap(ancestors));
    const matters = (file: string, stats?: Stats) => {
      if (onTheWay.has(file)) return true;
      if (scratchFile.test(path.basename(file))) return false;
      return (!!seeds && isInside(seeds, file)) || (isInside(schema, file) && (!stats?.isFile() || isSchemaFile(file)));
    };
    const ignored = (file: string, stats?: Stats) => !matters(path.resolve(file), stats);
    const watcher = watch(top, { ignored, ignoreInitial: true, ignorePermissionErrors: true });
    watcher.on("all", (_, file) => this.#hear(path.resolve(file))).on("error", this.#onError);
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
    const previous = this.#current;
    this.#current = { watcher, subject };
    await previous?.watcher.close();
  }

  #hear(file: string): void {
    this.#changed.add(file);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const files = [...this.#changed];
      this.#changed.clear();
      this.#onChange(files);
    }, debounceMs);
  }
}

function isSchemaFile(file: string): boolean {
  return file.endsWith(".prisma");
}
