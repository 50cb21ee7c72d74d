import { follow, meaningOf, pathOf, slotOf } from "../config/headers.ts";
import type { Config } from "../config/options.ts";
import { fieldsBehind, naturalKey, type Rules } from "../config/rules.ts";
import type { ColumnHead } from "../dataset/column.ts";
import type { Place, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed, quoted, withArticle } from "../diagnostics/wording.ts";
import { isLabelPath, labelPath } from "../schema/labels.ts";
import { fieldAt, labelField, type Model } from "../schema/model.ts";
import { loosely } from "../schema/names.ts";
import type { Header } from "../source/sheet.ts";

/** Gives the headers of one sheet their meaning, and reports those that have none or the same as another. */
export class HeaderResolver {
  /** Fields that a header with a mistake was probably meant to give. */
  readonly suspected = new Set<string>();
  readonly #resolved: ColumnHead[] = [];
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

  resolve({ name, via, head }: Header, place: Place): ColumnHead | undefined {
    const known = via ? { path: `${via.relation.name}.${via.field.name}`, ...via } : head && this.#withLabels(head);
    const result = known ? { header: name, ...known } : this.#headOf(name);
    if (result === false) return undefined;
    const verdict = "code" in result ? result : (this.#clashOf(result) ?? result);
    if ("code" in verdict) {
      this.#findings.add(verdict, place);
      this.#suspect(verdict.suggestion ?? name);
      return undefined;
    }
    this.#resolved.push(verdict);
    return verdict;
  }

  /** Rows that bring their own names share a column between `country` and `country.code`, so both may hold labels. */
  #withLabels(head: Omit<ColumnHead, "header">): Omit<ColumnHead, "header"> {
    const { path, relation } = head;
    const takesLabels = !!relation && path === `${relation.name}.${naturalKey(this.#config, relation.related)}`;
    return { ...head, takesLabels };
  }

  #headOf(header: string): ColumnHead | Problem | false {
    const meaning = meaningOf(header, this.#model, this.#rules);
    if (meaning === false || "code" in meaning) return meaning;
    const [relation] = meaning.relations;
    if (meaning.field) return { header, path: pathOf(meaning), field: meaning.field, relation };

    const { related } = meaning;
    const key = naturalKey(this.#config, related);
    const takesLabels = meaning.relations.length === 1;
    if (key !== undefined) {
      return { header, path: `${pathOf(meaning)}.${key}`, field: fieldAt(related, key).field, relation, takesLabels };
    }
    if (takesLabels) return { header, path: `${pathOf(meaning)}.${labelPath}`, field: labelField, relation };
    return needsSeveralColumns(header, pathOf(meaning), related);
  }

  #clashOf(head: ColumnHead): Problem | undefined {
    const all = [...this.#resolved, head];
    const isCovered = ({ relation }: ColumnHead) =>
      !!relation && !relation.links && relation.fields.every(({ name }) => all.some(({ path }) => path === name));
    const gives = (reference: ColumnHead, column: ColumnHead) =>
      isCovered(reference) && reference.relation?.fields.some(({ name }) => name === column.path);
    const other = this.#resolved.find((each) => each.path === head.path || gives(each, head) || gives(head, each));
    if (!other) return undefined;
    return {
      code: "duplicate-column",
      message: `${quoted(head.header)} gives what ${quoted(other.header)} gives already`,
      // A name in `columns` stands for every header that is spelled like it.
      help:
        loosely(head.header) === loosely(other.header)
          ? "remove one of them, or rename it"
          : `remove one of them, or leave one out with columns: { ${quoted(head.header)}: false }`,
    };
  }

  #suspect(header: string): void {
    const meaning = follow(header.replace(/\..*/s, ""), this.#model, false);
    if ("code" in meaning) return;
    for (const field of fieldsBehind(this.#model, [slotOf(meaning)])) this.suspected.add(field.name);
  }
}

/** What is wrong with a column of labels if the rows that it refers to have none. */
export function withoutLabels({ header, path, relation }: ColumnHead): Problem | undefined {
  if (!relation || !isLabelPath(path)) return undefined;
  const { name, related } = relation;
  if (!header.includes("$")) return needsSeveralColumns(header, name, related);
  const message = `${quoted(header)} names rows by their labels, but no seed row of ${related.name} has one`;
  return { code: "unknown-column", message, help: `add the column ${labelPath} to the files of ${related.name}` };
}

function needsSeveralColumns(header: string, path: string, related: Model): Problem {
  const columns = (related.uniques[0] ?? [...related.fields.values()]).map(({ name }) => `${path}.${name}`);
  const message = `${quoted(header)} cannot name ${withArticle(related.name)} in one cell, because its key has several fields`;
  return { code: "unknown-column", message, help: `use a column for each: ${listed(columns)}` };
}
