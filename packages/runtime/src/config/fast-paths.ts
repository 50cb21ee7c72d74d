// The one switch for all fast paths. It is for Seedbed's own tests and benchmarks, and is no part of the public surface.

/** Each fast path must give exactly the result of the plain way. */
export interface FastPaths {
  readonly enabled: boolean;
  /** The fewest keys in a batch for which a range of ids is read. With fewer, a wrong guess costs more than a right one saves. */
  readonly readAheadKeys: number;
  /** The most rows of an insert that may be queued. Beside more rows, a round trip costs nothing. */
  readonly queuedRows: number;
  /** The most rows in a batch. By default a batch is a whole block, whose size its source limits. */
  readonly batchRows: number;
  /** The most rows of a run that asks once which tables are empty. A longer run must see what an app adds meanwhile. */
  readonly smallRunRows: number;
}

const defaults: FastPaths = {
  enabled: true,
  readAheadKeys: 100,
  queuedRows: 500,
  smallRunRows: 5000,
  batchRows: Number.POSITIVE_INFINITY,
};

/** Reads SEEDBED_FAST_PATHS, which is `off`, or thresholds such as `readAheadKeys=1,queuedRows=2`. */
export function fastPaths(): FastPaths {
  const setting = process.env.SEEDBED_FAST_PATHS;
  if (!setting) return defaults;
  if (setting === "off") return { ...defaults, enabled: false };
  const thresholds = setting.split(",").map((pair) => {
    const [, name = "", value] = /^(\w+)=(\d+)$/.exec(pair) ?? [];
    if (name === "enabled" || !Object.hasOwn(defaults, name))
      throw new RangeError(`SEEDBED_FAST_PATHS cannot have ${pair}`);
    return [name, Number(value)];
  });
  return { ...defaults, ...Object.fromEntries(thresholds) };
}
