import { meaningOf, pathOf } from "../../config/headers.ts";
import { policyOf } from "../../config/modes.ts";
import type { Config } from "../../config/options.ts";
import { naturalKey, type Rules, rulesFor } from "../../config/rules.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { labelPath } from "../../schema/labels.ts";
import {
  type Field,
  fieldAt,
  firstStep,
  foreignKeys,
  labelField,
  type Model,
  type Relation,
} from "../../schema/model.ts";
import { membersNamed } from "../../schema/names.ts";
import { mostColumns } from "../csv/layout.ts";
import type { RawCell } from "../sheet.ts";

/** What a name in a row stands for: the column that its value goes to. */
export interface Slot {
  readonly name: string;
  /** The same for every spelling of one column. With a field, it is the path to it. */
  readonly path: string;
  /** Nothing for a name that is unknown or left out, and for a side of a relation that holds no foreign key. */
  readonly field?: Field | undefined;
  /** The first step of the path, if it leaves the model. */
  readonly relation?: Relation | undefined;
  /** The name is that of a relation, so its value may hold rows. */
  readonly nests?: Relation | undefined;
  /** No row has this name. The column names a row that is nested, or that encloses. */
  readonly derived?: boolean;
}

/** One cell of a row. */
export interface Entry {
  readonly slot: Slot;
  readonly cell: RawCell;
}

/** Gives the names in one model's rows their meaning, each once. */
export class Slots {
  readonly model: Model;
  readonly rules: Rules;
  /** The rows stay as they are, since none of them is loaded. */
  readonly flat: boolean;
  /** The optional references to the model's own rows, which make a tree of them. */
  readonly parents: readonly Relation[];
  readonly #config: Config;
  readonly #byName = new Map<string, Slot>();
  readonly #byPath = new Map<string, Slot>();

  /** A document's top rows have been through `map` by now, and nested rows do not pass through it. */
  constructor(model: Model, config: Config) {
    const rules = rulesFor(config, model);
    this.model = model;
    this.rules = { ...rules, map: undefined };
    this.flat = !policyOf(rules).inserts;
    this.parents = foreignKeys(model).filter(({ related, optional }) => related === model && optional);
    this.#config = config;
  }

  named(name: string): Slot {
    let slot = this.#byName.get(name);
    if (slot) return slot;
    if (this.#byName.size >= mostColumns) {
      const message = `the rows of ${this.model.name} have more than 2,000 different names`;
      throw new Failure({ code: "limit-exceeded", message, help: "name each value after its field" });
    }
    slot = this.#resolve(name);
    if (this.flat) slot = { ...slot, nests: undefined };
    this.#byName.set(name, slot);
    return slot;
  }

  /** Whether a row with these cells has this column already. */
  isRepeated({ path }: Slot, entries: readonly Entry[]): boolean {
    for (const { slot } of entries) if (slot.path === path) return true;
    return false;
  }

  at(path: string): Slot {
    let slot = this.#byPath.get(path);
    if (slot) return slot;
    const { field } = fieldAt(this.model, path);
    slot = { name: path, path, field, relation: firstStep(this.model, path)?.relation, derived: true };
    this.#byPath.set(path, slot);
    return slot;
  }

  #resolve(name: string): Slot {
    const { model, rules } = this;
    const unknown = { name, path: `?${name}` };
    const meaning = meaningOf(name, model, rules);
    if (meaning === false) return unknown;
    if ("code" in meaning) {
      // No header can stand for the side of a relation that holds no foreign key.
      const [member, other] = membersNamed(model, name, rules.csv.caseSensitiveHeaders);
      return member && !other && "related" in member ? { ...unknown, nests: member } : unknown;
    }
    const [relation, next] = meaning.relations;
    if (meaning.field) return { name, path: pathOf(meaning), field: meaning.field, relation };
    const nests = next ? undefined : relation;
    const key = naturalKey(this.#config, meaning.related);
    if (key === undefined && nests)
      return { name, path: `${nests.name}.${labelPath}`, field: labelField, relation, nests };
    if (key === undefined) return unknown;
    return { name, path: `${pathOf(meaning)}.${key}`, field: fieldAt(meaning.related, key).field, relation, nests };
  }
}
