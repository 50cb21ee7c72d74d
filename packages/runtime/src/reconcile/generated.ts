import { RowMap, type RowRef } from "../dataset/row-ref.ts";
import type { Field } from "../schema/model.ts";
import { byClock } from "../values/clock.ts";
import type { Objection, Value } from "../values/codec.ts";
import { codecFor, storedValue } from "../values/codecs.ts";
import { generators } from "../values/generators.ts";

/** The values that Prisma Client would make up. With several targets, each is made once and given to all. */
export class GeneratedValues {
  readonly #now = new Date();
  readonly #times = new Map<Field, Value>();
  readonly #hashes = new Map<Field, Map<string, Value>>();
  readonly #remembered: Map<Field, RowMap<Value>> | undefined;

  constructor(remember: boolean) {
    this.#remembered = remember ? new Map() : undefined;
  }

  /** The start of the run, as this field stores it. */
  now(field: Field): Value {
    const time = this.#times.get(field) ?? storedValue(codecFor(field).fromClient(this.#now), this.#now);
    this.#times.set(field, time);
    return time;
  }

  /** Works out `now+14d` and the like, from the start of the run. */
  byClock(text: string, field: Field, timeZone: string | undefined): Value | Objection {
    return byClock(text, field, this.#now.getTime(), timeZone);
  }

  /** What a field's `hash` has made of each text so far. */
  hashesOf(field: Field): Map<string, Value> {
    const hashes = this.#hashes.get(field) ?? new Map();
    this.#hashes.set(field, hashes);
    return hashes;
  }

  /** The function that generates this field for a seed row. Returns undefined if Prisma Client would not generate it. */
  makerFor(field: Field): ((row: RowRef) => Value) | undefined {
    const [name = "", argument] = field.generated ?? [];
    // Prisma Client inserts a constant default even into an @updatedAt field.
    if (name === "now" || (field.updatedAt && field.default === undefined)) {
      const time = this.now(field);
      return () => time;
    }
    const generate = generators[name];
    if (!generate) return undefined;
    const memory = this.memoryOf(field);
    return (row) => {
      const value = memory?.get(row) ?? generate(argument);
      memory?.set(row, value);
      return value;
    };
  }

  /** Where to keep this field's value for each seed row, if there are several targets. */
  memoryOf(field: Field): RowMap<Value> | undefined {
    if (this.#remembered && !this.#remembered.has(field)) this.#remembered.set(field, new RowMap());
    return this.#remembered?.get(field);
  }
}
