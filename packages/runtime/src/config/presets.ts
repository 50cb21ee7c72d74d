import type { CsvOptions } from "./options.ts";

export const presetNames = ["psql", "copy", "mysql", "h2"] as const;

/** A tool whose files are read and written by its own rules. */
export type Preset = (typeof presetNames)[number];

const exact = { decimal: ".", escapeFormulas: false } as const;
const tabbed = { ...exact, delimiter: "\t", quote: "", escape: "\\", preserveWhitespace: true } as const;

/** What each tool does unless it is told otherwise. */
const defaults: Record<Preset, CsvOptions> = {
  psql: { ...exact, delimiter: ",", nullString: "", preserveWhitespace: true },
  copy: { ...tabbed, nullString: "\\N" },
  mysql: tabbed,
  h2: { ...exact, delimiter: ",", escape: '"', nullString: "" },
};

/** The options, with those that they leave open taken from their preset. */
export function withPreset(csv: CsvOptions): CsvOptions {
  if (!csv.preset) return csv;
  const given = Object.entries(csv).filter(([, value]) => value !== undefined);
  return { ...defaults[csv.preset], ...Object.fromEntries(given) };
}
