import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Variables } from "./server.ts";

type Setting = readonly [name: keyof Variables, value: string | bigint];

/** Changes the session's variables until the session closes. */
export class Settings {
  readonly #session: Session;
  readonly #original: Variables;
  readonly #changed = new Set<keyof Variables>();

  constructor(session: Session, original: Variables) {
    this.#session = session;
    this.#original = original;
    session.onClose(async () => {
      const settings = [...this.#changed].map((name): Setting => [name, original[name]]);
      if (settings.length > 0) await session.restore(...statementFor(settings));
    });
  }

  async change(wanted: Partial<Variables>): Promise<void> {
    const needed = (Object.entries(wanted) as unknown as Setting[]).filter(
      ([name, value]) => value !== this.#original[name],
    );
    const [first] = needed;
    if (!first) return;
    if (!this.#session.inTransaction)
      throw needsTransaction(`setting ${first[0]}`, `set it to ${first[1]} on the server`);
    for (const [name] of needed) this.#changed.add(name);
    await this.#session.execute(...statementFor(needed));
  }
}

function statementFor(settings: readonly Setting[]): [sql: string, ...params: string[]] {
  const assignments = settings.map(([name, value]) => `${name} = ${typeof value === "string" ? "?" : value}`);
  const texts = settings.flatMap(([, value]) => (typeof value === "string" ? value : []));
  return [`SET SESSION ${assignments.join(", ")}`, ...texts];
}
