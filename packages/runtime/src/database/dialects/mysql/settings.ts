import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";

/** A number goes as a bigint, since the server takes no text for one. */
type Setting = string | bigint;

export interface Change {
  readonly name: string;
  readonly to: Setting;
  readonly from: Setting;
}

/** The session's variables that a run has changed. The connection goes back to the user's pool, and must not keep them. */
export class Settings {
  readonly #session: Session;
  readonly #before = new Map<string, Setting>();

  constructor(session: Session) {
    this.#session = session;
  }

  async change(changes: readonly Change[]): Promise<void> {
    const needed = changes.filter(({ to, from }) => to !== from);
    const [first] = needed;
    if (!first) return;
    if (!this.#session.inTransaction) {
      throw needsTransaction(`setting ${first.name}`, `set it to ${first.to} on the server`);
    }
    for (const { name, from } of needed) if (!this.#before.has(name)) this.#before.set(name, from);
    await this.#session.execute(...statementFor(needed.map(({ name, to }) => [name, to])));
  }

  async restore(): Promise<void> {
    if (this.#before.size > 0) await this.#session.restore(...statementFor([...this.#before]));
  }
}

function statementFor(settings: readonly (readonly [string, Setting])[]): [sql: string, ...params: string[]] {
  const assignments = settings.map(([name, value]) => `${name} = ${typeof value === "string" ? "?" : value}`);
  const texts = settings.flatMap(([, value]) => (typeof value === "string" ? value : []));
  return [`SET SESSION ${assignments.join(", ")}`, ...texts];
}
