import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { inBatches } from "../../collections/lists.ts";
import type { Table } from "../../dataset/table.ts";
import type { FieldType } from "../../schema/data.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import { findByKey } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { Reader } from "../store.ts";

/** The text of a value near `like`, and further from it for a larger `distance`, which may be negative. */
type Guess = (field: Field, like: Value, distance: number) => string | undefined;

const number: Guess = (_, like, distance) => {
  const whole = /^-?\d+/.exec(String(like))?.[0];
  return String(BigInt(whole ?? 0) + BigInt(distance));
};

/** A guess resembles the real values, so that a CHECK on its sign or its form has a chance to pass. */
const guesses: Record<Exclude<FieldType, "Enum">, Guess> = {
  Int: number,
  BigInt: number,
  Float: number,
  Decimal: number,
  DateTime(field, like, distance) {
    const step = limitsOf(field).part === "time" ? 1000 : 86_400_000;
    return new Date((Date.parse(String(like)) || 0) + distance * step).toJSON() ?? undefined;
  },
  String(field, like) {
    const { shape, length = Number.POSITIVE_INFINITY } = limitsOf(field);
    if (shape === "uuid") return randomUUID();
    const old = String(like);
    if (length >= old.length + 9) return `${randomInt(1e8, 1e9)}${old}`;
    const letters = Array.from({ length: Math.min(length, 12) }, () => String.fromCharCode(randomInt(97, 123))).join(
      "",
    );
    return old === old.toUpperCase() ? letters.toUpperCase() : letters;
  },
  Bytes: (field) => `0x${randomBytes(Math.min(16, limitsOf(field).length ?? 16)).toString("hex")}`,
  Boolean: (_field, _like, distance) => String(distance % 2 === 0),
  Json: () => JSON.stringify(randomUUID()),
};

/** What a spare value is wanted for. */
export interface Need {
  readonly table: Table;
  readonly field: Field;
  /** The values that the rows have now. */
  readonly current: readonly Value[];
  /** Values that other rows are about to get, beyond those that the files show. */
  readonly taken: ReadonlySet<Value>;
}

/** For each row, a made-up value that the field can hold and that no row has or will. Undefined if there are too few. */
export async function spareValues(run: Run, need: Need): Promise<Value[] | undefined> {
  const { table, field } = need;
  const { type, members = [] } = field;
  if (type === "Enum") {
    const values = field.list ? [] : members.map(({ name }) => codecFor(field).parse(name, standard));
    return firstFree(
      run,
      need,
      values.flatMap((value) => (value instanceof Objection ? [] : [value])),
    );
  }
  const isTaken = takenFor(run, need);
  // A counter will reach the values above its ids, and may be pushed past a value that is written.
  const isCounter = field.generated?.[0] === "autoincrement";
  const spare = new Set<Value>();
  for (let round = 0; round < 48 && spare.size < need.current.length && !field.list; round++) {
    // The guesses leap ever further past the stored values, and from round 24 on in the other direction.
    const leap = (round < 24 === isCounter ? -1 : 1) * 2 ** (round % 24);
    const tried = new Set<Value>();
    for (const [i, like] of need.current.slice(spare.size).entries()) {
      const text = guesses[type](field, isCounter && leap < 0 ? 0 : like, leap + Math.sign(leap) * i);
      const value = text === undefined ? undefined : codecFor(field).parse(text, standard);
      if (value !== undefined && !(value instanceof Objection) && !isTaken(value)) tried.add(value);
    }
    for (const value of await unheld(run.reader, table.model, field, [...tried])) spare.add(value);
  }
  return spare.size < need.current.length ? undefined : [...spare];
}

/** Like `spareValues` for a foreign key of one field: the values are those of rows that the key may refer to. */
export async function spareReferents(run: Run, need: Need): Promise<Value[] | undefined> {
  const { table, field } = need;
  const [relation, other] = foreignKeys(table.model).filter(({ fields }) => fields.includes(field));
  if (!relation || other || relation.fields.length > 1) return undefined;
  const rows = await run.reader.find({ model: relation.related, select: relation.references, limit: 5000 });
  return firstFree(
    run,
    need,
    rows.map((row) => row.keyAt(relation.references)),
  );
}

/** For each row, one of these values that no row has or will. */
async function firstFree(run: Run, need: Need, values: readonly Value[]): Promise<Value[] | undefined> {
  const { table, field, current } = need;
  const isTaken = takenFor(run, need);
  const spare = await unheld(
    run.reader,
    table.model,
    field,
    values.filter((each) => each !== null && !isTaken(each)),
  );
  return spare.length < current.length ? undefined : spare.slice(0, current.length);
}

function takenFor({ dataset }: Run, { table, field, taken }: Need): (value: Value) => boolean {
  const valueIn = dataset.values(table, field.name);
  const inFiles = new Set(valueIn && table.rows().map(valueIn));
  return (value) => taken.has(value) || inFiles.has(value);
}

/** Those of the values that no stored row has in this field. */
async function unheld(reader: Reader, model: Model, field: Field, values: readonly Value[]): Promise<Value[]> {
  const free: Value[][] = [];
  for (const some of inBatches(values)) {
    const keys = some.map((value) => [value]);
    const found = await findByKey(reader, { model, by: [field], select: [] }, keys);
    free.push(some.filter((value) => !found.has(value)));
  }
  return free.flat();
}
