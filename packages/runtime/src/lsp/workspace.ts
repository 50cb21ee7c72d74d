import path from "node:path";
import { ancestors } from "../project/modules.ts";
import { findRoot } from "../project/prisma-config.ts";
import { findLayout } from "../tools/layout.ts";
import { type Host, LiveProject } from "./live-project.ts";

/** The projects behind the editor's documents. A workspace may hold several, at any depth. */
export class Workspace {
  /** The editor's own folders, for a seed folder that lies outside its project. */
  folders: readonly string[] = [];
  readonly #host: Host;
  readonly #projects = new Map<string, LiveProject>();
  readonly #searches = new Map<string, Promise<void>>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** The project that has this among its seed files. */
  async projectOf(file: string): Promise<LiveProject | undefined> {
    const owner = () => [...this.#projects.values()].find((project) => project.owns(file));
    if (owner()) return owner();
    if (!this.#searches.has(file)) this.#searches.set(file, this.#search(file, owner).catch(this.#host.onError));
    await this.#searches.get(file);
    return owner();
  }

  /** Lets the next question about this file look again, as after `seedbed init`. */
  forget(file: string): void {
    this.#searches.delete(file);
  }

  async #search(file: string, owner: () => LiveProject | undefined): Promise<void> {
    const folder = path.dirname(path.resolve(file));
    const nearest = findRoot(folder);
    // Looking runs a project's config, so it goes no higher than the editor's own folders.
    const within = ancestors(folder).filter((each) => this.folders.some((top) => ancestors(each).includes(top)));
    for (const from of new Set([nearest, ...within.map(findRoot), ...this.folders])) {
      if (!this.#projects.has(from)) {
        const layout = await findLayout(from, this.#host.flags);
        if (!layout.seeds || this.#projects.has(layout.root)) continue;
        const project = new LiveProject(layout, this.#host);
        this.#projects.set(layout.root, project);
        project.refresh();
      }
      await this.#projects.get(from)?.current();
      if (owner()) return;
    }
  }
}
