/** A row as scripts know it: a Java map, whose entries are its properties too. */
export type ScriptRow = Record<string, unknown>;

const methods = {
  get(this: ScriptRow, name: string) {
    return valueIn(this, name);
  },
  put(this: ScriptRow, name: string, value: unknown) {
    const old = valueIn(this, name);
    this[propertyOf(name)] = value;
    return old;
  },
  putAll(this: ScriptRow, other: ScriptRow) {
    for (const [property, value] of Object.entries(other)) this[propertyOf(property)] = value;
  },
  remove(this: ScriptRow, name: string) {
    const old = valueIn(this, name);
    delete this[propertyOf(name)];
    return old;
  },
  containsKey(this: ScriptRow, name: string) {
    return Object.hasOwn(this, propertyOf(name));
  },
  keySet(this: ScriptRow) {
    return Object.keys(this).map((property) => property.replace(/^\0/, ""));
  },
  size(this: ScriptRow) {
    return Object.keys(this).length;
  },
  clone(this: ScriptRow) {
    return scriptRow(this);
  },
  toString(this: ScriptRow) {
    return JSON.stringify(this);
  },
};

const prototype = Object.create(
  null,
  Object.fromEntries(Object.entries(methods).map(([name, value]) => [name, { value, writable: true }])),
);

/** A column named `size` must not hide the method. */
function propertyOf(name: string): string {
  return Object.hasOwn(methods, name) ? `\0${name}` : name;
}

export function valueIn(row: ScriptRow, name: string): unknown {
  return row[propertyOf(name)] ?? null;
}

/** A copy of a row, or of a plain object that a script made. */
export function scriptRow(values: object): ScriptRow {
  const row: ScriptRow = Object.create(prototype);
  methods.putAll.call(row, values as ScriptRow);
  return row;
}
