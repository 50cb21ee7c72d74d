import { statSync } from "node:fs";
import path from "node:path";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { DecodePool } from "../check/decode-pool.ts";
import { readSource } from "../check/read.ts";
import type { Dataset } from "../dataset/dataset.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { Spool } from "../dataset/spool.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { givesWay } from "../formats/config-imports.ts";
import { isSeedFile, mayBeSeedFile, sourcesOfFile } from "../formats/registry.ts";
import { sourcesOf } from "../formats/sources.ts";
import { isFile, isFolder } from "../project/modules.ts";
import type { PrismaFlags } from "../project/prisma-config.ts";
import { findGenerated, openProject, type Project } from "../project/project.ts";
import { prepareEach } from "../run/prepare.ts";
import { isInside } from "../source/external-file.ts";
import { displayPath, fileInput, textInput } from "../source/input.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { forgetImports } from "../tools/fresh-imports.ts";
import { findLayout, type Layout } from "../tools/layout.ts";
import { namedFiles } from "../tools/watch.ts";
import { Watcher } from "../tools/watcher.ts";

/** The editor's documents, by their paths as diagnostics show them. None of them changes. */
export type Documents = ReadonlyMap<string, TextDocument>;

/** A project as it was at one moment, checked. */
export interface Snapshot {
  readonly documents: Documents;
  /** The last that could be opened, so that completion outlasts an edit of the schema or a slip in the config. */
  readonly project: Project | undefined;
  readonly reads: readonly ReadSource[];
  /** The base, and the base with each set, by the set's name. */
  readonly runs: ReadonlyMap<string | undefined, Dataset>;
  readonly diagnostics: readonly Diagnostic[];
  /** The project cannot be opened as it is now, and the diagnostics say why. */
  readonly halted: boolean;
}

export interface Host {
  readonly flags: PrismaFlags;
  documents(): Documents;
  onChecked(project: LiveProject, snapshot: Snapshot): void;
  onError(error: unknown): void;
}

interface Remembered {
  /** The editor's text, or what tells one state of the file on disk from another. */
  readonly stamp: string;
  readonly reads: readonly ReadSource[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Keeps a project checked as its files change, in the editor and on disk. It reads again only what has changed. */
export class LiveProject {
  readonly #host: Host;
  readonly #watcher: Watcher;
  readonly #pool = new DecodePool();
  readonly #spool = new Spool(Number.POSITIVE_INFINITY);
  #layout: Layout;
  #project: Project | undefined;
  #setUp: { stamp: string; problems: Diagnostic[] } | undefined;
  #remembered = new Map<string, Remembered>();
  #latest: Promise<Snapshot | undefined> = Promise.resolve(undefined);
  #queued = false;

  constructor(layout: Layout, host: Host) {
    this.#layout = layout;
    this.#host = host;
    this.#watcher = new Watcher((files) => {
      // Any other file may be one that the config imports, or that a cell stands for.
      if (files.some((file) => !isSeedFile(file))) this.#setUp = undefined;
      this.refresh();
    }, host.onError);
    // Threads take longer to hand a file to than an edit may take.
    this.#pool.close();
  }

  /** Whether this is a file of the seed folder, or one that the config names. */
  owns(file: string): boolean {
    const [{ seeds }, absolute] = [this.#layout, path.resolve(file)];
    return (!!seeds && isInside(seeds, absolute)) || (!!this.#project && namedFiles(this.#project).includes(absolute));
  }

  /** Checks again. Changes that come while a check is under way share the next one. */
  refresh(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.#latest = this.#latest.then(async () => {
      this.#queued = false;
      try {
        const snapshot = await this.#check();
        this.#host.onChecked(this, snapshot);
        return snapshot;
      } catch (error) {
        this.#host.onError(error);
        return undefined;
      }
    });
  }

  /** The check that has seen every change so far. */
  current(): Promise<Snapshot | undefined> {
    return this.#latest;
  }

  async #check(): Promise<Snapshot> {
    const problems = await this.#open();
    const [project, documents] = [this.#project, this.#host.documents()];
    const findings = new Findings();
    this.#remembered = project ? await this.#readChanged(project, documents, findings) : new Map();

    const all = [...this.#remembered.values()];
    const reads = all.flatMap((each) => each.reads);
    const prepared = prepareEach(reads, { findings, spool: this.#spool });
    const runs = new Map([...prepared.runs].map(([set, { dataset }]) => [set, dataset]));
    const halted = problems.length > 0;
    const diagnostics = halted
      ? problems
      : [...all.flatMap((each) => each.diagnostics), ...(await findings.diagnostics())];
    return { documents, project, reads, runs, diagnostics, halted };
  }

  async #readChanged(project: Project, documents: Documents, findings: Findings): Promise<Map<string, Remembered>> {
    const remembered = new Map<string, Remembered>();
    for (const source of await sourcesIn(project, documents, findings)) {
      const key = `${source.model.name} ${source.set} ${source.file} ${source.section?.name}`;
      const stamp = documents.get(source.file)?.getText() ?? stampOf(source.file);
      const known = this.#remembered.get(key);
      remembered.set(key, known?.stamp === stamp ? known : await this.#read(source, stamp, project));
    }
    return remembered;
  }

  async #read(source: Source, stamp: string, { config, schema }: Project): Promise<Remembered> {
    const reads = await readSource(source, { config, provider: schema.provider, spool: this.#spool, pool: this.#pool });
    const findings = new Findings();
    for (const read of reads) findings.absorb(read.findings);
    return { stamp, reads, diagnostics: await findings.diagnostics() };
  }

  /** Loads the maps and the config if they have changed, and gives what stands in the way. */
  async #open(): Promise<Diagnostic[]> {
    const stampNow = () => this.#layout.files.map(stampOf).join();
    if (this.#setUp?.stamp === stampNow()) return this.#setUp.problems;

    const { flags } = this.#host;
    forgetImports();
    this.#layout = await findLayout(this.#layout.root, flags);
    const setUp = { stamp: stampNow(), problems: [] as Diagnostic[] };
    this.#setUp = setUp;
    const findings = new Findings();
    const follow = () => this.#watcher.follow(this.#layout, this.#project && namedFiles(this.#project));
    try {
      await follow();
      this.#project = await openProject(await findGenerated(this.#layout.root, flags), undefined, findings);
      this.#remembered.clear();
      await follow();
    } catch (error) {
      findings.caught(error);
    }
    setUp.problems = await findings.diagnostics();
    return setUp.problems;
  }
}

function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

async function sourcesIn(project: Project, documents: Documents, findings: Findings): Promise<Source[]> {
  const inputOf = (absolute: string) => {
    const document = documents.get(displayPath(absolute));
    return document ? textInput(displayPath(absolute), document.getText()) : fileInput(absolute);
  };
  const saved = isFolder(project.folder) ? await sourcesOf(project, { includes: () => true, inputOf }, findings) : [];
  const all = [...saved];
  for (const [file, document] of documents) all.push(...(await newSources(file, document, project)));
  return all
    .filter((source) => saved.includes(source) || !givesWay(source, all, project, findings))
    .sort((a, b) => Number(a.set !== undefined) - Number(b.set !== undefined));
}

/** Those of a seed file that the editor has not saved even once. */
async function newSources(file: string, document: TextDocument, project: Project): Promise<Source[]> {
  const [absolute, steps] = [path.resolve(file), path.relative(project.folder, file).split(path.sep)];
  if (!mayBeSeedFile(file) || !isInside(project.folder, absolute) || steps.length > 2 || isFile(file)) return [];
  const input = textInput(file, document.getText());
  const offered = {
    path: absolute,
    set: steps.at(-2),
    input,
    named: false,
    earlier: [],
    adjust: (sheet: Sheet) => sheet,
  };
  return (await sourcesOfFile(offered, project, new Findings())) ?? [];
}
