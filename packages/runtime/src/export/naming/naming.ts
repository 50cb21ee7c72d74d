import { components, togetherIn } from "../../order/components.ts";
import { type Field, foreignKeys, labelField, type Model, type Relation } from "../../schema/model.ts";
import { referencesOf } from "../select/selection.ts";
import type { CandidateKey } from "./candidate-keys.ts";

/**
 * Decides which generated ids the files leave out, and which keys refer to rows in their place. It starts with every id
 * left out, and puts ids back until the files can be loaded.
 */
export class Naming {
  readonly #candidates: ReadonlyMap<Model, readonly CandidateKey[]>;
  readonly #models: readonly Model[];
  readonly #links: readonly Relation[];
  readonly #origins = new Map<Field, Field[]>();
  readonly #dropped = new Set<Field>();

  constructor(candidates: ReadonlyMap<Model, readonly CandidateKey[]>, links: readonly Relation[], keepIds: boolean) {
    this.#candidates = candidates;
    this.#models = [...candidates.keys()];
    this.#links = links;
    if (keepIds) return;
    for (const model of this.#models) {
      for (const field of model.fields.values()) this.#origins.set(field, originsOf(model, field));
      for (const field of generatedIds(model)) this.#dropped.add(field);
    }
    for (let needed = this.#needed(); needed.length > 0; needed = this.#needed()) {
      for (const origin of needed.flatMap((field) => this.#originsOf(field))) this.#dropped.delete(origin);
    }
  }

  #originsOf(field: Field): readonly Field[] {
    return this.#origins.get(field) ?? [field];
  }

  /** Whether the field holds a generated id that the files leave out. */
  leavesOut(field: Field): boolean {
    return this.#originsOf(field).some((origin) => this.#dropped.has(origin));
  }

  /** The fields that tell a file's rows apart. */
  keyOf(model: Model): readonly Field[] {
    return this.#matchedOn(model) ?? model.identity;
  }

  /**
   * The paths, from a relation's target, that identify the related row. Undefined if the foreign key is written as it
   * is, or if no key can replace it.
   */
  pathsOf(relation: Relation): string[] | undefined {
    if (this.#leftOutOf(relation).length > 0) return this.#paths(relation.related, []);
    return relation.links && relation.related.identity.map(({ name }) => name);
  }

  #leftOutOf({ links, related, fields }: Relation): Field[] {
    return (links ? related.identity : fields).filter((field) => this.leavesOut(field));
  }

  /**
   * The fields whose ids must be put back next. One cause is handled at a time, since an id that is put back may make
   * others unnecessary.
   */
  #needed(): Field[] {
    const keyless = this.#models.flatMap((model) =>
      this.#matchedOn(model) ? [] : model.id.filter((field) => this.#dropped.has(field)),
    );
    const irreplaceable = [...keyless, ...this.#models.flatMap((model) => this.#irreplaceableForeignKeys(model))];
    if (irreplaceable.length > 0) return irreplaceable;
    const cyclic = this.#onRequiredCycles();
    if (cyclic.length > 0) return cyclic;

    const withoutPaths = this.#models
      .flatMap((model) => referencesOf(model, this.#links))
      .filter((relation) => this.#leftOutOf(relation).length > 0 && !this.pathsOf(relation));
    const hasNoUsableKey = ({ related }: Relation) => this.#namesOf(related).length === 0;
    const first = withoutPaths.find(hasNoUsableKey) ?? withoutPaths[0];
    return first ? this.#leftOutOf(first) : [];
  }

  /** The key that `chooseKey` will pick when the file is loaded, or undefined if that key cannot identify the rows. */
  #matchedOn(model: Model): readonly Field[] | undefined {
    const all = this.#candidates.get(model) ?? [];
    const isGiven = ({ fields }: CandidateKey) => !fields.some((field) => this.#dropped.has(field));
    const chosen =
      all.find(({ declared }) => declared) ??
      all.find((each) => !isLabel(each) && isGiven(each) && (each.fields.length > 1 || !each.hasNulls));
    if (chosen?.usable && isGiven(chosen)) return chosen.fields;
    return chosen?.declared ? undefined : all.find(isLabel)?.fields;
  }

  /**
   * The fields of foreign keys that no reference can replace: those that lead to two tables, and required fields all of
   * whose relations may be NULL.
   */
  #irreplaceableForeignKeys(model: Model): Field[] {
    return [...model.fields.values()].filter((field) => {
      const relations = foreignKeys(model).filter(({ fields }) => fields.includes(field));
      if (relations.length === 0 || !this.leavesOut(field)) return false;
      const mayBeLeftBlank =
        !field.optional && relations.every(({ fields }) => fields.some(({ optional }) => optional));
      return mayBeLeftBlank || this.#originsOf(field).length > 1;
    });
  }

  /**
   * The foreign keys on cycles of required relations. Rows on such a cycle can be inserted only if their ids are known.
   */
  #onRequiredCycles(): Field[] {
    const models = this.#models;
    const required = (model: Model) => {
      const key = this.keyOf(model);
      return foreignKeys(model).filter((relation) => {
        const leftOut = this.#leftOutOf(relation);
        const open = leftOut.length > 0 ? leftOut : relation.fields.filter(({ optional }) => optional);
        const canWait = open.length > 0 && open.every((field) => field.optional && !key.includes(field));
        return !canWait && models.includes(relation.related);
      });
    };
    const onOneCycle = togetherIn(components(models, (model) => required(model).map(({ related }) => related)));
    return models
      .flatMap(required)
      .filter(({ model, related }) => onOneCycle(model, related))
      .flatMap((relation) => this.#leftOutOf(relation));
  }

  /** The keys by which other rows may refer to this model's rows, the most readable first. */
  #namesOf(model: Model): (readonly Field[])[] {
    const rank = ({ declared, fields }: CandidateKey) => {
      if (declared) return 0;
      if (fields.includes(labelField)) return 4;
      if (fields.some(({ generated }) => generated)) return 3;
      return fields.every((field) => this.leavesOut(field)) ? 2 : 1;
    };
    return (this.#candidates.get(model) ?? [])
      .filter(({ usable, hasNulls, fields }) => usable && !hasNulls && !fields.some((each) => this.#dropped.has(each)))
      .sort((a, b) => rank(a) - rank(b))
      .map(({ fields }) => fields);
  }

  #paths(model: Model, visited: readonly Model[]): string[] | undefined {
    if (visited.includes(model)) return undefined;
    // A reference can give the label of its own row, but not of a row beyond.
    for (const key of this.#namesOf(model).filter((each) => visited.length === 0 || !each.includes(labelField))) {
      const parts = key.map((field) => {
        if (!this.leavesOut(field)) return [field.name];
        for (const { name, fields, related } of foreignKeys(model)) {
          const isInKey = fields.includes(field) && fields.every((each) => key.includes(each));
          const rest = isInKey && this.#paths(related, [...visited, model]);
          if (rest) return rest.map((path) => `${name}.${path}`);
        }
        return undefined;
      });
      const paths = [...new Set(parts.flatMap((part) => part ?? []))];
      if (!parts.includes(undefined)) return paths;
    }
    return undefined;
  }
}

function isLabel({ fields }: CandidateKey): boolean {
  return fields.includes(labelField);
}

/** The fields of a model's id that the database or Prisma generates. */
export function generatedIds(model: Model): Field[] {
  return model.id.filter(
    (field) => field.generated && field.generated[0] !== "now" && originsOf(model, field)[0] === field,
  );
}

/** The fields that a field takes its value from through foreign keys, or the field itself if it is in none. */
export function originsOf(model: Model, field: Field, visited = new Set<Field>()): Field[] {
  if (visited.has(field)) return [];
  visited.add(field);
  const sources = foreignKeys(model).flatMap(({ related, fields, references }) => {
    const source = references[fields.indexOf(field)];
    return source && source !== field ? { related, source } : [];
  });
  return sources.length === 0 ? [field] : sources.flatMap(({ related, source }) => originsOf(related, source, visited));
}
