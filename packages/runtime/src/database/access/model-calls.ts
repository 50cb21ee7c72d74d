import { inBatches } from "../../collections/lists.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Args, ModelApi } from "../connection/driver.ts";
import type { Session, Statement } from "../connection/session.ts";
import { Arguments } from "./client-values.ts";

/** Fewer values than any database allows in one statement. SQLite may allow only 999. */
const mostFilterValues = 900;

/** Makes statements of calls to the model API, for the client's reader and writer. */
export class ModelCalls {
  readonly session: Session;

  constructor(session: Session) {
    this.session = session;
  }

  get args(): Arguments {
    const { models } = this.session.connection;
    if (models) return new Arguments(models.nulls);
    const message = "this run needs Prisma Client's model API, and its client has only SQL";
    throw new Failure({ code: "setup-error", message, help: "--verbose, or log in code, says what needs it" });
  }

  call<T>(model: Model, label: string, send: (api: ModelApi) => Promise<T>): Statement<T> {
    const api = this.session.connection.models?.apiOf(model);
    if (api) return { label: `${model.name}.${label}`, run: () => send(api) };
    const message = `this Prisma client has no model ${model.name}`;
    const help = "run prisma generate, and pass the client of this schema";
    throw new Failure({ code: "stale-output", message, help });
  }

  /** Filters that together find the rows with these keys. */
  among(by: readonly Field[], keys: readonly Row[]): Args[] {
    return [...inBatches(keys, this.keysPerFilter(by.length))].map((some) => this.args.among(by, some));
  }

  /** How many keys of so many values fit. SQLite also limits how deep an expression may be, and each OR adds a level. */
  keysPerFilter(width: number): number {
    return Math.floor((this.session.connection.driver.mostParams ?? mostFilterValues) / width);
  }
}
