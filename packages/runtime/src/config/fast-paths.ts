// The one switch for all fast paths. It is for Seedbed's own tests and benchmarks, and is no part of the public surface.

/** Each must give exactly the result of the plain way. docs/architecture.md says what they do. */
const names = [
  "verbatim",
  "readAhead",
  "writeQueue",
  "emptyTables",
  "noSavepoints",
  "overlap",
  "packedResults",
  "packedInserts",
  "keptCheck",
  "nestedCreate",
] as const;

const thresholds = {
  /** The fewest keys in a batch for which a range of ids is read. With fewer, a wrong guess costs more than a right one saves. */
  readAheadKeys: 100,
  /** The most rows of an insert that may be queued. Beside more rows, a round trip costs nothing. */
  queuedRows: 500,
  /** The most rows of a run that asks once which tables are empty. A longer run must see what an app adds meanwhile. */
  smallRunRows: 5000,
  /** The most rows in a batch. By default a batch is a whole block, whose size its source limits. */
  batchRows: Number.POSITIVE_INFINITY,
};

type Switches = Record<(typeof names)[number], boolean>;
export type FastPaths = Readonly<Switches & typeof thresholds>;

const all = (isOn: boolean) => Object.fromEntries(names.map((name) => [name, isOn])) as Switches;
const defaults: FastPaths = { ...all(true), ...thresholds };

/** Reads SEEDBED_FAST_PATHS, which is `off`, or a list such as `verbatim=off,readAheadKeys=1`. */
export function fastPaths(): FastPaths {
  const setting = process.env.SEEDBED_FAST_PATHS;
  if (!setting) return defaults;
  if (setting === "off") return { ...defaults, ...all(false) };
  const changes = setting.split(",").map((pair) => {
    const [name = "", value = ""] = pair.split("=");
    if (names.some((each) => each === name) && value === "off") return [name, false];
    if (Object.hasOwn(thresholds, name) && /^\d+$/.test(value)) return [name, Number(value)];
    throw new RangeError(`SEEDBED_FAST_PATHS cannot have ${pair}`);
  });
  return { ...defaults, ...Object.fromEntries(changes) };
}
