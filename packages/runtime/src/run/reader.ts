import { DecodePool } from "../check/decode-pool.ts";
import { readSource } from "../check/read.ts";
import { unreadKey } from "../config/env.ts";
import { naturalKey } from "../config/rules.ts";
import { assemble } from "../dataset/assemble.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { keysForCode } from "../dataset/seed-keys.ts";
import { Failure, Halt } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import type { Work } from "./work.ts";

/** A source itself, then each of its branches. */
type Reads = [ReadSource, ...ReadSource[]];

/** Reads each of a run's sources at most once. A function that asks for a model's keys has that model read first. */
export class SourceReader {
  readonly #sources: readonly Source[];
  readonly #project: Pick<Project, "schema" | "config">;
  readonly #work: Work;
  readonly #pool = new DecodePool();
  readonly #reads = new Map<Source, Reads>();
  /** The functions that are being called, or that wait for another's rows. */
  readonly #calling = new Set<Source>();

  constructor(sources: readonly Source[], project: Pick<Project, "schema" | "config">, work: Work) {
    this.#sources = sources;
    this.#project = project;
    this.#work = work;
  }

  /** In the order given. Functions are called last, so that the nested rows of all else are among their keys. */
  async read(wanted: readonly Source[]): Promise<Reads[]> {
    try {
      for (const source of wanted.filter(({ inCode }) => inCode !== "function")) await this.#read(source);
      const all: Reads[] = [];
      for (const source of wanted) all.push(await this.#read(source));
      return all;
    } finally {
      this.#pool.close();
    }
  }

  /** `keys()` cannot wait. So a call that asks for unread rows is given up, and made again once they are read. */
  async #read(source: Source): Promise<Reads> {
    const known = this.#reads.get(source);
    if (known) return known;
    const { spool, options, environment, callsTwice: twice = false } = this.#work;
    const unread: Source[] = [];
    const inherited = new Findings();
    const lists = new Map<string, unknown[]>();
    const keys = (name: string) => {
      const list = lists.get(name) ?? this.#keysFor(source, name, unread, inherited);
      lists.set(name, list);
      return list;
    };
    const onRows = ({ file }: Source, rows: number, share?: number) =>
      options.progress?.(`Checking ${file}`, rows, share);
    const [{ config, schema }, { signal }] = [this.#project, options];

    this.#calling.add(source);
    const code = { environment, twice, keys };
    const reads = await readSource(source, {
      config,
      provider: schema.provider,
      spool,
      pool: this.#pool,
      signal,
      onRows,
      code,
    });
    for (const each of unread) await this.#read(each);
    this.#calling.delete(source);
    if (unread.length > 0) return this.#read(source);
    reads[0].findings.absorb(inherited);
    this.#reads.set(source, reads);
    return reads;
  }

  #keysFor(asker: Source, name: string, unread: Source[], inherited: Findings): unknown[] {
    const model = this.#modelFor(asker, name);
    const sets = [undefined, ...(asker.loadedWith ?? [asker.set])];
    const others = this.#sources.filter((each) => each !== asker && sets.includes(each.set));
    const waiting = others.filter((each) => each.model === model && !this.#reads.has(each));
    const circular = waiting.find((each) => this.#calling.has(each));
    if (circular) {
      const message = `the rows of ${asker.model.name} ask for the keys of ${name}, whose rows wait for them in turn`;
      throw new Failure({ code: "hook-error", message, help: "let only one of the functions ask" }, { origin: asker });
    }
    unread.push(...waiting);
    if (waiting.length > 0) throw new Halt();

    const reads = others.flatMap((each) => this.#reads.get(each) ?? []).filter(({ source }) => source.model === model);
    // With keys missing, whatever the function made would be reported too.
    const failed = reads.filter(({ findings, complete }) => findings.failed || !complete);
    for (const { findings } of failed) inherited.absorb(findings);
    if (failed.length > 0) throw new Halt();

    const { config } = this.#project;
    const dataset = assemble(reads, this.#work.spool, new Findings());
    const keys = keysForCode(model, config, dataset);
    if (this.#work.environment) return keys.filter((key) => key !== undefined);
    const isText = naturalKey(config, model) !== undefined;
    return keys.flatMap((key, i) => key ?? (isText ? unreadKey(`${name} ${i + 1}`) : []));
  }

  #modelFor(asker: Source, name: string): Model {
    const { models } = this.#project.schema;
    const model = models.get(name);
    if (model) return model;
    const { help } = didYouMean(String(name), models.keys(), "give keys() the name of a model");
    const message = `the rows of ${asker.model.name} ask for the keys of ${quoted(String(name))}, which is no model`;
    throw new Failure({ code: "unknown-model", message, help }, { origin: asker });
  }
}
