import { follow, meaningOf, pathOf } from "../config/headers.ts";
import type { Config } from "../config/options.ts";
import { naturalKey, type Rules } from "../config/rules.ts";
import type { ColumnHead } from "../dataset/part.ts";
import type { Place, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { fieldAt, type Model } from "../schema/model.ts";
import type { Header } from "../source/sheet.ts";

/** Gives the headers of one sheet their meaning, and reports those that have none or the same as another. */
export class HeaderResolver {
  /** Fields that a header with a mistake was probably meant to give. */
  readonly suspected = new Set<string>();
  readonly #bound: ColumnHead[] = [];
  readonly #model: Model;
  readonly #rules: Rules;
  readonly #config: Config;
  readonly #findings: Findings;

  constructor(model: Model, rules: Rules, config: Config, findings: Findings) {
    this.#model = model;
    this.#rules = rules;
    this.#config = config;
    this.#findings = findings;
  }

  bind({ name, via }: Header, place: Place): ColumnHead | undefined {
    const result = via
      ? { header: name, path: `${via.relation.name}.${via.field.name}`, ...via }
      : this.#bindingOf(name);
    if (result === false) return undefined;
    const problem = "code" in result ? result : this.#clashOf(result);
    if (problem) {
      this.#findings.add(problem, place);
      this.#suspect(problem.suggestion ?? name);
      return undefined;
    }
    this.#bound.push(result as ColumnHead);
    return result as ColumnHead;
  }

  #bindingOf(header: string): ColumnHead | Problem | false {
    const meaning = meaningOf(header, this.#model, this.#rules);
    if (meaning === false || "code" in meaning) return meaning;
    const [relation] = meaning.relations;
    if (meaning.field) return { header, path: pathOf(meaning), field: meaning.field, relation };

    const { related } = meaning.relations.at(-1)!;
    const key = naturalKey(this.#config, related);
    if (key !== undefined) {
      return { header, path: `${pathOf(meaning)}.${key}`, field: fieldAt(related, key).field, relation };
    }
    const columns = (related.uniques[0] ?? []).map(({ name }) => `${pathOf(meaning)}.${name}`);
    const message = `${quoted(header)} cannot name a ${related.name} in one cell, because its key has several fields`;
    return { code: "unknown-column", message, help: `use a column for each: ${listed(columns)}` };
  }

  #clashOf(binding: ColumnHead): Problem | undefined {
    const all = [...this.#bound, binding];
    const isCovered = ({ relation }: ColumnHead) =>
      !!relation && !relation.links && relation.fields.every(({ name }) => all.some(({ path }) => path === name));
    const gives = (reference: ColumnHead, column: ColumnHead) =>
      isCovered(reference) && reference.relation!.fields.some(({ name }) => name === column.path);
    const other = this.#bound.find(
      (each) =>
        each.path === binding.path ||
        (each.relation === binding.relation && binding.relation?.links) ||
        gives(each, binding) ||
        gives(binding, each),
    );
    if (!other) return undefined;
    return {
      code: "duplicate-column",
      message: `${quoted(binding.header)} gives what ${quoted(other.header)} gives already`,
      help: `remove one of them, or leave one out with columns: { ${quoted(binding.header)}: false }`,
    };
  }

  #suspect(header: string): void {
    const meaning = follow(header.split(".")[0]!, this.#model, false);
    if ("code" in meaning) return;
    for (const field of meaning.relations[0]?.fields ?? [meaning.field!]) this.suspected.add(field.name);
  }
}
