// Decides, once for each model, whether its rows go through SQL or through Prisma Client's model API.
import { Failure } from "../../diagnostics/diagnostic.ts";
import { type Field, isUnsupported, type Model, type Relation } from "../../schema/model.ts";
import { type ModelClient, writingMethods } from "../connection/driver.ts";
import { needsDialect } from "./sql.ts";

export type Route = "sql" | "client";

/** How one model is read and written. */
export interface Access {
  readonly reads: Route;
  readonly writes: Route;
  /** Why the model is written through the client. Undefined if it is not. */
  readonly reason: string | undefined;
  /** An extension sees these calls, so SQL may not take their place. */
  readonly readsAreExtended: boolean;
  readonly writesAreExtended: boolean;
  /** The fields that the run's files give. */
  readonly given: readonly Field[];
}

export interface Circumstances {
  readonly client: ModelClient | undefined;
  /** Why this database cannot take batches in SQL. */
  readonly whyNoSql: string | undefined;
  /** Why the model API is to be used wherever it will do. */
  readonly whyClient: string | undefined;
}

export const noClientWriter = {
  message: 'writer: "client" needs the model API of Prisma 6 or 7',
  help: "remove it: on Prisma 8, Seedbed writes SQL, which the client's middleware sees",
};

export class AccessByModel {
  readonly #circumstances: Circumstances;
  readonly #decided = new Map<Model, Access>();

  constructor(circumstances: Circumstances) {
    this.#circumstances = circumstances;
  }

  /** Decides for a model whose files give these fields. It fails if neither route could write them. */
  decide(model: Model, given: readonly Field[]): Access {
    const access = decide(model, given, this.#circumstances);
    this.#decided.set(model, access);
    const unsupported = given.find(isUnsupported);
    if (unsupported) this.requireSql(model, unsupported);
    return access;
  }

  /** A model that has no files in this run is decided when it is first used. */
  of(model: Model): Access {
    return this.#decided.get(model) ?? this.decide(model, []);
  }

  /** Links go through the client if an extension sees either of their ends. */
  ofLinks({ model, related }: Relation): Route {
    const isExtended = [this.of(model), this.of(related)].some((end) => end.readsAreExtended || end.writesAreExtended);
    const { whyNoSql, whyClient } = this.#circumstances;
    return isExtended || (whyNoSql ?? whyClient) ? "client" : "sql";
  }

  /** Fails unless SQL may write this `Unsupported` field. */
  requireSql(model: Model, field: Field): void {
    const { whyNoSql } = this.#circumstances;
    if (whyNoSql) throw beyondClient(model, field, whyNoSql, needsDialect);
    if (!this.of(model).writesAreExtended) return;
    const why = `a query extension must see every write to ${model.name}`;
    throw beyondClient(model, field, why, "give Seedbed a client without that extension");
  }
}

function decide(model: Model, given: readonly Field[], { client, whyNoSql, whyClient }: Circumstances): Access {
  const ends = model.linksOf ? [model.linksOf.model, model.linksOf.related] : [model];
  const extended = ends.find((end) => client?.intercepts(end, writingMethods));
  const readsAreExtended = client?.intercepts(model, ["findMany"]) === true;
  const reason = whyClient ?? (extended && `an extension of the client covers ${extended.name}`) ?? whyNoSql;
  const needsSql = given.some(isUnsupported) || requiredUnsupported(model) !== undefined;
  const writes = reason === undefined || (needsSql && !extended && !whyNoSql) ? "sql" : "client";
  return {
    reads: reason === undefined && !readsAreExtended ? "sql" : "client",
    writes,
    reason: writes === "client" ? reason : undefined,
    readsAreExtended,
    writesAreExtended: extended !== undefined,
    given,
  };
}

/** Prisma Client has no `create` for a model with such a field. */
export function requiredUnsupported({ fields }: Model): Field | undefined {
  return [...fields.values()].find((field) => isUnsupported(field) && !field.optional && !field.generated);
}

export function beyondClient(model: Model, field: Field, why: string, help: string): Failure {
  const message = `${model.name}.${field.name} is Unsupported, so only SQL can write it, but ${why}`;
  return new Failure({ code: "unwritable-model", message, help });
}
